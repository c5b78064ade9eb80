//! Completes the structures that the scores keep only in part, so that a reader finds no gap.

use std::ops::Range;

use super::{categories::Categories, page_context::PageContext, selection::span};

/// Adds the blocks that belong with those that are `kept`.
pub(super) fn complete(context: &PageContext<'_>, kept: &mut [bool]) {
    fill_structural_gaps(context, kept);
}

fn keep_all(context: &PageContext<'_>, blocks: Range<usize>, kept: &mut [bool]) {
    blocks.for_each(|index| kept[index] = context.is_eligible(index));
}

/// Keeps a run of headings, table rows, code and formulas between two kept blocks.
fn fill_structural_gaps(context: &PageContext<'_>, kept: &mut [bool]) {
    let base = context.base;
    let is_structural = |index: usize| {
        let block = &base.outline.blocks[index];
        let categories = base.outline.nodes[block.owner as usize].categories;
        (categories.has(Categories::HEADING | Categories::ROW | Categories::CODE)
            || block.categories.has(Categories::FORMULA))
            && base.blocks[index].link_density < 0.9
    };
    let mut start = 0;
    for index in span(kept) {
        if kept[index] {
            if start > 0 && (start..index).all(|it| !context.is_eligible(it) || is_structural(it)) {
                keep_all(context, start..index, kept);
            }
            start = index + 1;
        }
    }
}
