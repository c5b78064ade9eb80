//! Finds the parts of a page that a reader takes as a whole: units, sections and posts.

use std::{mem, ops::Range};

use super::{
    base_features::BaseFeatures,
    dedup::{combine_hashes, first_occurrences},
    hints::ClassHints,
    math::PrefixSums,
    outline::to_usize_range,
    words::split_class_words,
};
use crate::html::element::{Element, table_by_element};

/// A list or table is a unit if it has at most this many blocks for each item or cell. One with
/// more is the page's layout, or a list of posts or cards.
const MAX_BLOCKS_PER_ITEM: u32 = 2;
/// The most blocks in a callout.
const MAX_CALLOUT_BLOCKS: usize = 12;
/// The number of items that an element counts as, and the factor for the items inside it. The items
/// of a menu must not make the layout table around it a unit.
static ITEM_COUNTS: [(u8, u8); 256] = table_by_element(
    &[((1, 1), &["li", "dt", "dd"]), ((1, 0), &["td", "th"]), ((0, 0), &["table"])],
    (0, 1),
);

/// Returns the blocks of each *unit*, in order. A unit is a list, a table, a definition list, a
/// callout or a `details` that is not inside another unit.
pub(super) fn units(base: &BaseFeatures<'_>) -> Vec<Range<usize>> {
    let nodes = &base.outline.nodes;
    // Children come after their parents, so each count is complete before it is passed up.
    let mut items = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().skip(1).rev() {
        let (own, factor) = ITEM_COUNTS[usize::from(node.element.index())];
        items[node.parent as usize] += u32::from(own) + u32::from(factor) * items[index];
    }
    let mut units: Vec<Range<usize>> = Vec::new();
    for ((node, features), items) in nodes.iter().zip(&base.nodes).zip(items) {
        if node.block_count() <= 1 {
            continue;
        }
        let blocks = to_usize_range(&node.blocks);
        let is_unit =
            if matches!(node.element, Element::UL | Element::OL | Element::DL | Element::TABLE) {
                blocks.len() as u32 <= MAX_BLOCKS_PER_ITEM * items
            } else {
                (features.own_hints.has(ClassHints::CALLOUT) || node.element == Element::DETAILS)
                    && blocks.len() <= MAX_CALLOUT_BLOCKS
            };
        if is_unit && units.last().is_none_or(|last| last.end <= blocks.start) {
            units.push(blocks);
        }
    }
    units
}

/// Returns the end of each block's *section*. The section of a heading starts after it, and ends
/// before the next heading of the same or a higher rank. That of any other block is empty.
pub(super) fn section_ends(base: &BaseFeatures<'_>) -> Vec<u32> {
    let count = base.blocks.len() as u32;
    let (mut ends, mut end_by_level) = (Vec::from_iter(1..=count), [count; 7]);
    for (index, block) in (0..count).zip(&base.outline.blocks).rev() {
        let level = usize::from(base.nodes[block.owner as usize].heading_level);
        if level > 0 {
            ends[index as usize] = end_by_level[level];
            end_by_level[level..].fill(index);
        }
    }
    ends
}

/// Returns the blocks of each *post*, in the order of their starts. A reply can be inside the post
/// that it answers.
///
/// A post is named like one and contains an author. The posts of a page are similar elements, so
/// this chooses the group of two or more such elements that has the most `content`.
pub(super) fn posts(base: &BaseFeatures<'_>, content: &PrefixSums) -> Vec<Range<usize>> {
    let nodes = &base.outline.nodes;
    let mut has_author = vec![false; nodes.len()];
    let mut candidates = Vec::new();
    for (mut index, features) in base.nodes.iter().enumerate().skip(1) {
        if features.own_hints.has(ClassHints::AUTHOR) {
            // Each ancestor is visited once, however many authors it contains.
            while index > 0 && !mem::replace(&mut has_author[nodes[index].parent as usize], true) {
                index = nodes[index].parent as usize;
                let is_named = base.nodes[index].own_hints.has(ClassHints::POST);
                let is_post = is_named || nodes[index].element == Element::ARTICLE;
                candidates.extend((is_post && nodes[index].block_count() > 1).then_some(index));
            }
        }
    }
    candidates.sort_unstable();
    let blocks = |index: usize| to_usize_range(&nodes[index].blocks);
    let groups =
        first_occurrences(&Vec::from_iter(candidates.iter().map(|&it| kind_hash(base, it))));
    // For each group: its content, the number of distinct posts, and the blocks of the last one.
    let mut totals = vec![(0.0, 0, 0..0); candidates.len()];
    for (&index, &group) in candidates.iter().zip(&groups) {
        let (own, (sum, count, last)) = (blocks(index), &mut totals[group as usize]);
        if own.start >= last.end {
            (*sum, *count, *last) = (*sum + content.sum(&own), *count + 1, own);
        }
    }
    let repeated = (0..).zip(&totals).filter(|(_, totals)| totals.1 > 1);
    let best = repeated.reduce(|best, next| if next.1.0 > best.1.0 { next } else { best });
    let members = candidates.iter().zip(groups).filter(|it| Some(it.1) == best.map(|best| best.0));
    members.map(|(&index, _)| blocks(index)).collect()
}

/// Returns a hash of a node's tag name and of its first name without digits. It is equal for the
/// classes `post odd` and `post even`, and for the ids `post-1` and `post-2`.
fn kind_hash(base: &BaseFeatures<'_>, index: usize) -> u32 {
    let node = &base.outline.nodes[index];
    let mut hash = u32::from(node.element.index());
    let name = base.outline.names_of(node).split_ascii_whitespace().next().unwrap_or_default();
    split_class_words(name.as_bytes(), name.len(), |key, _| {
        hash = combine_hashes(hash, key as u32)
    });
    if name.is_empty() { base.nodes[index].markup_hash } else { hash }
}

/// Returns whether each of `count` blocks is in any of `ranges`, which are sorted by their starts.
pub(super) fn covered_blocks(ranges: &[Range<usize>], count: usize) -> Vec<bool> {
    let (mut covered, mut end) = (vec![false; count], 0);
    for range in ranges {
        let start = range.start.max(end);
        end = range.end.max(end);
        covered[start..end].fill(true);
    }
    covered
}
