//! Decodes bytes to text. When a META tag interrupts decoding, finds the input position just after
//! that tag.

use std::fmt;

use encoding_rs::{DecoderResult, ISO_2022_JP, UTF_8};

use super::{
    EncodingRef,
    sink::{DecoderOutput, ReadProgress},
    utf8::{Utf8Validator, as_valid_str},
};
use crate::{html::syntax::REPLACEMENT, tokenizer::error::Halt};

/// The size of the stack buffer for decoded text.
const BUFFER_SIZE: usize = 8192;

/// A streaming decoder. UTF-8 is only validated, while other encodings are converted to UTF-8.
pub(super) enum Decoder {
    Utf8(Utf8Validator),
    Other(encoding_rs::Decoder),
}

impl Decoder {
    /// Creates a decoder for the bytes after any BOM.
    pub(super) fn new(codec: EncodingRef) -> Self {
        if codec == UTF_8 {
            Self::Utf8(Utf8Validator::default())
        } else {
            Self::Other(codec.new_decoder_without_bom_handling())
        }
    }

    /// Decodes `bytes`. If the sink stops at a META tag, the decoder is left ready for the bytes
    /// after that tag.
    pub(super) fn decode(
        &mut self,
        bytes: &[u8],
        output: &mut DecoderOutput<'_>,
    ) -> Result<ReadProgress, Halt> {
        let decoder = match self {
            Self::Utf8(validator) => return validator.decode(bytes, output),
            Self::Other(decoder) => decoder,
        };
        let progress = convert(decoder, bytes, false, output)?;
        // The decoder may have read past the tag and into a character, so it is reset. ISO-2022-JP
        // never reads past a `>`, and its shift state must be kept.
        if matches!(progress, ReadProgress::ToMeta { .. }) && decoder.encoding() != ISO_2022_JP {
            *decoder = decoder.encoding().new_decoder_without_bom_handling();
        }
        Ok(progress)
    }

    /// Ends the input. This consumes `self`, because encoding_rs panics if a finished decoder is
    /// used again.
    pub(super) fn finish(self, output: &mut DecoderOutput<'_>) -> Result<ReadProgress, Halt> {
        match self {
            Self::Utf8(mut validator) => validator.finish(output),
            Self::Other(mut decoder) => convert(&mut decoder, b"", true, output),
        }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Utf8(validator) => validator.fmt(f),
            Self::Other(decoder) => decoder.encoding().fmt(f),
        }
    }
}

fn convert(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    last: bool,
    output: &mut DecoderOutput<'_>,
) -> Result<ReadProgress, Halt> {
    let mut buffer = [0; BUFFER_SIZE];
    loop {
        let mut input = &bytes[..bytes.len().min(BUFFER_SIZE)];
        if decoder.encoding() == ISO_2022_JP
            && let Some(at) = memchr::memchr(b'>', input)
        {
            input = &input[..=at];
        }
        let destination = &mut buffer[..BUFFER_SIZE - REPLACEMENT.len()];
        let (result, read, mut written) =
            decoder.decode_to_utf8_without_replacement(input, destination, last);
        let is_malformed = matches!(result, DecoderResult::Malformed(..));
        if is_malformed {
            buffer[written..][..REPLACEMENT.len()].copy_from_slice(REPLACEMENT.as_bytes());
            written += REPLACEMENT.len();
        }
        let text = as_valid_str(&buffer[..written]);
        let progress =
            if is_malformed { output.write_replacement(text) } else { output.write(text) };
        if let ReadProgress::ToMeta { label, unread } = progress? {
            let unread = bytes.len() - tag_end(&input[..read], &text[text.len() - unread..]);
            return Ok(ReadProgress::ToMeta { label, unread });
        }
        bytes = &bytes[read..];
        if bytes.is_empty() && result == DecoderResult::InputEmpty {
            return Ok(ReadProgress::All);
        }
    }
}

/// Returns the index in `bytes` just after a META tag. `unread` is the part of their decoded text
/// that follows the tag.
///
/// In an ASCII-compatible encoding the byte of `>` never occurs inside a character, so the bytes
/// and the text contain the same number of `>`. ISO-2022-JP is the exception, which is why its
/// input is split after each such byte.
fn tag_end(bytes: &[u8], unread: &str) -> usize {
    let later = memchr::memchr_iter(b'>', unread.as_bytes()).count();
    memchr::memrchr_iter(b'>', bytes).nth(later).map_or(bytes.len(), |at| at + 1)
}
