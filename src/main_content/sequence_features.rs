//! The features of a text block that the second network scores. Most of them describe the first
//! network's scores around the block.
//!
//! Training calls this same code, so retrain after any change.

use std::ops::Range;

use super::{
    features::{
        Feature, FeatureSink, FeatureSource, ancestor_features, class_features, markup_features,
        text_features,
    },
    math::{indicator, log2_1p},
    outline::to_usize_range,
    sequence::{ScoredPage, Surroundings},
};
use crate::html::element::Element;

/// A block with a lower score is reconsidered only if it is in a short gap.
const MIN_SCORE: f32 = 0.02;
/// A block with a higher score is not reconsidered.
const MAX_SCORE: f32 = 0.98;
/// The most blocks in a short gap.
const MAX_GAP: usize = 24;
/// The most blocks of a section that its heading's features cover.
const MAX_SECTION: usize = 30;

impl FeatureSource for ScoredPage<'_> {
    fn block_count(&self) -> usize {
        self.scores.len()
    }

    #[inline(always)]
    fn settled_score(&self, index: usize) -> Option<f32> {
        let score = self.scores[index];
        // The first network is better at finding where the text starts and ends.
        let is_in_doubt = self.span.contains(&index)
            && score <= MAX_SCORE
            && (score >= MIN_SCORE || self.likely[index] || self.gap(index).len() <= MAX_GAP)
            && self.context.is_eligible(index);
        (!is_in_doubt).then_some(score)
    }

    #[inline(always)]
    fn emit_features(&self, index: usize, sink: &mut impl FeatureSink) {
        let base = self.context.base;
        let owner = base.outline.blocks[index].owner;
        let categories = base.outline.nodes[owner as usize].categories;
        let (path_group, unit) = (base.blocks[index].path_group, &self.surroundings[index].unit);
        sink.add_group("text", text_features(base, index));
        sink.add_group("markup", markup_features(base, index));
        sink.add_shared_group("ancestor", categories.bits(), || ancestor_features(categories));
        sink.add_group("class", class_features(self.context, index));
        sink.add_group("scores", score_features(self, index));
        sink.add_group("gap", gap_features(self, index));
        let root = self.unlikely_roots[owner as usize];
        sink.add_group("branch", branch_features(self, root));
        sink.add_group("section", section_features(self, index));
        sink.add_shared_group("unit", unit.end, || range_features(self, &to_usize_range(unit)));
        sink.add_shared_group("path group", path_group, || path_group_features(self, path_group));
        for (group, node) in base.containers(index) {
            sink.add_shared_group(
                group,
                node,
                #[inline(always)]
                || range_features(self, &base.outline.blocks_of(node)),
            );
        }
        sink.add_shared_group("page", 0, || page_features(self));
    }
}

/// The scores of the block and of its neighbours.
#[inline(always)]
fn score_features(page: &ScoredPage<'_>, index: usize) -> [Feature; 10] {
    let (score, count) = (page.scores[index], page.scores.len());
    let above = |distance: usize| index.saturating_sub(distance)..index;
    let below = |distance: usize| index + 1..count.min(index + 1 + distance);
    [
        ("own", score),
        ("log odds", log2_1p(500.0 * score) - log2_1p(500.0 * (1.0 - score))),
        ("1 up", page.block_score(&above(1))),
        ("1 down", page.block_score(&below(1))),
        ("3 up", page.text_score(&above(3))),
        ("3 down", page.text_score(&below(3))),
        ("10 up", page.text_score(&above(10))),
        ("10 down", page.text_score(&below(10))),
        ("content before", page.content_share(&above(count))),
        ("content after", page.content_share(&below(count))),
    ]
}

/// Features of the gap that dropping the block would leave.
#[inline(always)]
fn gap_features(page: &ScoredPage<'_>, index: usize) -> [Feature; 10] {
    let (base, gap) = (page.context.base, page.gap(index));
    let Surroundings { above, below, .. } = page.surroundings[index];
    let nearness =
        |other: Option<u32>| other.map_or(0.0, |it| 1.0 / index.abs_diff(it as usize) as f32);
    let parent = base.outline.blocks_of(base.containers(index)[0].1);
    let is_sibling = |other: Option<u32>| other.is_some_and(|it| parent.contains(&(it as usize)));
    let path_group = |other: Option<u32>| other.map(|it| base.blocks[it as usize].path_group);
    let is_inside = above.is_some() && below.is_some();
    [
        ("inside", indicator(is_inside)),
        ("likely up", nearness(above)),
        ("likely down", nearness(below)),
        ("shortness", indicator(is_inside) / gap.len() as f32),
        ("size", log2_1p(base.size.sum(&gap))),
        ("link density", base.link_density(&gap)),
        ("score", page.block_score(&gap)),
        ("inside one path group", indicator(is_inside && path_group(above) == path_group(below))),
        ("likely sibling up", indicator(is_sibling(above))),
        ("likely sibling down", indicator(is_sibling(below))),
    ]
}

/// Features of the outermost ancestor without a likely block, which is the node at `root`. An
/// editor's text is in plain paragraphs and lists, and what a site inserts there is in a named box.
#[inline(always)]
fn branch_features(page: &ScoredPage<'_>, root: u32) -> [Feature; 11] {
    let base = page.context.base;
    let (node, features) = (&base.outline.nodes[root as usize], &base.nodes[root as usize]);
    let (blocks, around) = (base.outline.blocks_of(root), base.outline.blocks_of(node.parent));
    let is_box = matches!(node.element, Element::DIV | Element::OTHER);
    [
        ("blocks", log2_1p(blocks.len() as f32)),
        ("size", log2_1p(base.size.sum(&blocks))),
        ("link density", base.link_density(&blocks)),
        ("box", indicator(is_box)),
        ("named", indicator(!node.names.is_empty())),
        ("class weight", features.class_weight.clamp(-3.0, 3.0)),
        ("images", indicator(node.images > 0)),
        ("form fields", indicator(node.form_fields > 0)),
        ("path group size", log2_1p(features.group_size as f32)),
        ("parent's share", page.content_share(&around)),
        ("parent's score", page.text_score(&around)),
    ]
}

/// Features of the section that the block heads, and of the one that it is in.
#[inline(always)]
fn section_features(page: &ScoredPage<'_>, index: usize) -> [Feature; 4] {
    let context = page.context;
    let section = |heading: usize| {
        heading + 1..(context.section_ends[heading] as usize).min(heading + MAX_SECTION)
    };
    let heading = page.surroundings[index].heading as usize;
    [
        ("own score", page.text_score(&section(index))),
        ("own blocks", log2_1p(section(index).len() as f32)),
        ("heading's score", if heading == index { 0.0 } else { page.scores[heading] }),
        ("enclosing score", page.text_score(&section(heading))),
    ]
}

/// Features of a unit or an ancestor that has these `blocks`.
#[inline(always)]
fn range_features(page: &ScoredPage<'_>, blocks: &Range<usize>) -> [Feature; 3] {
    [
        ("text score", page.text_score(blocks)),
        ("block score", page.block_score(blocks)),
        ("blocks", log2_1p(blocks.len() as f32)),
    ]
}

/// Features of all the blocks in the same path group.
#[inline(always)]
fn path_group_features(page: &ScoredPage<'_>, group: u32) -> [Feature; 4] {
    let (totals, scores) =
        (page.context.path_groups[group as usize], page.path_groups[group as usize]);
    [
        ("text score", scores.content / (totals.size + 1.0)),
        ("block score", scores.sum / totals.count),
        ("max score", scores.max),
        ("blocks", log2_1p(totals.count)),
    ]
}

/// Features of the whole page.
#[inline(always)]
fn page_features(page: &ScoredPage<'_>) -> [Feature; 9] {
    let averages = &page.context.averages;
    [
        ("content", log2_1p(page.total_content)),
        ("blocks", log2_1p(page.block_score(&page.span) * page.span.len() as f32)),
        ("text score", page.text_score(&page.span)),
        ("block score", page.block_score(&page.span)),
        ("certainty", page.certainty),
        ("top group share", page.top_group_share),
        ("posts", averages.in_posts),
        ("article", averages.in_article),
        ("paragraphs", averages.in_paragraphs),
    ]
}
