//! Finds the sign by which a line of text would become some other block.

use crate::util::strings::run_length;

/// The most digits that the number of an item has.
const MAX_DIGITS: usize = 9;

/// What a line follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineContext {
    BlockStart,
    /// Perhaps the dash or the star of an item, which could join in.
    AfterListMarker,
    /// Another line of its paragraph.
    AfterLineBreak,
}

/// Most lines start with a word or a link, and surely have no such sign.
pub(super) fn may_have_marker(line: &str) -> bool {
    !line.starts_with(|it: char| it.is_ascii_alphabetic() || it == '[' || !it.is_ascii())
}

/// Where `line` has such a sign.
pub(super) fn find_marker(line: &str, context: LineContext) -> Option<usize> {
    let bytes = line.as_bytes();
    let &first = bytes.first()?;
    let length = run_length(bytes, |byte| byte == first);
    let ends_marker = |at: usize| matches!(bytes.get(at), None | Some(b' '));
    let has_only =
        |allowed: &[u8]| bytes.iter().all(|byte| allowed.contains(byte) || *byte == b' ');
    let is_rule = |min: usize| has_only(&[first]) && line.matches(char::from(first)).count() >= min;
    // The line under a table's head. With dashes alone, it is the line under a heading.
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

/// Where a line may have such a sign, if only this `part` of it is known.
pub(super) fn find_possible_marker(part: &str) -> Option<usize> {
    let digits = run_length(part.as_bytes(), |byte| byte.is_ascii_digit());
    part.as_bytes().get(digits).is_some_and(u8::is_ascii_punctuation).then_some(digits)
}

/// Whether `<` may start HTML before this byte.
pub(super) fn starts_html(next: u8) -> bool {
    next.is_ascii_alphabetic() || matches!(next, b'/' | b'!' | b'?')
}
