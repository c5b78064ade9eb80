//! Checks the first few bytes of a page for a byte order mark, an XML declaration and UTF-16.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::{EncodingRef, Label, prescan};
use crate::html::dialect::Dialect;

/// The number of leading ASCII bytes that rule out UTF-16.
const ASCII_CHECK_LENGTH: usize = 16;

/// The error of a method that needs more of the page to answer.
#[derive(Debug)]
pub(super) struct TooShort;

/// The first bytes of a page. Each method answers from as few bytes as possible, so that events are
/// not delayed.
#[derive(Clone, Copy, Debug)]
pub(super) struct PagePrefix<'a> {
    pub(super) bytes: &'a [u8],
    /// Whether no more bytes will be added.
    pub(super) is_complete: bool,
}

/// A byte order mark. UTF-32 is recognized only to report it as unsupported.
#[derive(Clone, Copy, Debug)]
pub(super) enum Bom {
    Supported(EncodingRef),
    Utf32(&'static str),
}

impl PagePrefix<'_> {
    /// Tests the first `length` bytes with `predicate`. Returns `None` if one fails. Otherwise
    /// returns how many were tested, which is fewer than `length` for a very short page.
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

    /// Returns the length of the BOM of `codec` if the page starts with it, and 0 otherwise.
    pub(super) fn bom_length(self, codec: EncodingRef) -> Result<usize, TooShort> {
        let bom: &[u8] = match codec {
            _ if codec == UTF_8 => b"\xEF\xBB\xBF",
            _ if codec == UTF_16BE => b"\xFE\xFF",
            _ if codec == UTF_16LE => b"\xFF\xFE",
            _ => b"",
        };
        Ok(if self.starts_with(bom)? { bom.len() } else { 0 })
    }

    /// Whether `label` declares UTF-16 although the page starts with ASCII that has no NUL.
    pub(super) fn contradicts(self, label: &Label) -> Result<bool, TooShort> {
        let is_ascii = |_, byte| matches!(byte, 1..=0x7F);
        Ok(label.is_utf16()
            && self.matching_length(ASCII_CHECK_LENGTH, is_ascii)?.is_some_and(|length| length > 0))
    }

    /// Returns the byte order of a page that is declared as UTF-16.
    pub(super) fn utf16_order(self, dialect: Dialect) -> Result<EncodingRef, TooShort> {
        self.matching_length(2, |_, _| true)?;
        Ok(match (self.bytes, dialect) {
            ([0xFE, 0xFF, ..] | [0, 1..=0xFF, ..], _) => UTF_16BE,
            ([0xFF, 0xFE, ..] | [1..=0xFF, 0, ..], _) | (_, Dialect::Whatwg) => UTF_16LE,
            (_, Dialect::Html4) => UTF_16BE,
        })
    }

    /// Returns the label in an XML declaration at the start of the page. Without a declaration,
    /// returns UTF-16 if the page looks like it.
    pub(super) fn xml_declaration(self) -> Result<Option<Label>, TooShort> {
        if !self.starts_with(b"<?xml")? {
            return Ok(self.looks_like_utf16()?.map(Label::Known));
        }
        if !self.is_complete && !self.bytes.contains(&b'>') {
            return Err(TooShort);
        }
        Ok(prescan::xml_declaration(self.bytes))
    }

    /// Returns UTF-16BE or UTF-16LE if the page starts with two ASCII characters in that encoding.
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
