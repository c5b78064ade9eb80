//! Small rules about characters that several parts of the standard share.

use std::borrow::Cow;

/// U+FEFF, the byte order mark.
pub(crate) const BOM: &str = "\u{FEFF}";
/// U+FFFD, which stands in for what cannot be read.
pub(crate) const REPLACEMENT: &str = "\u{FFFD}";

/// Whether `byte` is white space in HTML. CR counts, since it reads as LF.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

/// Whether `byte` ends the name of a tag.
#[inline]
pub(crate) fn ends_tag_name(byte: u8) -> bool {
    is_space(byte) || matches!(byte, b'/' | b'>')
}

/// Whether `text` has a CR or a NUL, which markup does not keep.
pub(crate) fn needs_normalizing(text: &str) -> bool {
    memchr::memchr2(b'\r', 0, text.as_bytes()).is_some()
}

/// What the CR or NUL that starts `bytes` reads as.
pub(crate) fn normalized_char(bytes: &[u8]) -> &'static str {
    match bytes {
        [0, ..] => REPLACEMENT,
        [_, b'\n', ..] => "",
        _ => "\n",
    }
}

/// Appends `text` with CR and CRLF as LF, and NUL as U+FFFD.
pub(crate) fn push_normalized(mut text: &str, out: &mut String) {
    while let Some(at) = memchr::memchr2(b'\r', 0, text.as_bytes()) {
        out.push_str(&text[..at]);
        out.push_str(normalized_char(&text.as_bytes()[at..]));
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// `text` as [`push_normalized`] writes it, borrowed if nothing changes.
pub(crate) fn normalized(text: &str) -> Cow<'_, str> {
    if !needs_normalizing(text) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    push_normalized(text, &mut out);
    Cow::Owned(out)
}

/// Whether a name differs from its spelling.
pub(crate) fn name_needs_normalizing(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_uppercase() || byte == 0)
}

/// Appends `name` with ASCII letters in lower case and NUL as U+FFFD.
pub(crate) fn push_normalized_name(name: &str, out: &mut String) {
    let start = out.len();
    push_normalized(name, out);
    out[start..].make_ascii_lowercase();
}

/// `name` as [`push_renamed`] writes it, in `buffer` if that changes it.
pub(crate) fn normalized_name<'a>(name: &'a str, buffer: &'a mut String) -> &'a str {
    if !name_needs_normalizing(name) {
        return name;
    }
    buffer.clear();
    push_normalized_name(name, buffer);
    buffer
}

/// A `name` in lower case, taken from its `spelling` if that is the same. So only what must change
/// is a copy.
#[inline]
pub(crate) fn borrowed_if_same<'a>(name: &'a str, raw_name: &'a str) -> &'a str {
    if name == raw_name { raw_name } else { name }
}
