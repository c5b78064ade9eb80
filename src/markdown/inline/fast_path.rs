//! Writes a simple paragraph directly, without a draft. A simple paragraph has no emphasis, no code
//! and nothing to escape.
//!
//! With debug assertions, each result is compared with that of the general path.

use super::{bare_urls::may_end_in_url, line_start::may_have_marker, runs::RunBuffer};
use crate::markdown::event::Styles;

/// Whether `buffered`, which must be a whole paragraph, is simple.
#[inline]
pub(super) fn is_simple(buffered: &RunBuffer) -> bool {
    let Some(first) = buffered.runs.first() else { return false };
    let starts_with_text = first.styles == Styles::NONE && first.image.is_none();
    let may_be_block =
        starts_with_text && may_have_marker(&buffered.text) || buffered.text.ends_with('#');
    !buffered.has_special
        && !may_be_block
        && buffered.runs.iter().all(|run| run.styles.without(Styles::LINK) == Styles::NONE)
        && !has_url_before_markup(buffered)
}

/// Whether a link or an image directly follows text that may end in a bare URL.
fn has_url_before_markup(buffered: &RunBuffer) -> bool {
    buffered.runs.iter().zip(&buffered.runs[1..]).any(|(run, next)| {
        run.text.end == next.text.start
            && run.styles == Styles::NONE
            && may_end_in_url(&buffered.text[run.text.clone()])
    })
}

#[inline]
pub(super) fn write(buffered: &RunBuffer, out: &mut String) {
    let mut copied = 0;
    for (index, run) in buffered.runs.iter().enumerate() {
        if copied < run.text.start {
            out.push_str(&buffered.text[copied..run.text.start]);
        }
        copied = run.text.end;
        if run.styles.without(run.continued).has(Styles::LINK) {
            out.push('[');
        }
        let words = &buffered.text[run.text.clone()];
        match &run.image {
            Some(url) => out.extend(["![", words, "]", &buffered.urls[url.clone()]]),
            None => out.push_str(words),
        }
        let continues =
            buffered.runs.get(index + 1).is_some_and(|next| next.continued.has(Styles::LINK));
        if run.styles.has(Styles::LINK) && !continues {
            out.push(']');
            out.push_str(&buffered.urls[run.link.clone()]);
        }
    }
}
