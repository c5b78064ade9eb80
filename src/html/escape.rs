//! Escapes text, and decodes the character references in a string.

use std::borrow::Cow;

use super::{dialect::Dialect, reference, syntax::BOM};
use crate::util::simd_position;

/// Escapes `<`, `>` and `&`, so that `text` reads back the same between tags.
///
/// CR and a leading U+FEFF are escaped too, because they would read back as a line feed and as a
/// BOM. The result is borrowed if nothing changes. Do not use this for the content of `script` or
/// `style`, where references are not decoded.
///
/// ```
/// assert_eq!(tagsift::escape_text("a < b & \"c\""), "a &lt; b &amp; \"c\"");
/// ```
pub fn escape_text(text: &str) -> Cow<'_, str> {
    escape(text, EscapeSet { quotes: false, no_break_spaces: false })
}

/// Like [`escape_text`], but also escapes `"`, for a value in double quotes.
///
/// HTML has no way to write NUL in a value: it reads back as U+FFFD.
///
/// ```
/// assert_eq!(tagsift::escape_attribute("\"R&D\""), "&quot;R&amp;D&quot;");
/// ```
pub fn escape_attribute(value: &str) -> Cow<'_, str> {
    escape(value, EscapeSet { quotes: true, no_break_spaces: false })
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

/// Which characters are escaped in addition to `&`, `<`, `>` and CR.
#[derive(Clone, Copy)]
pub(crate) struct EscapeSet {
    pub(crate) quotes: bool,
    pub(crate) no_break_spaces: bool,
}

impl EscapeSet {
    /// Appends `text` to `out`, with each character in the set replaced by a reference.
    #[inline(always)]
    pub(crate) fn escape(self, mut text: &str, out: &mut String) {
        loop {
            let (plain, rest) = text.split_at(self.find_first(text));
            out.push_str(plain);
            let mut rest = rest.chars();
            out.push_str(match rest.next() {
                None => return,
                Some('&') => "&amp;",
                Some('<') => "&lt;",
                Some('>') => "&gt;",
                Some('"') => "&quot;",
                Some('\r') => "&#xD;",
                Some(_) => "&nbsp;",
            });
            text = rest.as_str();
        }
    }

    /// Returns the index of the first character to escape, or `text.len()`.
    #[inline(always)]
    fn find_first(self, text: &str) -> usize {
        // The search always looks for the same number of bytes, which avoids a branch. In place of
        // a byte that is not in the set, it looks for `&` a second time.
        let quote = if self.quotes { b'"' } else { b'&' };
        let lead = if self.no_break_spaces { 0xC2 } else { b'&' };
        simd_position(text.as_bytes(), |bytes, next| {
            bytes.is_any(&[b'&', b'<', b'>', b'\r', quote]) | bytes.is(lead) & next.is(0xA0)
        })
    }
}

fn escape(text: &str, set: EscapeSet) -> Cow<'_, str> {
    let (mut out, rest) = match text.strip_prefix(BOM) {
        Some(rest) => (String::from("&#xFEFF;"), rest),
        None if set.find_first(text) == text.len() => return Cow::Borrowed(text),
        None => (String::new(), text),
    };
    set.escape(rest, &mut out);
    Cow::Owned(out)
}
