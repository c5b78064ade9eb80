//! Describes each block relative to the rest of its page.
//!
//! A [*block*](super::outline::TextBlock) is about one paragraph of text, and its *size* is its
//! length in characters. A [*node*](super::outline::ElementNode) is an element in which a block
//! starts. Blocks and nodes are identified by their index in the outline.
//!
//! A simple formula first gives each block a *prior score* from 0 to 1. The block's *content* is
//! its size times that score, and the rest of its size is *boilerplate*. The statistics here show
//! where in the page the content is concentrated.

use std::ops::Range;

use super::{
    base_features::BaseFeatures,
    categories::Categories,
    exclusions::excluded_blocks,
    math::{PrefixSums, indicator, sigmoid},
    outline::to_usize_range,
    structure,
};

/// The prior scores of one page, and the statistics derived from them.
#[derive(Debug)]
pub(super) struct PageContext<'a> {
    pub(super) base: &'a BaseFeatures<'a>,
    /// Whether each block is one that is never main content.
    excluded: Vec<bool>,
    /// The prior score of each block.
    pub(super) prior_scores: Vec<f32>,
    /// Prefix sums of the blocks' content.
    pub(super) content: PrefixSums,
    /// The content of the whole page, plus 1 so that it can be divided by.
    pub(super) total_content: f32,
    /// The node with the highest gain, which is its content minus a fixed fraction of its size. The
    /// fraction is larger on a page with more content for its size.
    pub(super) best_node: u32,
    /// The *core*: the innermost node with several blocks that has more than 55% of the page's
    /// content, or else the document.
    pub(super) core_node: u32,
    /// One entry for each node.
    pub(super) core_relations: Vec<CoreRelation>,
    /// The totals of each path group, at the index of the group's first block.
    pub(super) path_groups: Vec<GroupTotals>,
    pub(super) averages: ContentAverages,
    /// The blocks of each [unit](structure::units).
    pub(super) units: Vec<Range<usize>>,
    /// The end of each block's [section](structure::section_ends).
    pub(super) section_ends: Vec<u32>,
    /// The blocks of each [post](structure::posts).
    pub(super) posts: Vec<Range<usize>>,
    /// Whether each block is in a post.
    pub(super) is_in_post: Vec<bool>,
}

/// How a node is related to the core node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CoreRelation {
    /// The innermost ancestor that contains the core, or the node itself if it does.
    pub(super) common_ancestor: u32,
    /// The child of the common ancestor on the way to this node, or the node itself if it contains
    /// the core.
    pub(super) branch_root: u32,
    /// The lowest class weight below the common ancestor on the way to this node, or 0 if none is
    /// negative. A *class weight* is the learned evidence of an element's class and id, and is
    /// negative for words such as `sidebar`.
    pub(super) min_weight: f32,
    /// The innermost node that contains both this node and the page's headline. If no headline was
    /// found, the first block stands in for it.
    pub(super) headline_ancestor: u32,
}

/// The number of blocks in a path group, their total size and their total content. A *path group*
/// is a set of blocks with the same ancestor tag names and the same nearest class words, which
/// probably look alike.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GroupTotals {
    pub(super) count: f32,
    pub(super) size: f32,
    pub(super) content: f32,
}

/// Averages over the page's blocks, weighted by their content.
#[derive(Debug, Default)]
pub(super) struct ContentAverages {
    /// The summed class weights of the elements with several blocks around a block.
    pub(super) class_weight: f32,
    /// The fraction of a block's text that is in links.
    pub(super) link_density: f32,
    /// The share of the content that is in readers' comments.
    pub(super) in_comments: f32,
    /// The share that is in posts.
    pub(super) in_posts: f32,
    /// The share that is in the page's `main` landmark.
    pub(super) in_main: f32,
    /// The share that is in an `article`.
    pub(super) in_article: f32,
    /// The share that is in a paragraph.
    pub(super) in_paragraphs: f32,
    /// The share that is in the path group with the most content.
    pub(super) top_group_share: f32,
}

impl<'a> PageContext<'a> {
    pub(super) fn new(base: &'a BaseFeatures<'a>) -> Self {
        let excluded = excluded_blocks(base);
        let scores = prior_scores(base, &excluded);
        let content =
            PrefixSums::new(scores.len(), |index| base.blocks[index].stats.size * scores[index]);
        let total_content = content.sum(&(0..scores.len())) + 1.0;
        let (best_node, core_node) = best_and_core_nodes(base, &content, total_content);
        let path_groups = path_group_totals(base, &scores);
        let posts = structure::posts(base, &content);
        let is_in_post = structure::covered_blocks(&posts, scores.len());
        Self {
            base,
            excluded,
            content,
            total_content,
            best_node,
            core_node,
            core_relations: core_relations(base, core_node),
            averages: content_averages(base, &scores, &path_groups, &is_in_post, total_content),
            prior_scores: scores,
            path_groups,
            units: structure::units(base),
            section_ends: structure::section_ends(base),
            posts,
            is_in_post,
        }
    }

    /// Whether the block at `index` can be kept, because it is neither blank nor excluded.
    #[inline]
    pub(super) fn is_eligible(&self, index: usize) -> bool {
        self.base.blocks[index].stats.size > 0.0 && !self.excluded[index]
    }

    /// Returns the mean prior score of `blocks`, weighted by size. Adding 1 to the size avoids a
    /// division by zero.
    #[inline]
    pub(super) fn mean_score(&self, blocks: &Range<usize>) -> f32 {
        self.content.sum(blocks) / (self.base.size.sum(blocks) + 1.0)
    }

    /// Returns the share of the page's content that is in `blocks`.
    pub(super) fn content_share(&self, blocks: &Range<usize>) -> f32 {
        self.content.sum(blocks) / self.total_content
    }

    /// Returns the size of `blocks` minus their content.
    pub(super) fn boilerplate_size(&self, blocks: &Range<usize>) -> f32 {
        (self.base.size.sum(blocks) - self.content.sum(blocks)).max(0.0)
    }
}

/// Returns a rough score for each block. It is high for long text with few links and positive class
/// weights.
fn prior_scores(base: &BaseFeatures<'_>, excluded: &[bool]) -> Vec<f32> {
    let boilerplate = Categories::NAV
        | Categories::FOOTER
        | Categories::ASIDE
        | Categories::HIDDEN
        | Categories::CONTROL;
    let blocks = base.outline.blocks.iter().zip(&base.blocks);
    (blocks.zip(excluded))
        .map(|((block, features), &is_excluded)| {
            let (node, size) = (&base.nodes[block.owner as usize], features.stats.size);
            let is_boilerplate = block.categories.has(boilerplate) || node.in_comment();
            let logit = 1.0 + node.single_block_weight + node.multi_block_weight
                - 3.0 * indicator(is_boilerplate);
            indicator(!is_excluded) * (1.0 - features.link_density) * size / (size + 60.0)
                * sigmoid(logit)
        })
        .collect()
}

fn best_and_core_nodes(
    base: &BaseFeatures<'_>,
    content: &PrefixSums,
    total_content: f32,
) -> (u32, u32) {
    let threshold = 0.15 + 0.4 * total_content / (base.size.sum(&(0..base.blocks.len())) + 1.0);
    let (mut best, mut max_gain, mut core) = (0, f32::MIN, 0);
    for (index, node) in base.outline.nodes.iter().enumerate() {
        let blocks = to_usize_range(&node.blocks);
        let own_content = content.sum(&blocks);
        // The gain is never more than the content, and few nodes have much of that.
        if own_content > max_gain {
            let gain = own_content - threshold * base.size.sum(&blocks);
            if gain > max_gain {
                (best, max_gain) = (index as u32, gain);
            }
        }
        if own_content > 0.55 * total_content && node.block_count() > 1 {
            core = index as u32;
        }
    }
    (best, core)
}

fn core_relations(base: &BaseFeatures<'_>, core: u32) -> Vec<CoreRelation> {
    let (nodes, headline) = (&base.outline.nodes, base.headline.unwrap_or(0) as u32);
    let core = &nodes[core as usize].blocks;
    let mut relations = vec![CoreRelation::default(); nodes.len()];
    for (index, (node, features)) in nodes.iter().zip(&base.nodes).enumerate().skip(1) {
        let (own, mut relation) = (index as u32, relations[node.parent as usize]);
        if node.blocks.contains(&headline) {
            relation.headline_ancestor = own;
        }
        if node.blocks.start <= core.start && core.end <= node.blocks.end {
            (relation.common_ancestor, relation.branch_root, relation.min_weight) = (own, own, 0.0);
        } else {
            if relation.branch_root == relation.common_ancestor {
                relation.branch_root = own;
            }
            if features.class_weight < relation.min_weight {
                relation.min_weight = features.class_weight;
            }
        }
        relations[index] = relation;
    }
    relations
}

fn path_group_totals(base: &BaseFeatures<'_>, scores: &[f32]) -> Vec<GroupTotals> {
    let mut path_groups = vec![GroupTotals::default(); scores.len()];
    for (features, score) in base.blocks.iter().zip(scores) {
        let totals = &mut path_groups[features.path_group as usize];
        totals.count += 1.0;
        totals.size += features.stats.size;
        totals.content += features.stats.size * score;
    }
    path_groups
}

fn content_averages(
    base: &BaseFeatures<'_>,
    scores: &[f32],
    path_groups: &[GroupTotals],
    is_in_post: &[bool],
    total_content: f32,
) -> ContentAverages {
    let top_group_share =
        path_groups.iter().map(|totals| totals.content).fold(0.0, f32::max) / total_content;
    let mut averages = ContentAverages { top_group_share, ..ContentAverages::default() };
    for (index, (block, features)) in base.outline.blocks.iter().zip(&base.blocks).enumerate() {
        let node = &base.nodes[block.owner as usize];
        let share = features.stats.size * scores[index] / total_content;
        averages.class_weight += share * node.multi_block_weight;
        averages.link_density += share * features.link_density;
        averages.in_comments += share * indicator(node.in_comment());
        averages.in_posts += share * indicator(is_in_post[index]);
        averages.in_main += share * indicator(block.categories.has(Categories::MAIN));
        averages.in_article += share * indicator(block.categories.has(Categories::ARTICLE));
        averages.in_paragraphs += share * indicator(block.categories.has(Categories::PARAGRAPH));
    }
    averages
}
