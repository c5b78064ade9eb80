//! Nests the styles of runs, which may overlap as they like, into spans that do not.

use std::ops::Range;

use super::runs::StyledRun;
use crate::markdown::event::Styles;

/// Of two that cover the same runs, the earlier here goes outside. Code is always innermost.
const ORDER: [Styles; 4] = [Styles::LINK, Styles::STRONG, Styles::EMPHASIS, Styles::STRIKETHROUGH];

#[derive(Clone, Debug)]
pub(super) struct StyleSpan {
    /// Just one.
    pub(super) style: Styles,
    pub(super) runs: Range<usize>,
    pub(super) is_dropped: bool,
}

/// Fills `spans` with those of `runs`, each before the ones inside it.
pub(super) fn nest(runs: &[StyledRun], spans: &mut Vec<StyleSpan>) {
    spans.clear();
    nest_in(runs, 0, Styles::NONE, spans);
}

/// For the `runs` from `at` on, around all of which the styles `outer` are open.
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

/// Where a span of `style` ends that starts at the run `start`. It never cuts a link in two.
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
