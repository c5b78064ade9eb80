//! Finds a marker at the start of a line of text, such as `#` or `1.`, that would turn the line
//! into another kind of block.

use super::characters::starts_html;
use crate::util::strings::run_length;

/// The maximum number of digits in the marker of an ordered list.
const MAX_DIGITS: usize = 9;

/// What precedes a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineContext {
    BlockStart,
    /// Possibly a list item's `-` or `*`, which could combine with the line to form a thematic
    /// break.
    AfterListMarker,
    /// Another line of the same paragraph.
    AfterLineBreak,
}

/// A fast check. Most lines start with a word or a link, and cannot have a marker.
pub(super) fn may_have_marker(line: &str) -> bool {
    !line.starts_with(|it: char| it.is_ascii_alphabetic() || it == '[' || !it.is_ascii())
}

/// Returns the position of the character to escape, if `line` starts with a marker.
pub(super) fn find_marker(line: &str, context: LineContext) -> Option<usize> {
    let bytes = line.as_bytes();
    let &first = bytes.first()?;
    let length = run_length(bytes, |byte| byte == first);
    let ends_marker = |at: usize| matches!(bytes.get(at), None | Some(b' '));
    let has_only =
        |allowed: &[u8]| bytes.iter().all(|byte| allowed.contains(byte) || *byte == b' ');
    let is_rule = |min: usize| has_only(&[first]) && line.matches(char::from(first)).count() >= min;
    // A table's delimiter row. With only dashes, it is the underline of a setext heading.
    let is_underline = || match context {
        LineContext::BlockStart => false,
        LineContext::AfterListMarker => has_only(b"-|:") && line.contains('|'),
        LineContext::AfterLineBreak => has_only(b"-|:") && line.contains('-'),
    };
    let starts_block = match first {
        b'>' => true,
        b'#' => length <= 6 && ends_marker(length),
        b'+' => ends_marker(1),
        b'-' | b'*' => {
            ends_marker(1)
                || is_rule(3 - usize::from(context == LineContext::AfterListMarker))
                || is_underline()
        }
        b'_' => is_rule(3),
        b'=' => context == LineContext::AfterLineBreak && length == bytes.len(),
        b'|' | b':' => is_underline(),
        b'`' | b'~' => length >= 3,
        b'$' => length >= 2,
        b'<' => bytes.get(1).is_some_and(|&next| starts_html(next)),
        b'0'..=b'9' => {
            let digits = run_length(bytes, |byte| byte.is_ascii_digit());
            let is_item = digits <= MAX_DIGITS
                && matches!(bytes.get(digits), Some(b'.' | b')'))
                && ends_marker(digits + 1)
                && (context != LineContext::AfterLineBreak
                    || line[..digits].trim_start_matches('0') == "1");
            return is_item.then_some(digits);
        }
        _ => false,
    };
    starts_block.then_some(0)
}

/// Like [`find_marker`], when only this `part` of the line is known. It errs towards escaping.
pub(super) fn find_possible_marker(part: &str) -> Option<usize> {
    let digits = run_length(part.as_bytes(), |byte| byte.is_ascii_digit());
    part.as_bytes().get(digits).is_some_and(u8::is_ascii_punctuation).then_some(digits)
}
