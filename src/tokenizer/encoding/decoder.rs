//! Turns bytes into text, and finds the way back from the text to the bytes after a META.

use std::fmt;

use encoding_rs::{DecoderResult, ISO_2022_JP, UTF_8};

use super::{
    EncodingRef,
    sink::{DecoderOutput, ReadProgress},
    utf8::{Utf8Validator, as_valid_str},
};
use crate::{html::syntax::REPLACEMENT, tokenizer::error::Halt};

/// How much is decoded at a time, on the stack.
const BUFFER_SIZE: usize = 8192;

pub(super) enum Decoder {
    Utf8(Utf8Validator),
    Other(encoding_rs::Decoder),
}

impl Decoder {
    /// A decoder for the bytes after any BOM.
    pub(super) fn new(codec: EncodingRef) -> Self {
        if codec == UTF_8 {
            Self::Utf8(Utf8Validator::default())
        } else {
            Self::Other(codec.new_decoder_without_bom_handling())
        }
    }

    /// Decodes `bytes`. If reading stops at a META, this is ready for the bytes after that tag.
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
        // It may have read ahead, into a character. ISO-2022-JP has not, and has a state to keep.
        if matches!(progress, ReadProgress::ToMeta { .. }) && decoder.encoding() != ISO_2022_JP {
            *decoder = decoder.encoding().new_decoder_without_bom_handling();
        }
        Ok(progress)
    }

    /// Ends the input. It takes `self`, since encoding_rs panics if it is used afterwards.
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

/// Where in `bytes` the tag ends after which their text goes on with `unread`.
///
/// No ASCII-compatible encoding uses the byte of `>` inside a character, so the two can be counted
/// off against each other. ISO-2022-JP does, which is why its input is cut after each such byte.
fn tag_end(bytes: &[u8], unread: &str) -> usize {
    let later = memchr::memchr_iter(b'>', unread.as_bytes()).count();
    memchr::memrchr_iter(b'>', bytes).nth(later).map_or(bytes.len(), |at| at + 1)
}
