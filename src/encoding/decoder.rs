//! Turns bytes into text, and finds the way back from the text to the bytes after a META.

use std::fmt;

use encoding_rs::{DecoderResult, ISO_2022_JP, UTF_8};

use super::{
    Codec,
    output::{Output, Step},
    utf8::Validator,
};
use crate::syntax::REPLACEMENT;

/// How much is decoded at a time, on the stack.
const BUFFER: usize = 8192;

pub(super) enum Decoder {
    Utf8(Validator),
    Other(encoding_rs::Decoder),
}

impl Decoder {
    /// A decoder for the bytes after any BOM.
    pub(super) fn new(codec: Codec) -> Self {
        if codec == UTF_8 {
            Self::Utf8(Validator::default())
        } else {
            Self::Other(codec.new_decoder_without_bom_handling())
        }
    }

    /// Decodes `bytes`. If the output breaks off, this decoder is spent: it may have read ahead.
    pub(super) fn decode(&mut self, bytes: &[u8], output: &mut Output<'_>) -> Step {
        match self {
            Self::Utf8(validator) => validator.decode(bytes, output),
            Self::Other(decoder) => convert(decoder, bytes, false, output),
        }
    }

    /// Ends the input. It takes `self`, since encoding_rs panics if it is used afterwards.
    pub(super) fn finish(self, output: &mut Output<'_>) -> Step {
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
    output: &mut Output<'_>,
) -> Step {
    let mut buffer = [0; BUFFER];
    loop {
        let mut input = &bytes[..bytes.len().min(BUFFER)];
        if decoder.encoding() == ISO_2022_JP
            && let Some(at) = memchr::memchr(b'>', input)
        {
            input = &input[..=at];
        }
        let room = &mut buffer[..BUFFER - REPLACEMENT.len()];
        let (result, read, mut written) =
            decoder.decode_to_utf8_without_replacement(input, room, last);
        let is_malformed = matches!(result, DecoderResult::Malformed(..));
        if is_malformed {
            buffer[written..][..REPLACEMENT.len()].copy_from_slice(REPLACEMENT.as_bytes());
            written += REPLACEMENT.len();
        }
        let text = simdutf8::basic::from_utf8(&buffer[..written]).unwrap_or_default();
        let unread = if is_malformed { output.malformed(text) } else { output.valid(text) };
        if let Some(unread) = unread? {
            return Ok(Some(bytes.len() - tag_end(&input[..read], &text[text.len() - unread..])));
        }
        bytes = &bytes[read..];
        if bytes.is_empty() && result == DecoderResult::InputEmpty {
            return Ok(None);
        }
    }
}

/// Where in `bytes` the tag ends after which their text goes on with `unread`.
///
/// No ASCII-compatible encoding uses the byte of `>` inside a character, so the two can be counted
/// off against each other. ISO-2022-JP does, which is why its input is cut after each such byte.
fn tag_end(bytes: &[u8], unread: &str) -> usize {
    let later = memchr::memchr_iter(b'>', unread.as_bytes()).count();
    memchr::memrchr_iter(b'>', bytes).nth(later).map_or(bytes.len(), |at| at + 1)
}
