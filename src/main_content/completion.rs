//! Completes the structures that the scores keep only in part, so that a reader finds no gap.

use std::ops::Range;

use super::{
    categories::Categories, hints::ClassHints, page_context::PageContext, selection::span,
    text_stats::TextEnding,
};

/// A price is looked for in this many blocks after the headline.
const MAX_PRICE_DISTANCE: usize = 12;
/// The greatest size of a block with a price.
const MAX_PRICE_SIZE: f32 = 60.0;
/// A shorter line with a colon, such as "See also:", does not bring in the list after it.
const MIN_LEAD_IN_SIZE: f32 = 40.0;
/// The most blocks in a section that is kept because its heading is.
const MAX_RESTORED_BODY: usize = 8;

/// Adds the blocks that belong with those that are `kept`, and drops headings that head nothing.
pub(super) fn complete(context: &PageContext<'_>, kept: &mut [bool]) {
    complete_posts(context, kept);
    complete_units(context, kept);
    fill_structural_gaps(context, kept);
    complete_lead_ins(context, kept);
    keep_price(context, kept);
    complete_sections(context, kept);
}

fn keep_all(context: &PageContext<'_>, blocks: Range<usize>, kept: &mut [bool]) {
    blocks.for_each(|index| kept[index] = context.is_eligible(index));
}

/// Keeps the whole of a unit if most of its text is kept, and otherwise drops the whole. A unit with
/// much of the page's content is left as it is, and so are all units if no text would remain.
fn complete_units(context: &PageContext<'_>, kept: &mut [bool]) {
    let size = |kept: &[bool], blocks: Range<usize>| -> f32 {
        blocks.filter(|&index| kept[index]).map(|it| context.base.blocks[it].stats.size).sum()
    };
    let (total, before) = (size(kept, 0..kept.len()), kept.to_vec());
    for unit in &context.units {
        let kept_size = size(kept, unit.clone());
        if 2.0 * kept_size > context.base.size.sum(unit) {
            keep_all(context, unit.clone(), kept);
        } else if 10.0 * kept_size < total {
            kept[unit.clone()].fill(false);
        }
    }
    if !kept.contains(&true) {
        kept.copy_from_slice(&before);
    }
}

/// Keeps the short replies of a forum. They are in the path group that has the text of the other
/// posts.
fn complete_posts(context: &PageContext<'_>, kept: &mut [bool]) {
    if context.posts.is_empty() {
        return;
    }
    let blocks = &context.base.blocks;
    let in_posts = || (0..blocks.len()).filter(|&index| context.is_in_post[index]);
    let mut kept_sizes = vec![0.0; blocks.len()];
    for index in in_posts().filter(|&index| kept[index]) {
        kept_sizes[blocks[index].path_group as usize] += blocks[index].stats.size;
    }
    let total: f32 = kept_sizes.iter().sum();
    for index in in_posts() {
        let group = blocks[index].path_group as usize;
        let least = (0.7 * context.path_groups[group].size).max(0.3 * total);
        kept[index] |= kept_sizes[group] > least && context.is_eligible(index);
    }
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

/// Keeps a product's name and price, which are the headline and the first price soon after it.
fn keep_price(context: &PageContext<'_>, kept: &mut [bool]) {
    let base = context.base;
    let Some(headline) = base.headline.filter(|&headline| headline < span(kept).end) else {
        return;
    };
    let is_price = |&index: &usize| {
        let (block, features) = (&base.outline.blocks[index], &base.blocks[index]);
        let is_named = base.nodes[block.start_node as usize].hints.has(ClassHints::PRICE);
        let stats = features.stats;
        (is_named && stats.digits > 0.0 || stats.has_currency && stats.digits > 0.3)
            && stats.size <= MAX_PRICE_SIZE
            && features.link_density < 0.5
            && !block.categories.has(Categories::NAV | Categories::ASIDE | Categories::HIDDEN)
            && context.is_eligible(index)
    };
    if let Some(price) = (headline + 1..kept.len()).take(MAX_PRICE_DISTANCE).find(is_price) {
        (kept[headline], kept[price]) = (context.is_eligible(headline), true);
    }
}

/// Keeps a line that ends in a colon together with what it introduces.
fn complete_lead_ins(context: &PageContext<'_>, kept: &mut [bool]) {
    let stats = |index: usize| context.base.blocks[index].stats;
    let is_lead_in = |index: usize| stats(index).ending == TextEnding::Colon;
    for unit in context.units.iter().filter(|unit| unit.start > 0) {
        let before = unit.start - 1;
        if kept[before] && is_lead_in(before) && stats(before).size >= MIN_LEAD_IN_SIZE {
            keep_all(context, unit.clone(), kept);
        }
    }
    for index in span(kept).rev().skip(1) {
        kept[index] |= kept[index + 1] && is_lead_in(index) && context.is_eligible(index);
    }
}

/// Leaves no heading without its body. A short body inside the text is kept. Otherwise the heading
/// is dropped, unless it is the title of an entry in a listing.
fn complete_sections(context: &PageContext<'_>, kept: &mut [bool]) {
    let (base, mut next_kept) = (context.base, None);
    // The first block stays, so that some text always does.
    for index in span(kept).skip(1).rev() {
        let body = index + 1..context.section_ends[index] as usize;
        let lacks_body = match next_kept {
            Some(next) => !body.is_empty() && next >= body.end,
            None => base.nodes[base.outline.blocks[index].owner as usize].heading_level > 0,
        };
        if kept[index] && lacks_body && base.headline != Some(index) {
            let block = &base.blocks[index];
            let similar = context.path_groups[block.path_group as usize].count;
            if next_kept.is_some() && body.len() <= MAX_RESTORED_BODY {
                keep_all(context, body, kept);
            } else {
                kept[index] = block.link_density > 0.5 || similar > 3.0;
            }
        }
        next_kept = kept[index].then_some(index).or(next_kept);
    }
}
