//! What the first few bytes of a page tell: a byte order mark, and whether it may be UTF-16.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::{EncodingRef, Label, prescan};
use crate::html::dialect::Dialect;

/// How many bytes of plain ASCII rule out UTF-16.
const ASCII_CHECK_LENGTH: usize = 16;

/// The bytes so far do not settle the question.
#[derive(Debug)]
pub(super) struct TooShort;

/// The first bytes of a page. Each question is answered as soon as they allow, so that events
/// are not kept waiting.
#[derive(Clone, Copy, Debug)]
pub(super) struct PagePrefix<'a> {
    pub(super) bytes: &'a [u8],
    /// Whether the page has no more.
    pub(super) is_complete: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Bom {
    Supported(EncodingRef),
    Utf32(&'static str),
}

impl PagePrefix<'_> {
    /// How many of the first `length` bytes the page has, if `fits` accepts each of them.
    fn matching_length(
        self,
        length: usize,
        predicate: impl Fn(usize, u8) -> bool,
    ) -> Result<Option<usize>, TooShort> {
        let bytes = &self.bytes[..length.min(self.bytes.len())];
        if !bytes.iter().enumerate().all(|(at, &byte)| predicate(at, byte)) {
            return Ok(None);
        }
        if bytes.len() < length && !self.is_complete {
            Err(TooShort)
        } else {
            Ok(Some(bytes.len()))
        }
    }

    fn starts_with(self, prefix: &[u8]) -> Result<bool, TooShort> {
        Ok(self.matching_length(prefix.len(), |at, byte| byte == prefix[at])? == Some(prefix.len()))
    }

    pub(super) fn bom(self) -> Result<Option<Bom>, TooShort> {
        if self.starts_with(b"\xFF\xFE\0\0")? {
            return Ok(Some(Bom::Utf32("UTF-32LE")));
        }
        if self.starts_with(b"\0\0\xFE\xFF")? {
            return Ok(Some(Bom::Utf32("UTF-32BE")));
        }
        for codec in [UTF_8, UTF_16BE, UTF_16LE] {
            if self.bom_length(codec)? > 0 {
                return Ok(Some(Bom::Supported(codec)));
            }
        }
        Ok(None)
    }

    /// The length of the BOM, if there is one of `codec`; 0 if not.
    pub(super) fn bom_length(self, codec: EncodingRef) -> Result<usize, TooShort> {
        let bom: &[u8] = match codec {
            _ if codec == UTF_8 => b"\xEF\xBB\xBF",
            _ if codec == UTF_16BE => b"\xFE\xFF",
            _ if codec == UTF_16LE => b"\xFF\xFE",
            _ => b"",
        };
        Ok(if self.starts_with(bom)? { bom.len() } else { 0 })
    }

    /// Whether `label` says UTF-16 of a page that starts with ASCII and no NUL.
    pub(super) fn contradicts(self, label: &Label) -> Result<bool, TooShort> {
        let is_ascii = |_, byte| matches!(byte, 1..=0x7F);
        Ok(label.is_utf16()
            && self.matching_length(ASCII_CHECK_LENGTH, is_ascii)?.is_some_and(|length| length > 0))
    }

    /// The byte order of a page that is said to be UTF-16.
    pub(super) fn utf16_order(self, dialect: Dialect) -> Result<EncodingRef, TooShort> {
        self.matching_length(2, |_, _| true)?;
        Ok(match (self.bytes, dialect) {
            ([0xFE, 0xFF, ..] | [0, 1..=0xFF, ..], _) => UTF_16BE,
            ([0xFF, 0xFE, ..] | [1..=0xFF, 0, ..], _) | (_, Dialect::Whatwg) => UTF_16LE,
            (_, Dialect::Html4) => UTF_16BE,
        })
    }

    /// What an XML declaration at the very start says, or else the look of UTF-16.
    pub(super) fn xml_declaration(self) -> Result<Option<Label>, TooShort> {
        if !self.starts_with(b"<?xml")? {
            return Ok(self.looks_like_utf16()?.map(Label::Known));
        }
        if !self.is_complete && !self.bytes.contains(&b'>') {
            return Err(TooShort);
        }
        Ok(prescan::xml_declaration(self.bytes))
    }

    /// The kind of UTF-16 in which the page starts with two ASCII characters.
    pub(super) fn looks_like_utf16(self) -> Result<Option<EncodingRef>, TooShort> {
        for (codec, nul) in [(UTF_16BE, 0), (UTF_16LE, 1)] {
            let alternates = |at, byte: u8| byte.is_ascii() && (byte == 0) == (at % 2 == nul);
            if self.matching_length(4, alternates)? == Some(4) {
                return Ok(Some(codec));
            }
        }
        Ok(None)
    }
}
