//! The standard's "prescan a byte stream to determine its encoding".
//!
//! The prescan recognizes tags and comments but not raw text. So it also finds a META tag that the
//! tokenizer treats as text, such as one in `noscript`.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};
use memchr::{memchr, memmem};

use super::{Label, meta::label_in_content};
use crate::{
    html::syntax::{ends_tag_name, is_space},
    util::strings::run_length,
};

/// How many bytes are prescanned.
pub(crate) const PRESCAN_LENGTH: usize = 1024;

/// Returns the first usable label of a META tag in `bytes`, or else the label of an XML
/// declaration.
pub(crate) fn prescan(bytes: &[u8]) -> Option<Label> {
    match bytes {
        [b'<', 0, b'?', 0, b'x', 0, ..] => Some(Label::Known(UTF_16LE)),
        [0, b'<', 0, b'?', 0, b'x', ..] => Some(Label::Known(UTF_16BE)),
        _ => Prescanner(bytes).find_meta().or_else(|| xml_declaration(bytes)),
    }
}

/// Returns the label of an XML declaration at the start of `bytes`.
pub(crate) fn xml_declaration(bytes: &[u8]) -> Option<Label> {
    Some(Label::parse_in_page(&String::from_utf8_lossy(&bytes[xml_label(bytes)?])))
}

/// The standard's "get an XML encoding". Returns the range of the label in a declaration at the
/// start of `bytes`.
pub(crate) fn xml_label(bytes: &[u8]) -> Option<Range<usize>> {
    let declaration =
        Some(&bytes[..memchr(b'>', bytes)?]).filter(|all| all.starts_with(b"<?xml"))?;
    let after_spaces = |at: usize| at + run_length(&declaration[at..], |byte| byte <= b' ');
    let equals = after_spaces(memmem::find(declaration, b"encoding")? + "encoding".len());
    declaration.get(equals).filter(|&&byte| byte == b'=')?;
    let open = after_spaces(equals + 1);
    let quote = *declaration.get(open).filter(|byte| matches!(byte, b'"' | b'\''))?;
    let label = open + 1..open + 1 + memchr(quote, &declaration[open + 1..])?;
    declaration[label.clone()].iter().all(|&byte| byte > b' ').then_some(label)
}

fn usable_label(label: &[u8]) -> Option<Label> {
    Some(Label::parse_in_page(str::from_utf8(label).ok()?)).filter(Label::is_usable)
}

/// The bytes that remain to be prescanned. Each method returns `None` when they run out, which ends
/// the prescan.
struct Prescanner<'a>(&'a [u8]);

/// An attribute's name and value, as written.
type RawAttribute<'a> = (&'a [u8], &'a [u8]);

impl<'a> Prescanner<'a> {
    fn find_meta(mut self) -> Option<Label> {
        loop {
            self.take_until(0, |byte| byte == b'<')?;
            match self.0 {
                [_, b'!', b'-', b'-', ..] => {
                    self.0 = &self.0[2 + memmem::find(&self.0[2..], b"-->")?..]
                }
                [_, b'm' | b'M', b'e' | b'E', b't' | b'T', b'a' | b'A', after, ..]
                    if is_space(*after) || *after == b'/' =>
                {
                    self.0 = &self.0["<meta".len()..];
                    if let Some(label) = declared_label(&self.attributes()?) {
                        return Some(label);
                    }
                }
                [_, b'/', first, ..] | [_, first, ..] if first.is_ascii_alphabetic() => {
                    self.take_until(0, |byte| is_space(byte) || byte == b'>')?;
                    self.attributes()?;
                }
                [_, b'!' | b'/' | b'?', ..] => _ = self.take_until(0, |byte| byte == b'>')?,
                _ => self.0 = &self.0[1..],
            }
        }
    }

    /// Repeats the standard's "get an attribute" up to the tag's `>`.
    fn attributes(&mut self) -> Option<Vec<RawAttribute<'a>>> {
        let mut attributes = Vec::new();
        loop {
            self.take_until(0, |byte| !is_space(byte) && byte != b'/')?;
            if self.0.starts_with(b">") {
                return Some(attributes);
            }
            let name = self.take_until(1, |byte| ends_tag_name(byte) || byte == b'=')?;
            self.0 = self.0.trim_ascii_start();
            attributes.push((name, self.value()?));
        }
    }

    fn value(&mut self) -> Option<&'a [u8]> {
        let Some(rest) = self.0.strip_prefix(b"=") else {
            return Some(b"");
        };
        self.0 = rest.trim_ascii_start();
        let quote @ (b'"' | b'\'') = *self.0.first()? else {
            return self.take_until(0, |byte| is_space(byte) || byte == b'>');
        };
        let value = self.take_until(1, |byte| byte == quote)?;
        self.0 = &self.0[1..];
        Some(&value[1..])
    }

    /// Consumes `min` bytes, and then every byte before the first that matches `is_end`.
    fn take_until(&mut self, min: usize, is_end: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        let length = min + self.0.get(min..)?.iter().position(|&byte| is_end(byte))?;
        self.0.split_off(..length)
    }
}

/// Returns the label that a META tag declares. Unlike in the tree builder, `content` is not
/// consulted if `charset` is present but unknown.
fn declared_label(attributes: &[RawAttribute<'_>]) -> Option<Label> {
    let value = |wanted: &[u8]| {
        Some(attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted))?.1)
    };
    if let Some(charset) = value(b"charset") {
        return usable_label(charset);
    }
    value(b"http-equiv").filter(|header| header.eq_ignore_ascii_case(b"content-type"))?;
    let content = value(b"content")?;
    usable_label(&content[label_in_content(content)?])
}
