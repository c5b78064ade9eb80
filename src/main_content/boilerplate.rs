//! Recognizes the blocks that are so clearly boilerplate that the first network need not score them.
//! Unlike an [exclusion](super::exclusions), such a block can still be kept to close a gap.

use super::{
    base_features::BaseFeatures, categories::Categories, hints::ClassHints,
    page_context::PageContext,
};

/// The size of about one sentence.
const SENTENCE_SIZE: f32 = 60.0;
/// The greatest size of a label such as "Reply with quote".
const MAX_ACTION_SIZE: f32 = 30.0;

impl PageContext<'_> {
    #[inline]
    pub(super) fn is_boilerplate(&self, index: usize) -> bool {
        self.is_menu_entry(index) || self.is_comment_on_article(index) || self.is_post_action(index)
    }

    /// Whether the block at `index` is a short line of a menu, a footer or the like. Nearly half of
    /// all blocks are, and they are practically never content.
    #[inline]
    fn is_menu_entry(&self, index: usize) -> bool {
        let BaseFeatures { outline, blocks, headline, .. } = self.base;
        let (block, headline) = (&outline.blocks[index], headline.unwrap_or(0));
        if blocks[index].stats.size >= SENTENCE_SIZE
            || outline.blocks_of(self.core_node).contains(&index)
        {
            return false;
        }
        block.categories.has(Categories::NAV | Categories::FOOTER) || {
            let relation = self.core_relations[block.owner as usize];
            let branch = outline.blocks_of(relation.branch_root);
            let margins = Categories::HEADER | Categories::ASIDE | Categories::HIDDEN;
            (index < headline || block.categories.has(margins) || relation.min_weight < -1.0)
                && !branch.contains(&headline)
                && self.mean_score(&branch) < 0.05
        }
    }

    /// Whether the block at `index` is a reader's comment outside the `article` that has most of
    /// the page's content.
    #[inline]
    fn is_comment_on_article(&self, index: usize) -> bool {
        let (block, nodes) = (&self.base.outline.blocks[index], &self.base.nodes);
        let common_ancestor = self.core_relations[block.owner as usize].common_ancestor;
        nodes[block.owner as usize].in_comment()
            && !nodes[common_ancestor as usize].in_comment()
            && !block.categories.has(Categories::ARTICLE)
            && self.averages.in_article > 0.7
    }

    /// Whether the block at `index` is a link or a button that posts repeat, such as "Reply".
    #[inline]
    fn is_post_action(&self, index: usize) -> bool {
        let (block, features) = (&self.base.outline.blocks[index], &self.base.blocks[index]);
        self.is_in_post[index]
            && (features.has_earlier_copy || features.has_later_copy)
            && (features.link_density > 0.8 || block.fraction(block.control_bytes) > 0.8)
            && features.stats.size < MAX_ACTION_SIZE
            && !self.base.nodes[block.start_node as usize].hints.has(ClassHints::AUTHOR)
    }
}
