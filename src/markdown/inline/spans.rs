//! Converts the styles of runs, which can overlap freely, to properly nested spans.

use std::ops::Range;

use super::runs::StyledRun;
use crate::markdown::event::Styles;

/// If two spans cover the same runs, the style listed first here is the outer one. Code is always
/// innermost.
const ORDER: [Styles; 4] = [Styles::LINK, Styles::STRONG, Styles::EMPHASIS, Styles::STRIKETHROUGH];

/// One style applied to a range of runs.
#[derive(Debug)]
pub(super) struct StyleSpan {
    /// Exactly one style.
    pub(super) style: Styles,
    pub(super) runs: Range<usize>,
    pub(super) is_dropped: bool,
}

/// Fills `spans` with the spans of `runs`. Each span comes before the spans nested in it.
pub(super) fn nest(runs: &[StyledRun], spans: &mut Vec<StyleSpan>) {
    spans.clear();
    nest_in(runs, 0, Styles::NONE, spans);
}

/// Adds the spans for the `runs` from `at` onwards, all of which are already inside the styles
/// `outer`.
fn nest_in(runs: &[StyledRun], mut at: usize, outer: Styles, spans: &mut Vec<StyleSpan>) {
    while let Some(run) = runs.get(at) {
        let wanted = ORDER.into_iter().rev().filter(|&style| run.styles.without(outer).has(style));
        let longest =
            wanted.map(|style| (style, span_end(runs, at, style, outer))).max_by_key(|it| it.1);
        let Some((style, end)) = longest else {
            at += 1;
            continue;
        };
        spans.push(StyleSpan { style, runs: at..end, is_dropped: false });
        nest_in(&runs[..end], at, outer.with(style), spans);
        at = end;
    }
}

/// Returns the end of a span of `style` that starts at the run `start`. A span never splits a link.
fn span_end(runs: &[StyledRun], start: usize, style: Styles, outer: Styles) -> usize {
    let continues = |at: usize, style| runs.get(at).is_some_and(|run| run.continued.has(style));
    let mut end = start + 1;
    while continues(end, style) {
        end += 1;
    }
    while !outer.has(Styles::LINK) && end > start && continues(end, Styles::LINK) {
        end -= 1;
    }
    end
}
