//! Encodes text, with a replacement for each character that the target encoding lacks.

use std::fmt;

use encoding_rs::{EncoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::target::TargetEncoding;
use crate::{html::syntax::BOM, tokenizer::encoding::is_utf16};

/// Returns the visible mark that HTML 4.0 section 5.4 suggests for a missing character, such as
/// `[U+6C34]`.
pub(super) fn mark(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

/// A streaming encoder for a [`TargetEncoding`].
pub(super) struct Encoder {
    target: TargetEncoding,
    /// Not used for UTF-8 and UTF-16.
    legacy: encoding_rs::Encoder,
    /// If set, the only control characters that may be written.
    pub(super) allowed_controls: Option<&'static str>,
}

impl Encoder {
    pub(super) fn new(target: TargetEncoding) -> Self {
        Self { legacy: target.codec.new_encoder(), target, allowed_controls: None }
    }

    pub(super) fn name(&self) -> &'static str {
        self.target.name
    }

    /// Starts the output. UTF-16 gets a BOM.
    pub(super) fn start(&mut self, out: &mut Vec<u8>) {
        if is_utf16(self.target.codec) {
            self.write_encodable(BOM, out);
        }
    }

    /// Handles a BOM in the input. Only UTF-8 output keeps it.
    pub(super) fn keep_bom(&mut self, out: &mut Vec<u8>) {
        if self.name() == UTF_8.name() {
            self.write_encodable(BOM, out);
        }
    }

    /// Writes `text`. For each character that cannot be written, `replacement` is called with the
    /// character and its index in `text`, and must return printable ASCII.
    pub(super) fn write<E>(
        &mut self,
        text: &str,
        out: &mut Vec<u8>,
        mut replacement: impl FnMut(char, usize) -> Result<String, E>,
    ) -> Result<(), E> {
        let (mut at, mut allowed_end) = (0, self.allowed_length(text));
        loop {
            at += self.write_encodable(&text[at..allowed_end], out);
            let Some(character) = text[at..].chars().next() else { return Ok(()) };
            self.write_encodable(&replacement(character, at)?, out);
            at += character.len_utf8();
            if at > allowed_end {
                allowed_end = at + self.allowed_length(&text[at..]);
            }
        }
    }

    /// Returns the length of `text` before its first excluded character or disallowed control.
    fn allowed_length(&self, text: &str) -> usize {
        if self.target.excluded.is_empty() && self.allowed_controls.is_none() {
            return text.len();
        }
        let is_excluded = |character: char| match character {
            ' '..='~' => false,
            _ if character.is_control()
                && self.allowed_controls.is_some_and(|allowed| !allowed.contains(character)) =>
            {
                true
            }
            _ => self.target.excluded.iter().any(|range| range.contains(&character)),
        };
        text.find(is_excluded).unwrap_or(text.len())
    }

    /// Writes `text` up to the first character that the encoder lacks, and returns the number of
    /// bytes consumed.
    pub(super) fn write_encodable(&mut self, text: &str, out: &mut Vec<u8>) -> usize {
        match self.target.codec {
            codec if codec == UTF_8 => out.extend_from_slice(text.as_bytes()),
            codec if codec == UTF_16BE => {
                out.extend(text.encode_utf16().flat_map(u16::to_be_bytes))
            }
            codec if codec == UTF_16LE => {
                out.extend(text.encode_utf16().flat_map(u16::to_le_bytes))
            }
            _ => return self.write_legacy(text, false, out),
        }
        text.len()
    }

    fn write_legacy(&mut self, text: &str, last: bool, out: &mut Vec<u8>) -> usize {
        let mut buffer = [0; 512];
        let mut at = 0;
        loop {
            let (result, read, written) =
                self.legacy.encode_from_utf8_without_replacement(&text[at..], &mut buffer, last);
            out.extend_from_slice(&buffer[..written]);
            at += read;
            match result {
                EncoderResult::OutputFull => {}
                EncoderResult::InputEmpty => return at,
                // The result may report U+FFFD instead of the real character, which is the last one
                // that was read.
                EncoderResult::Unmappable(_) => {
                    return text[..at].char_indices().next_back().map_or(0, |last| last.0);
                }
            }
        }
    }

    /// Ends the output. ISO-2022-JP shifts back to ASCII.
    pub(super) fn finish(mut self, out: &mut Vec<u8>) {
        self.write_legacy("", true, out);
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Encoder").field(&self.name()).finish()
    }
}
