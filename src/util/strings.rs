//! Small helpers for strings and byte slices.

use std::ops::Range;

use super::unlikely;

/// The length of the run at the start of `bytes` that `wanted` accepts.
#[inline]
pub(crate) fn run_length(bytes: &[u8], predicate: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| predicate(byte)).count()
}

/// The part of `text` at `range`, which lies between characters.
///
/// Unlike indexing this cannot panic, so the compiler drops it if the part is never read.
#[inline(always)]
pub(crate) fn substring(text: &str, range: Range<usize>) -> &str {
    // Leaving the end of the text to the second branch spares the first a test at each side.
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

/// What follows `prefix` in `text`, with ASCII case ignored.
pub(crate) fn strip_prefix_ignore_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The length of the most characters of `text` that fit in so many `bytes`.
#[inline]
pub(crate) fn floor_char_boundary(text: &str, bytes: usize) -> usize {
    (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
}

/// Cuts `text` to at most `length` bytes, between characters. Says whether anything was lost.
#[cfg(feature = "select")]
pub(crate) fn truncate(text: &mut String, length: usize) -> bool {
    let end = floor_char_boundary(text, length);
    let is_longer = end < text.len();
    text.truncate(end);
    is_longer
}
