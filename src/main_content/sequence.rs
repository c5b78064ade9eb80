//! Sums the first network's scores over the structures of the page, for the second network.
//!
//! Here a block's *content* is its size times its score from the first network. A block is *likely*
//! if that score reaches the threshold, and a *gap* is a run of blocks between two likely ones.

use std::{hint::select_unpredictable, ops::Range};

use super::{
    categories::Categories,
    math::PrefixSums,
    outline::to_usize_range,
    page_context::PageContext,
    selection::{self, Favor},
};

/// A page with the first network's scores.
#[derive(Debug)]
pub(super) struct ScoredPage<'a> {
    pub(super) context: &'a PageContext<'a>,
    pub(super) scores: &'a [f32],
    pub(super) content: PrefixSums,
    score_sums: PrefixSums,
    /// The content of the whole page, plus 1 so that it can be divided by.
    pub(super) total_content: f32,
    /// The mean score of the content. It is low if the first network is unsure of the page.
    pub(super) certainty: f32,
    /// The share of the content that is in the path group with the most.
    pub(super) top_group_share: f32,
    pub(super) likely: Vec<bool>,
    /// The blocks from the first likely one to the last.
    pub(super) span: Range<usize>,
    /// One entry for each block.
    pub(super) surroundings: Vec<Surroundings>,
    /// The totals of each path group, at the index of the group's first block.
    pub(super) path_groups: Vec<GroupScores>,
    /// For each node, its outermost ancestor without a likely block, or else the node itself.
    pub(super) unlikely_roots: Vec<u32>,
}

/// The structures around one block.
#[derive(Clone, Debug, Default)]
pub(super) struct Surroundings {
    /// The nearest likely block above, and the nearest below.
    pub(super) above: Option<u32>,
    pub(super) below: Option<u32>,
    /// The nearest heading above, or else the block itself.
    pub(super) heading: u32,
    /// The blocks of its unit, if it is in one.
    pub(super) unit: Range<u32>,
}

/// The scores of the blocks in a path group.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GroupScores {
    pub(super) content: f32,
    pub(super) sum: f32,
    pub(super) max: f32,
}

impl<'a> ScoredPage<'a> {
    pub(super) fn new(context: &'a PageContext<'a>, scores: &'a [f32]) -> Self {
        let (blocks, count) = (&context.base.blocks, scores.len());
        let content_of = |index: usize| blocks[index].stats.size * scores[index];
        let content = PrefixSums::new(count, content_of);
        let total_content = content.sum(&(0..count)) + 1.0;
        let mut path_groups = vec![GroupScores::default(); count];
        let (mut certainty, mut top_group) = (0.0, 0.0_f32);
        for (index, &score) in scores.iter().enumerate() {
            let group = &mut path_groups[blocks[index].path_group as usize];
            group.content += content_of(index);
            group.sum += score;
            group.max = group.max.max(score);
            top_group = top_group.max(group.content);
            certainty += score * content_of(index) / total_content;
        }
        let likely = selection::above_threshold(context, scores, Favor::Balanced);
        let surroundings = surroundings(context, &likely);
        Self {
            context,
            scores,
            content,
            score_sums: PrefixSums::new(count, |index| scores[index]),
            total_content,
            certainty,
            top_group_share: top_group / total_content,
            span: selection::span(&likely),
            unlikely_roots: unlikely_roots(context, &likely),
            likely,
            surroundings,
            path_groups,
        }
    }

    /// Returns the mean score of `blocks`, weighted by size.
    #[inline]
    pub(super) fn text_score(&self, blocks: &Range<usize>) -> f32 {
        self.content.sum(blocks) / (self.context.base.size.sum(blocks) + 1.0)
    }

    /// Returns the mean score of `blocks`, in which a short block counts as much as a long one.
    #[inline]
    pub(super) fn block_score(&self, blocks: &Range<usize>) -> f32 {
        self.score_sums.sum(blocks) / blocks.len().max(1) as f32
    }

    /// Returns the share of the page's content that is in `blocks`.
    pub(super) fn content_share(&self, blocks: &Range<usize>) -> f32 {
        self.content.sum(blocks) / self.total_content
    }

    /// Returns the blocks between the likely ones around the block at `index`. On a side that has
    /// no likely block, the range ends at the block itself.
    pub(super) fn gap(&self, index: usize) -> Range<usize> {
        let Surroundings { above, below, .. } = self.surroundings[index];
        above.map_or(index, |it| it as usize + 1)..below.map_or(index + 1, |it| it as usize)
    }
}

fn surroundings(context: &PageContext<'_>, likely: &[bool]) -> Vec<Surroundings> {
    let mut all = vec![Surroundings::default(); likely.len()];
    let (mut above, mut below, mut heading) = (None, None, None);
    for (index, (own, block)) in all.iter_mut().zip(&context.base.outline.blocks).enumerate() {
        (own.above, own.heading) = (above, heading.unwrap_or(index as u32));
        above = likely[index].then_some(index as u32).or(above);
        heading = block.categories.has(Categories::HEADING).then_some(index as u32).or(heading);
    }
    for (index, own) in all.iter_mut().enumerate().rev() {
        own.below = below;
        below = likely[index].then_some(index as u32).or(below);
    }
    for unit in &context.units {
        all[unit.clone()].iter_mut().for_each(|own| own.unit = unit.start as u32..unit.end as u32);
    }
    all
}

fn unlikely_roots(context: &PageContext<'_>, likely: &[bool]) -> Vec<u32> {
    let mut likely_before = vec![0; likely.len() + 1];
    for (index, &is_likely) in likely.iter().enumerate() {
        likely_before[index + 1] = likely_before[index] + u32::from(is_likely);
    }
    let nodes = &context.base.outline.nodes;
    let mut roots = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().skip(1) {
        let parent = node.parent as usize;
        let Range { start, end } = to_usize_range(&nodes[parent].blocks);
        let is_unlikely = likely_before[start] == likely_before[end];
        roots[index] = select_unpredictable(is_unlikely, roots[parent], index as u32);
    }
    roots
}
