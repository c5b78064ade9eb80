//! Small helpers for strings and byte slices.

use std::ops::Range;

use super::unlikely;

/// Returns how many leading bytes match `predicate`.
#[inline]
pub(crate) fn run_length(bytes: &[u8], predicate: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| predicate(byte)).count()
}

/// Returns `text[range]`. Both ends of `range` must be character boundaries.
///
/// Unlike indexing, this cannot panic, so the compiler removes the call if the result is unused.
#[inline(always)]
pub(crate) fn substring(text: &str, range: Range<usize>) -> &str {
    // A range that reaches the end of `text` takes the slow branch below. The fast branch then
    // needs no special case for the end when it checks each boundary.
    let starts_character = |at: usize| text.as_bytes()[at].cast_signed() >= -0x40;
    if range.start <= range.end
        && range.end < text.len()
        && starts_character(range.start)
        && starts_character(range.end)
    {
        return text.get(range).unwrap_or_default();
    }
    unlikely();
    debug_assert!(text.get(range.clone()).is_some());
    text.get(range).unwrap_or_default()
}

/// Appends `text` to `buffer`, and returns its range there.
#[cfg(feature = "select")]
#[inline]
pub(crate) fn append(buffer: &mut String, text: &str) -> Range<usize> {
    buffer.push_str(text);
    buffer.len() - text.len()..buffer.len()
}

/// Like [`str::strip_prefix`], but ignores ASCII case.
pub(crate) fn strip_prefix_ignore_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Returns the last character boundary of `text` that is at or before `index`.
#[inline]
pub(crate) fn floor_char_boundary(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
}

/// Truncates `text` to at most `length` bytes, at a character boundary. Returns whether anything
/// was removed.
#[cfg(feature = "select")]
pub(crate) fn truncate(text: &mut String, length: usize) -> bool {
    let end = floor_char_boundary(text, length);
    let is_longer = end < text.len();
    text.truncate(end);
    is_longer
}
