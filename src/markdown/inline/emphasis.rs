//! Drops emphasis that a Markdown parser would not recognize.
//!
//! CommonMark decides whether a run of asterisks opens or closes emphasis from the characters on
//! both sides of it. So `a**"b"**c` has no emphasis, and shows its asterisks. GitHub treats tildes
//! in the same way.

use super::{
    characters::CharClass,
    draft::{Delimiter, Draft},
    runs::{RunBuffer, SegmentContext},
    spans::StyleSpan,
};
use crate::markdown::event::Styles;

/// Dropping one span can break its neighbour, so the draft is rewritten. After this many attempts
/// all emphasis is dropped, which keeps the time linear.
const MAX_ATTEMPTS: usize = 8;

/// Writes a `draft` of `buffered` in which every delimiter will be parsed as intended.
pub(super) fn write_draft(
    buffered: &RunBuffer,
    spans: &mut [StyleSpan],
    context: SegmentContext,
    draft: &mut Draft,
) {
    for _ in 0..MAX_ATTEMPTS {
        draft.write(buffered, spans, context);
        if !drop_misparsed(draft, spans) {
            return;
        }
    }
    spans.iter_mut().for_each(|span| span.is_dropped = span.style != Styles::LINK);
    draft.write(buffered, spans, context);
}

/// Drops each span that has a delimiter which would be misparsed. Returns whether there were any.
fn drop_misparsed(draft: &Draft, spans: &mut [StyleSpan]) -> bool {
    let marker = |delimiter: &Delimiter| draft.text.as_bytes()[delimiter.range.start];
    let are_adjacent = |one: &Delimiter, next: &Delimiter| {
        one.range.end == next.range.start && marker(one) == marker(next)
    };
    // For each open span of asterisks, the length of the delimiter run that opened it.
    let (mut open, mut has_dropped) = (Vec::new(), false);
    for run in draft.delimiters.chunk_by(are_adjacent) {
        let (start, end) = (run[0].range.start, run[run.len() - 1].range.end);
        let (before, after) =
            (CharClass::before(&draft.text, start), CharClass::after(&draft.text, end));
        let (closers, openers) = run.split_at(run.partition_point(|it| !it.opens));
        let mut can_open = flanks(after, before);
        if marker(&run[0]) == b'~' {
            can_open &= closers.is_empty();
        } else {
            open.truncate(open.len().saturating_sub(closers.len()));
            // A run that can close emphasis does so if any is open. Only CommonMark's "rule of
            // three" prevents this: runs of one and two asterisks do not pair, but a run of three
            // pairs with either.
            let may_close = before != CharClass::Space
                && (before != CharClass::Punctuation || after != CharClass::Word);
            can_open &= match open.last() {
                // A run of three can close one kind of emphasis and open the other.
                None => closers.is_empty() || end - start == 3,
                Some(&outer) => closers.is_empty() && !(may_close && outer >= 3),
            };
            open.extend(openers.iter().map(|_| end - start));
        }
        let bad_closers = if flanks(before, after) { &[] } else { closers };
        let bad_openers = if can_open { &[] } else { openers };
        for delimiter in bad_closers.iter().chain(bad_openers) {
            (spans[delimiter.span].is_dropped, has_dropped) = (true, true);
        }
    }
    has_dropped
}

/// Whether a delimiter run is certain to be flanking on its `inner` side. That side is never a
/// space.
fn flanks(inner: CharClass, outer: CharClass) -> bool {
    inner == CharClass::Word || matches!(outer, CharClass::Space | CharClass::Punctuation)
}
