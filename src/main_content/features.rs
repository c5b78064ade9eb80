//! The features of a text block that the first network scores.
//!
//! Training calls this same code, so retrain after any change. The strings only label the rows of
//! `model/weights.rs`.

use super::{
    base_features::BaseFeatures,
    categories::Categories,
    hints::ClassHints,
    math::{indicator, log2_1p},
    page_context::{GroupTotals, PageContext},
    text_stats::TextEnding,
};
use crate::util::strings::floor_char_boundary;

/// A feature's name and value.
pub(super) type Feature = (&'static str, f32);

/// A consumer of one block's features, which arrive in groups.
pub(super) trait FeatureSink {
    /// Receives the next group.
    fn add_group<const N: usize>(&mut self, group: &'static str, features: [Feature; N]);

    /// Receives the next group, which several blocks share. Within one page, blocks with the same
    /// `key` have the same `features` for this group, so a sink can cache its work.
    fn add_shared_group<const N: usize>(
        &mut self,
        group: &'static str,
        _key: u32,
        features: impl FnOnce() -> [Feature; N],
    ) {
        self.add_group(group, features());
    }
}

/// The number of shared groups of each network.
pub(super) const SHARED_GROUPS: usize = 7;

/// The blocks of a page, with the features that one network scores them by.
pub(super) trait FeatureSource {
    fn block_count(&self) -> usize;

    /// Returns the score of the block at `index`, if that is clear without the network.
    fn settled_score(&self, index: usize) -> Option<f32>;

    /// Sends all features of the block at `index` to `sink`.
    fn emit_features(&self, index: usize, sink: &mut impl FeatureSink);
}

impl FeatureSource for PageContext<'_> {
    fn block_count(&self) -> usize {
        self.prior_scores.len()
    }

    #[inline(always)]
    fn settled_score(&self, index: usize) -> Option<f32> {
        (!self.is_eligible(index) || self.is_boilerplate(index)).then_some(0.0)
    }

    #[inline(always)]
    fn emit_features(&self, index: usize, sink: &mut impl FeatureSink) {
        let base = self.base;
        let owner = base.outline.blocks[index].owner;
        let (categories, path_group) =
            (base.outline.nodes[owner as usize].categories, base.blocks[index].path_group);
        sink.add_group("text", text_features(base, index));
        sink.add_group("markup", markup_features(base, index));
        sink.add_shared_group("ancestor", categories.bits(), || ancestor_features(categories));
        sink.add_group("class", class_features(self, index));
        sink.add_group("position", position_features(self, index));
        sink.add_group("headline", headline_features(self, index));
        sink.add_shared_group("path group", path_group, || {
            path_group_features(self.path_groups[path_group as usize], self.total_content)
        });
        let branch = ("branch", self.core_relations[owner as usize].branch_root);
        let [first, second, third] = base.containers(index);
        for (group, node) in [first, second, third, branch] {
            sink.add_shared_group(
                group,
                node,
                #[inline(always)]
                || container_features(self, node),
            );
        }
        sink.add_shared_group("page", 0, || page_features(self));
    }
}

/// Features of the block's characters.
#[inline(always)]
pub(super) fn text_features(base: &BaseFeatures<'_>, index: usize) -> [Feature; 14] {
    let features = &base.blocks[index];
    let stats = features.stats;
    [
        ("size", log2_1p(stats.size)),
        ("digits", stats.digits.min(0.4)),
        ("uppercase", stats.uppercase.min(0.4)),
        ("punctuation", stats.punctuation.min(0.1)),
        ("separators", stats.separators.min(0.1)),
        ("copyright", indicator(stats.has_copyright)),
        ("currency", indicator(stats.has_currency)),
        ("ends a sentence", indicator(stats.ending == TextEnding::Sentence)),
        ("ends in a colon", indicator(stats.ending == TextEnding::Colon)),
        ("ends in an ellipsis", indicator(stats.ending == TextEnding::Ellipsis)),
        ("title overlap", features.title_overlap),
        ("description overlap", features.description_overlap),
        ("has earlier copy", indicator(features.has_earlier_copy)),
        ("has later copy", indicator(features.has_later_copy)),
    ]
}

/// Features of the inline elements in the block.
#[inline(always)]
pub(super) fn markup_features(base: &BaseFeatures<'_>, index: usize) -> [Feature; 12] {
    let outline = base.outline;
    let block = &outline.blocks[index];
    let (links, images) = outline.blocks[..index].last().map_or((0, 0), |it| (it.links, it.images));
    [
        ("link density", base.blocks[index].link_density),
        ("links", log2_1p(block.links.wrapping_sub(links).min(15) as f32)),
        (
            "starts linked",
            indicator(outline.nodes[block.start_node as usize].categories.has(Categories::LINK)),
        ),
        ("labelled link", indicator(is_labelled_link(base, index))),
        ("fragment link", indicator(block.categories.has(Categories::FRAGMENT_LINK))),
        ("bold", block.fraction(block.bold_bytes)),
        ("italic", block.fraction(block.italic_bytes)),
        ("controls", block.fraction(block.control_bytes)),
        ("time", indicator(block.categories.has(Categories::TIME))),
        ("code", indicator(block.categories.has(Categories::CODE))),
        ("after an image", indicator(block.images != images)),
        ("shares its owner", indicator(outline.blocks_of(block.owner).len() > 1)),
    ]
}

/// Whether the block is a short label with a colon and then a link, as in "Read more: Loans are up".
#[inline]
fn is_labelled_link(base: &BaseFeatures<'_>, index: usize) -> bool {
    const MAX_LABEL_LENGTH: usize = 40;
    base.blocks[index].link_density > 0.5 && {
        let text = base.outline.text_of(&base.outline.blocks[index]);
        let unlinked = text.len().saturating_sub(base.outline.blocks[index].link_bytes as usize);
        (4..=MAX_LABEL_LENGTH).contains(&unlinked)
            && text[..floor_char_boundary(text, unlinked + 2)].contains([':', '：'])
    }
}

/// Features of the block's ancestors.
#[inline(always)]
pub(super) fn ancestor_features(categories: Categories) -> [Feature; 17] {
    [
        ("hidden", indicator(categories.has(Categories::HIDDEN))),
        ("nav", indicator(categories.has(Categories::NAV))),
        ("header", indicator(categories.has(Categories::HEADER))),
        ("footer", indicator(categories.has(Categories::FOOTER))),
        ("aside", indicator(categories.has(Categories::ASIDE))),
        ("main", indicator(categories.has(Categories::MAIN))),
        ("article", indicator(categories.has(Categories::ARTICLE))),
        ("form", indicator(categories.has(Categories::FORM))),
        ("list", indicator(categories.has(Categories::LIST))),
        ("table", indicator(categories.has(Categories::TABLE))),
        ("figure", indicator(categories.has(Categories::FIGURE))),
        ("quote", indicator(categories.has(Categories::QUOTE))),
        ("h1", indicator(categories.has(Categories::H1))),
        ("heading", indicator(categories.has(Categories::HEADING))),
        ("paragraph", indicator(categories.has(Categories::PARAGRAPH))),
        ("item", indicator(categories.has(Categories::ITEM))),
        ("row", indicator(categories.has(Categories::ROW))),
    ]
}

/// Features of the class words of the block's ancestors.
#[inline(always)]
pub(super) fn class_features(context: &PageContext<'_>, index: usize) -> [Feature; 13] {
    let BaseFeatures { outline, nodes, .. } = context.base;
    let block = &outline.blocks[index];
    let (owner, relation) =
        (&nodes[block.owner as usize], context.core_relations[block.owner as usize]);
    let (start_node, common_ancestor) =
        (&nodes[block.start_node as usize], &nodes[relation.common_ancestor as usize]);
    [
        ("comment", indicator(owner.in_comment())),
        ("comment outside core", indicator(owner.in_comment() && !common_ancestor.in_comment())),
        ("caption", indicator(owner.hints.has(ClassHints::CAPTION))),
        ("author", indicator(start_node.hints.has(ClassHints::AUTHOR))),
        ("callout", indicator(owner.hints.has(ClassHints::CALLOUT))),
        ("price", indicator(start_node.hints.has(ClassHints::PRICE))),
        ("post", indicator(context.is_in_post[index])),
        ("single-block weight", owner.single_block_weight.clamp(-4.0, 4.0)),
        (
            "start node weight",
            (start_node.single_block_weight - owner.single_block_weight).clamp(-4.0, 4.0),
        ),
        ("multi-block weight", owner.multi_block_weight.clamp(-6.0, 6.0)),
        (
            "weight over average",
            (owner.multi_block_weight - context.averages.class_weight).clamp(-6.0, 6.0),
        ),
        (
            "branch weight",
            (owner.multi_block_weight - common_ancestor.multi_block_weight).clamp(-6.0, 6.0),
        ),
        ("min weight", relation.min_weight.max(-5.0)),
    ]
}

/// Features of the block's position relative to the bulk of the content.
#[inline(always)]
fn position_features(context: &PageContext<'_>, index: usize) -> [Feature; 9] {
    let BaseFeatures { outline, nodes, size, .. } = context.base;
    let (owner, best) = (outline.blocks[index].owner, outline.blocks_of(context.best_node));
    let depth = |node: u32| nodes[node as usize].depth;
    let common_ancestor = context.core_relations[owner as usize].common_ancestor;
    [
        ("score", context.prior_scores[index]),
        ("in best", indicator(best.contains(&index))),
        ("before best", log2_1p(size.sum(&(index.min(best.start)..best.start)))),
        ("after best", log2_1p(size.sum(&(best.end..index.max(best.end))))),
        ("in core", indicator(outline.blocks_of(context.core_node).contains(&index))),
        ("above core", log2_1p(depth(context.core_node).abs_diff(depth(common_ancestor)) as f32)),
        ("below common ancestor", log2_1p(depth(owner).abs_diff(depth(common_ancestor)) as f32)),
        ("content before", context.content_share(&(0..index))),
        ("content after", context.content_share(&(index + 1..context.prior_scores.len()))),
    ]
}

/// Features of the block's position relative to the headline and the lead. These find a short
/// article on a page that has more text elsewhere.
#[inline(always)]
fn headline_features(context: &PageContext<'_>, index: usize) -> [Feature; 8] {
    let BaseFeatures { outline, blocks, nodes, comment_size, headline, lead, .. } = context.base;
    let (top, owner) = (headline.unwrap_or(0), outline.blocks[index].owner as usize);
    let since = top.min(index)..index;
    let shared = outline.blocks_of(context.core_relations[owner].headline_ancestor);
    let article = outline.blocks_of(nodes[owner].article);
    [
        ("is headline", indicator(*headline == Some(index))),
        ("before headline", indicator(index < top)),
        ("content since", log2_1p(context.content.sum(&since) / 50.0)),
        ("boilerplate since", log2_1p(context.boilerplate_size(&since) / 50.0)),
        ("comments since", log2_1p(comment_size.sum(&since) / 50.0)),
        ("common ancestor score", context.mean_score(&shared)),
        ("other article", indicator(!article.contains(&top))),
        (
            "in lead's path group",
            indicator(lead.is_some_and(|lead| blocks[lead].path_group == blocks[index].path_group)),
        ),
    ]
}

/// Features of all the blocks in the same path group.
#[inline(always)]
fn path_group_features(totals: GroupTotals, total_content: f32) -> [Feature; 4] {
    [
        ("blocks", log2_1p(totals.count)),
        ("score", totals.content / (totals.size + 1.0)),
        ("share", totals.content / total_content),
        ("block size", log2_1p(totals.size / totals.count)),
    ]
}

/// Features of the ancestor at `index`.
#[inline(always)]
fn container_features(context: &PageContext<'_>, index: u32) -> [Feature; 10] {
    let base = context.base;
    let (node, blocks) = (&base.outline.nodes[index as usize], base.outline.blocks_of(index));
    let (size, count) = (base.size.sum(&blocks) + 1.0, blocks.len() as f32 + 1.0);
    [
        ("score", context.mean_score(&blocks)),
        ("share", context.content_share(&blocks)),
        ("link density", base.link_density(&blocks)),
        ("repeated", base.repeated_size.sum(&blocks) / size),
        ("block size", log2_1p(size / count)),
        ("path group size", log2_1p(base.nodes[index as usize].group_size as f32)),
        ("images", (node.images as f32 / count).min(1.0)),
        ("form fields", (node.form_fields as f32 / count).min(1.0)),
        ("has headline", indicator(blocks.contains(&base.headline.unwrap_or(0)))),
        ("first block link density", base.blocks[blocks.start].link_density),
    ]
}

/// Features of the whole page.
#[inline(always)]
fn page_features(context: &PageContext<'_>) -> [Feature; 13] {
    let PageContext { base, averages, .. } = context;
    [
        ("best's share", context.content_share(&base.outline.blocks_of(context.best_node))),
        ("content", log2_1p(context.total_content)),
        ("score", context.mean_score(&(0..base.blocks.len()))),
        ("comments", averages.in_comments),
        ("posts", averages.in_posts),
        (
            "before posts",
            context.posts.first().map_or(1.0, |it| context.content_share(&(0..it.start))),
        ),
        ("main", averages.in_main),
        ("article", averages.in_article),
        ("paragraphs", averages.in_paragraphs),
        ("link density", averages.link_density),
        ("top group share", averages.top_group_share),
        ("has headline", indicator(base.headline.is_some())),
        ("has lead", indicator(base.lead.is_some())),
    ]
}
