//! Writes a paragraph that has no emphasis, no code and nothing to escape, with no draft.
//!
//! A build with debug assertions holds each result against the way that this skips.

use super::{line_start::may_have_sign, runs::Runs};
use crate::markdown::event::Styles;

/// Whether the whole paragraph that is `held` is such a one.
#[inline]
pub(super) fn is_plain(held: &Runs) -> bool {
    let Some(first) = held.list.first() else { return false };
    let starts_with_text = first.styles == Styles::NONE && first.image.is_none();
    let may_be_block = starts_with_text && may_have_sign(&held.text) || held.text.ends_with('#');
    !held.has_signs
        && !may_be_block
        && held.list.iter().all(|run| run.styles.without(Styles::LINK) == Styles::NONE)
}

#[inline]
pub(super) fn write(held: &Runs, out: &mut String) {
    let mut copied = 0;
    for (number, run) in held.list.iter().enumerate() {
        if copied < run.words.start {
            out.push_str(&held.text[copied..run.words.start]);
        }
        copied = run.words.end;
        if run.styles.without(run.joined).has(Styles::LINK) {
            out.push('[');
        }
        let words = &held.text[run.words.clone()];
        match &run.image {
            Some(address) => out.extend(["![", words, "]", &held.addresses[address.clone()]]),
            None => out.push_str(words),
        }
        let goes_on = held.list.get(number + 1).is_some_and(|next| next.joined.has(Styles::LINK));
        if run.styles.has(Styles::LINK) && !goes_on {
            out.push(']');
            out.push_str(&held.addresses[run.link.clone()]);
        }
    }
}
