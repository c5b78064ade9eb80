//! Character classes and input normalization that several parts of the HTML standard share.

use std::borrow::Cow;

/// U+FEFF, the byte order mark.
pub(crate) const BOM: &str = "\u{FEFF}";
/// U+FFFD, which replaces input that cannot be decoded.
pub(crate) const REPLACEMENT: &str = "\u{FFFD}";
/// The byte that starts an escape sequence of ISO-2022-JP.
pub(crate) const ESC: u8 = 0x1B;

/// Whether `byte` is white space in HTML. CR is included, because it is normalized to LF.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

/// Whether `byte` ends the name of a tag.
#[inline]
pub(crate) fn ends_tag_name(byte: u8) -> bool {
    is_space(byte) || matches!(byte, b'/' | b'>')
}

/// Whether `text` contains a CR or a NUL, which the standard replaces.
pub(crate) fn needs_normalizing(text: &str) -> bool {
    memchr::memchr2(b'\r', 0, text.as_bytes()).is_some()
}

/// Returns the replacement for the CR or NUL at the start of `bytes`.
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

/// Returns `text` normalized as by [`push_normalized`]. The result is borrowed if nothing changes.
pub(crate) fn normalized(text: &str) -> Cow<'_, str> {
    if !needs_normalizing(text) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    push_normalized(text, &mut out);
    Cow::Owned(out)
}

/// Whether a tag or attribute name contains an ASCII upper-case letter or a NUL.
pub(crate) fn name_needs_normalizing(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_uppercase() || byte == 0)
}

/// Appends `name` with ASCII letters in lower case and NUL as U+FFFD.
pub(crate) fn push_normalized_name(name: &str, out: &mut String) {
    let start = out.len();
    push_normalized(name, out);
    out[start..].make_ascii_lowercase();
}

/// Returns `name` normalized as by [`push_normalized_name`]. `buffer` is used only if the name
/// changes.
pub(crate) fn normalized_name<'a>(name: &'a str, buffer: &'a mut String) -> &'a str {
    if !name_needs_normalizing(name) {
        return name;
    }
    buffer.clear();
    push_normalized_name(name, buffer);
    buffer
}

/// Returns `raw_name` if it equals the lower-case `name`, and `name` otherwise. This lets an event
/// borrow from the input whenever the name was already in lower case.
#[inline]
pub(crate) fn borrowed_if_same<'a>(name: &'a str, raw_name: &'a str) -> &'a str {
    if name == raw_name { raw_name } else { name }
}
