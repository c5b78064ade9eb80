//! Validates UTF-8 without copying it. Valid text is forwarded as slices of the chunk.

use super::sink::{DecoderOutput, ReadProgress};
use crate::{html::syntax::REPLACEMENT, tokenizer::error::Halt};

/// A streaming UTF-8 validator that replaces malformed sequences with U+FFFD.
#[derive(Debug, Default)]
pub(super) struct Utf8Validator {
    /// The first bytes of a character that was split at the end of the last chunk.
    partial: [u8; 4],
    partial_length: usize,
}

impl Utf8Validator {
    pub(super) fn decode(
        &mut self,
        mut bytes: &[u8],
        output: &mut DecoderOutput<'_>,
    ) -> Result<ReadProgress, Halt> {
        while self.partial_length > 0 {
            let Some(&byte) = bytes.first() else { return Ok(ReadProgress::All) };
            self.partial[self.partial_length] = byte;
            // A non-ASCII character cannot end a tag, so the sink cannot stop at a META tag here.
            match str::from_utf8(&self.partial[..=self.partial_length]) {
                Ok(character) => {
                    output.write(character)?;
                    (self.partial_length, bytes) = (0, &bytes[1..]);
                }
                Err(error) if error.error_len().is_none() => {
                    (self.partial_length, bytes) = (self.partial_length + 1, &bytes[1..]);
                }
                Err(_) => _ = self.finish(output)?,
            }
        }
        let (mut rest, partial) = bytes.split_at(bytes.len() - unfinished_length(bytes));
        // The fastest validator reads the whole input even after an error, so it is used only once.
        // Repeating it after each error would take quadratic time.
        let (mut text, mut malformed) =
            simdutf8::basic::from_utf8(rest).map_or_else(|_| valid_prefix(rest), |text| (text, 0));
        loop {
            rest = &rest[text.len()..];
            if let ReadProgress::ToMeta { label, unread } = output.write(text)? {
                return Ok(ReadProgress::ToMeta {
                    label,
                    unread: unread + rest.len() + partial.len(),
                });
            }
            if malformed == 0 {
                break;
            }
            output.write_replacement(REPLACEMENT)?;
            rest = &rest[malformed..];
            (text, malformed) = valid_prefix(rest);
        }
        self.partial[..partial.len()].copy_from_slice(partial);
        self.partial_length = partial.len();
        Ok(ReadProgress::All)
    }

    /// Replaces an incomplete character, if there is one, with U+FFFD.
    pub(super) fn finish(&mut self, output: &mut DecoderOutput<'_>) -> Result<ReadProgress, Halt> {
        match std::mem::take(&mut self.partial_length) {
            0 => Ok(ReadProgress::All),
            _ => output.write_replacement(REPLACEMENT),
        }
    }
}

/// Whether `bytes` is valid UTF-8, except perhaps for an incomplete last character.
pub(super) fn is_valid_so_far(bytes: &[u8]) -> bool {
    simdutf8::basic::from_utf8(&bytes[..bytes.len() - unfinished_length(bytes)]).is_ok()
}

/// Returns the length of an incomplete character at the end of `bytes`, or 0.
fn unfinished_length(bytes: &[u8]) -> usize {
    let tail = &bytes[bytes.len().saturating_sub(3)..];
    let Some(lead) = tail.iter().rposition(|&byte| byte >= 0xC0) else { return 0 };
    match str::from_utf8(&tail[lead..]) {
        Err(error) if error.error_len().is_none() => tail.len() - lead,
        _ => 0,
    }
}

/// Returns the valid text at the start of `bytes`, and the length of the malformed sequence after
/// it.
fn valid_prefix(bytes: &[u8]) -> (&str, usize) {
    match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => (text, 0),
        Err(error) => {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            (as_valid_str(valid), error.error_len().unwrap_or(rest.len()))
        }
    }
}

/// Converts `bytes` that are known to be valid UTF-8. Safe Rust has to validate them again.
pub(super) fn as_valid_str(bytes: &[u8]) -> &str {
    let text = simdutf8::basic::from_utf8(bytes);
    debug_assert!(text.is_ok());
    text.unwrap_or_default()
}

/// How many bytes at the start of `bytes` are ASCII.
pub(super) fn ascii_length(bytes: &[u8]) -> usize {
    // This tests 32 bytes inline, while encoding_rs makes a call for every 16.
    const BLOCK: usize = 32;
    let whole =
        BLOCK * bytes.as_chunks::<BLOCK>().0.iter().take_while(|block| block.is_ascii()).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}
