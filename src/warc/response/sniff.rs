//! Determines a body's type from its Content-Type or its first bytes, following the MIME Sniffing
//! standard.

use crate::{
    html::syntax::{BOM, ends_tag_name},
    tokenizer::encoding::ContentType,
    warc::fields::starts_with_ignore_case,
};

/// The length of the standard's "resource header".
const RESOURCE_HEADER_LENGTH: usize = 1445;
const TAGS: [&str; 16] = [
    "!DOCTYPE HTML",
    "HTML",
    "HEAD",
    "SCRIPT",
    "IFRAME",
    "H1",
    "DIV",
    "FONT",
    "TABLE",
    "A",
    "STYLE",
    "TITLE",
    "B",
    "BODY",
    "BR",
    "P",
];

/// Whether a Content-Type is HTML or XHTML, or `None` if it is missing or says "unknown".
pub(super) fn is_html_type(header: &str) -> Option<bool> {
    let kind = ContentType::from_header(header);
    let is_unknown = ["", "unknown/unknown", "application/unknown"].iter().any(|it| kind.is(it));
    (!is_unknown).then(|| kind.is("text/html") || kind.is_xhtml())
}

/// Whether a body of unknown type is HTML. Unlike the standard, this skips a BOM and an XML
/// declaration, and lets any white space end a tag's name.
pub(super) fn is_html(body: &[u8]) -> bool {
    let first = body.get(..RESOURCE_HEADER_LENGTH).unwrap_or(body);
    let mut first = first.strip_prefix(BOM.as_bytes()).unwrap_or(first).trim_ascii_start();
    if first.starts_with(b"<!--") {
        return true;
    }
    let is_xml = first.starts_with(b"<?xml");
    if is_xml {
        first =
            memchr::memchr(b'>', first).map_or(first, |end| first[end + 1..].trim_ascii_start());
    }
    let Some(tag) = first.strip_prefix(b"<") else { return false };
    let is_named = |name: &&str| {
        starts_with_ignore_case(tag, name)
            && tag.get(name.len()).copied().is_some_and(ends_tag_name)
    };
    TAGS[..if is_xml { 2 } else { TAGS.len() }].iter().any(is_named)
}

/// Whether a body could be a page without further decoding: it starts with a BOM or a tag, or has
/// none of the standard's "binary data bytes".
pub(super) fn is_text(body: &[u8]) -> bool {
    let first = body.get(..RESOURCE_HEADER_LENGTH).unwrap_or(body);
    [BOM.as_bytes(), b"\xFF\xFE", b"\xFE\xFF"].iter().any(|mark| first.starts_with(mark))
        || matches!(
            first.trim_ascii_start(),
            [b'<', b'!' | b'?' | b'A'..=b'Z' | b'a'..=b'z' | 0, ..]
        )
        || !first.iter().any(is_binary)
}

/// Whether a body has far fewer binary data bytes than compressed data, in which one byte in ten is
/// such a byte.
pub(super) fn is_mostly_text(body: &[u8]) -> bool {
    let first = body.get(..RESOURCE_HEADER_LENGTH).unwrap_or(body);
    first.iter().filter(|byte| is_binary(byte)).count() <= first.len() / 40
}

fn is_binary(byte: &u8) -> bool {
    matches!(byte, 0x00..=0x08 | 0x0B | 0x0E..=0x1A | 0x1C..=0x1F)
}
