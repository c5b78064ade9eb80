//! Keeps a parser from linking a bare URL that would swallow the markup after it.
//!
//! GitHub's autolinks run to the next white space or `<`. In `http://a.b/\<c>` the link would take
//! the backslash, and leave `<c>` as HTML. No link starts at `http\://` or `www\.`.

use std::ops::Range;

use super::{draft::Draft, runs::SegmentContext};

/// Returns the positions to escape in the last word of `range`, which is the page's own text.
pub(super) fn markers(
    text: &str,
    range: Range<usize>,
    context: SegmentContext,
) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let length = bytes[range.clone()].iter().rev().take_while(|it| !it.is_ascii_whitespace());
    (range.end - length.count()..range.end).filter(move |&at| {
        let (before, after) = (&bytes[..at], &bytes[at + 1..]);
        match bytes[at] {
            b':' if before.last().is_none_or(u8::is_ascii_alphabetic) => {
                after.starts_with(b"//") || !context.is_last && b"//".starts_with(after)
            }
            b'.' => before.ends_with(b"www") || !context.is_first && b"www".ends_with(before),
            _ => false,
        }
    })
}

/// Whether a link that reaches the end of the literal at `index` would swallow markup. Parsers
/// leave punctuation at the end of a word out of the link, and that includes closing emphasis.
pub(super) fn precedes_markup(draft: &Draft, index: usize, context: SegmentContext) -> bool {
    let next = draft.literals.get(index + 1).map_or(draft.text.len(), |next| next.range.start);
    let generated = &draft.text[draft.literals[index].range.end..next];
    match generated.trim_start_matches(['*', '~']) {
        "" => {
            let rest = draft.text[next..].trim_start_matches(['.', ',', ':', '?', '!']);
            rest.bytes().next().map_or(!context.is_last, |it| !it.is_ascii_whitespace())
        }
        other => !other.starts_with("<br>"),
    }
}

/// Whether the last word of `text` may have a bare URL.
pub(super) fn may_end_in_url(text: &str) -> bool {
    let word = text.rsplit(' ').next().unwrap_or(text);
    word.contains("://") || word.contains("www.")
}
