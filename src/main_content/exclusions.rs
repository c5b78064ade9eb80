//! Finds the text that is never main content: consent notices and the labels of adverts.

use std::cell::OnceCell;

use memchr::memmem;

use super::{
    base_features::BaseFeatures,
    categories::Categories,
    hints::ClassHints,
    outline::{ElementNode, to_usize_range},
};
use crate::html::element::Element;

/// What a page writes on a line of its own above an advert. Only ASCII case is ignored.
const ADVERT_LABELS: &[&str] = &[
    "advertisement",
    "advertentie",
    "anzeige",
    "iklan",
    "pubblicità",
    "publicidad",
    "publicidade",
    "publicité",
    "reklama",
    "werbung",
    "Реклама",
    "广告",
    "廣告",
    "広告",
    "광고",
];
/// The greatest size of a block with such a label.
const MAX_LABEL_SIZE: f32 = 18.0;
/// The most blocks in a notice that has no class word for consent.
const MAX_UNNAMED_NOTICE_BLOCKS: usize = 60;
/// Such a notice mentions cookies at least once in this many blocks.
const BLOCKS_PER_MENTION: usize = 16;

/// Returns whether each block is excluded from the main content.
pub(super) fn excluded_blocks(base: &BaseFeatures<'_>) -> Vec<bool> {
    let mut excluded = Vec::from_iter((0..base.blocks.len()).map(|it| is_advert_label(base, it)));
    // A recipe or a policy has the same words as a notice.
    let title = base.outline.title.to_ascii_lowercase();
    if ["cookie", "consent", "gdpr"].iter().any(|word| title.contains(word)) {
        return excluded;
    }
    let (mut end, mentions) = (0, OnceCell::new());
    for (node, features) in base.outline.nodes.iter().zip(&base.nodes).skip(1) {
        let is_notice = if features.own_hints.has(ClassHints::CONSENT) {
            !matches!(node.element, Element::MAIN | Element::ARTICLE)
        } else {
            node.form_fields > 0 && is_unnamed_notice(base, node, &mentions)
        };
        let blocks = to_usize_range(&node.blocks);
        if is_notice && blocks.start >= end && !base.headline.is_some_and(|it| blocks.contains(&it))
        {
            end = blocks.end;
            excluded[blocks].fill(true);
        }
    }
    excluded
}

fn is_advert_label(base: &BaseFeatures<'_>, index: usize) -> bool {
    let block = &base.outline.blocks[index];
    let other = Categories::HEADING | Categories::ITEM | Categories::ROW | Categories::LINK;
    base.blocks[index].stats.size <= MAX_LABEL_SIZE && !block.categories.has(other) && {
        let text = base.outline.text_of(block).trim_matches(['-', ' ', ':']);
        ADVERT_LABELS.iter().any(|label| text.eq_ignore_ascii_case(label))
    }
}

/// Whether `node` is a box apart from the article that mentions cookies and ends with a button.
/// `mentions` caches the offset of each mention in the page's text.
fn is_unnamed_notice(
    base: &BaseFeatures<'_>,
    node: &ElementNode,
    mentions: &OnceCell<Vec<usize>>,
) -> bool {
    let (outline, range) = (base.outline, to_usize_range(&node.blocks));
    let [first, .., last] = &outline.blocks[range.clone()] else { return false };
    let is_apart = !node.categories.has(Categories::MAIN | Categories::ARTICLE)
        && base.headline.is_some_and(|headline| range.start != headline + 1)
        && !base.lead.is_some_and(|lead| range.contains(&lead));
    is_apart
        && range.len() <= MAX_UNNAMED_NOTICE_BLOCKS
        && last.categories.has(Categories::BUTTON)
        && {
            let find = || memmem::find_iter(outline.text.as_bytes(), "ookie").collect();
            let before = |offset: u32| {
                mentions.get_or_init(find).partition_point(|&it| it < offset as usize)
            };
            BLOCKS_PER_MENTION * (before(last.text.end) - before(first.text.start)) >= range.len()
        }
}
