//! Escaping, and decoding the references in a string.

use std::borrow::Cow;

use crate::{dialect::Dialect, reference};

/// Escapes `<`, `>` and `&`, so that `text` reads back the same between tags.
///
/// CR and a leading U+FEFF are escaped too, or else they would read back as a line feed and as a
/// BOM. The result is borrowed if nothing changes. It is not for `script` and `style`, where
/// references mean nothing.
///
/// ```
/// assert_eq!(tagsift::escape_text("a < b & \"c\""), "a &lt; b &amp; \"c\"");
/// ```
pub fn escape_text(text: &str) -> Cow<'_, str> {
    escape(text, false)
}

/// Like [`escape_text`], and escapes `"` too, for a value that stands in double quotes.
///
/// HTML has no way to write NUL in a value: it reads back as U+FFFD.
///
/// ```
/// assert_eq!(tagsift::escape_attribute("\"R&D\""), "&quot;R&amp;D&quot;");
/// ```
pub fn escape_attribute(value: &str) -> Cow<'_, str> {
    escape(value, true)
}

/// Decodes the character references in `text`, as between tags. Borrowed if there are none.
///
/// ```
/// use tagsift::{Dialect, unescape_text};
///
/// assert_eq!(unescape_text("&aring; &#229; &#xE5;", Dialect::default()), "å å å");
/// ```
pub fn unescape_text(text: &str, dialect: Dialect) -> Cow<'_, str> {
    reference::decode(text, dialect, false).map_or(Cow::Borrowed(text), Cow::Owned)
}

/// Decodes the character references in `value`, as in an attribute. Borrowed if there are none.
///
/// ```
/// use tagsift::{Dialect, unescape_attribute};
///
/// assert_eq!(unescape_attribute("?a=1&amp;b=2&copy=3", Dialect::default()), "?a=1&b=2&copy=3");
/// ```
pub fn unescape_attribute(value: &str, dialect: Dialect) -> Cow<'_, str> {
    reference::decode(value, dialect, true).map_or(Cow::Borrowed(value), Cow::Owned)
}

fn escape(text: &str, in_attribute: bool) -> Cow<'_, str> {
    let mut out = String::new();
    let mut copied = 0;
    for (at, character) in text.char_indices() {
        let reference = match character {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' if in_attribute => "&quot;",
            '\r' => "&#xD;",
            '\u{FEFF}' if at == 0 => "&#xFEFF;",
            _ => continue,
        };
        out.extend([&text[copied..at], reference]);
        copied = at + character.len_utf8();
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(out + &text[copied..]) }
}
