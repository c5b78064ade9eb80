//! Drops the emphasis that would not be read as it is meant.
//!
//! CommonMark decides by the characters on both sides whether a run of stars opens or closes, so
//! `a**"b"**c` has no emphasis, and shows its stars. GitHub treats tildes in the same way.

use super::{
    characters::CharClass,
    draft::{Delimiter, Draft},
    runs::{LeafBlock, RunBuffer},
    spans::StyleSpan,
};
use crate::markdown::event::Styles;

/// Dropping one span may spoil its neighbour. After this many drafts all go, to keep the time linear.
const MAX_ATTEMPTS: usize = 8;

/// Writes a `draft` of `held` in which each delimiter does what it is there for.
pub(super) fn write_draft(
    buffered: &RunBuffer,
    spans: &mut [StyleSpan],
    leaf: LeafBlock,
    draft: &mut Draft,
) {
    for _ in 0..MAX_ATTEMPTS {
        draft.write(buffered, spans, leaf);
        if !drop_misparsed(draft, spans) {
            return;
        }
    }
    spans.iter_mut().for_each(|span| span.is_dropped = span.style != Styles::LINK);
    draft.write(buffered, spans, leaf);
}

/// Says whether it dropped any.
fn drop_misparsed(draft: &Draft, spans: &mut [StyleSpan]) -> bool {
    let marker = |delimiter: &Delimiter| draft.text.as_bytes()[delimiter.range.start];
    let are_adjacent = |one: &Delimiter, next: &Delimiter| {
        one.range.end == next.range.start && marker(one) == marker(next)
    };
    // For each span of stars that is open, the length of the run that opened it.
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
            // A run that could close does, if anything is open. Only the "rule of three" prevents that:
            // one star and two are no pair, but three pair with either.
            let may_close = before != CharClass::Space
                && (before != CharClass::Punctuation || after != CharClass::Word);
            can_open &= match open.last() {
                // One kind may close where the other opens.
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

/// Whether a run is sure to flank the text on its `inner` side, which is never a space.
fn flanks(inner: CharClass, outer: CharClass) -> bool {
    inner == CharClass::Word || matches!(outer, CharClass::Space | CharClass::Punctuation)
}
