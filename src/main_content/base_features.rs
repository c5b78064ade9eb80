//! What can be known of each line and part before any is scored.

use super::{
    categories::Categories,
    dedup::{combine_hashes, first_occurrences},
    lexicon::{ClassLexicon, ClassWeight},
    math::{PrefixSums, indicator},
    outline::{ElementNode, Outline, to_usize_range},
    text_stats::{ShingleSet, TextStats},
};
use crate::{html::element::Element, util::swar};

#[derive(Debug)]
pub(super) struct BaseFeatures<'a> {
    pub(super) outline: &'a Outline,
    pub(super) blocks: Vec<BlockFeatures>,
    pub(super) nodes: Vec<NodeFeatures>,
    /// The letters of the lines, and those of them that are linked, repeated and in comments.
    pub(super) size: PrefixSums,
    pub(super) link_size: PrefixSums,
    pub(super) repeated_size: PrefixSums,
    pub(super) comment_size: PrefixSums,
    /// The line that looks most like the page's own heading.
    pub(super) headline: Option<usize>,
    /// The first line after that which the page's description quotes.
    pub(super) lead: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct BlockFeatures {
    pub(super) stats: TextStats,
    /// The share of it that lies in links.
    pub(super) link_density: f32,
    pub(super) title_overlap: f32,
    pub(super) description_overlap: f32,
    /// Whether the same text stands above, and below.
    pub(super) has_earlier_copy: bool,
    pub(super) has_later_copy: bool,
    /// The first line that is set in the same way: under the same elements, with the same names.
    pub(super) path_group: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NodeFeatures {
    /// What its own names hint at.
    pub(super) class_weight: f32,
    /// The sum of the hints of the parts around it that have its one line, and of all the others.
    pub(super) single_block_weight: f32,
    pub(super) multi_block_weight: f32,
    pub(super) in_comment: bool,
    pub(super) in_caption: bool,
    /// The nearest part around it that has more lines, and how many such there are.
    pub(super) container: u32,
    pub(super) depth: u32,
    /// The nearest `article` element, or else the document.
    pub(super) article: u32,
    /// How many parts have its style.
    pub(super) group_size: u32,
    /// A key for the elements around it, and one for the nearest names.
    path_hash: u32,
    name_hash: u32,
}

impl NodeFeatures {
    fn path_group_key(&self) -> u32 {
        combine_hashes(self.path_hash, self.name_hash)
    }
}

impl<'a> BaseFeatures<'a> {
    pub(super) fn new(outline: &'a Outline, lexicon: &ClassLexicon) -> Self {
        let nodes = node_features(outline, lexicon);
        let blocks = block_features(outline, &nodes);
        let in_comment = |index: usize| nodes[outline.blocks[index].owner as usize].in_comment;
        let size = |index: usize| blocks[index].stats.size;
        let headline = find_headline(outline, &blocks);
        let is_lead =
            |&index: &usize| blocks[index].description_overlap > 0.7 && size(index) > 50.0;
        Self {
            outline,
            size: PrefixSums::new(blocks.len(), size),
            link_size: PrefixSums::new(blocks.len(), |index| {
                size(index) * blocks[index].link_density
            }),
            repeated_size: PrefixSums::new(blocks.len(), |index| {
                size(index) * indicator(blocks[index].has_earlier_copy)
            }),
            comment_size: PrefixSums::new(blocks.len(), |index| {
                size(index) * indicator(in_comment(index))
            }),
            headline,
            lead: (headline.map_or(0, |index| index + 1)..blocks.len()).find(is_lead),
            blocks,
            nodes,
        }
    }
}

fn node_features(outline: &Outline, lexicon: &ClassLexicon) -> Vec<NodeFeatures> {
    let names = |node| outline.names_of(node);
    let keys: Vec<_> = outline.nodes.iter().map(|it| swar::hash(names(it).as_bytes())).collect();
    let mut weights: Vec<ClassWeight> = Vec::with_capacity(keys.len());
    let mut nodes: Vec<NodeFeatures> = Vec::with_capacity(keys.len());
    for (node, first) in outline.nodes.iter().zip(first_occurrences(&keys)) {
        // Most elements are named as an earlier one was.
        let weight =
            weights.get(first as usize).copied().unwrap_or_else(|| lexicon.weigh(names(node)));
        weights.push(weight);
        let parent = nodes.get(node.parent as usize).copied().unwrap_or_default();
        let count = node.blocks.len();
        let has_fewer_blocks = count < outline.blocks_of(node.parent).len();
        let (single_block, multi_block) =
            if count == 1 { (weight.single_block, 0.0) } else { (0.0, weight.multi_block) };
        let is_wrapper = is_wrapper(outline, node);
        nodes.push(NodeFeatures {
            class_weight: single_block + multi_block,
            single_block_weight: parent.single_block_weight + single_block,
            multi_block_weight: if is_wrapper {
                0.0
            } else {
                parent.multi_block_weight + multi_block
            },
            in_comment: !is_wrapper && (parent.in_comment || weight.is_comment),
            in_caption: count <= 4 && (parent.in_caption || weight.is_caption),
            container: if has_fewer_blocks { node.parent } else { parent.container },
            depth: parent.depth + u32::from(has_fewer_blocks),
            article: if node.element == Element::ARTICLE {
                nodes.len() as u32
            } else {
                parent.article
            },
            group_size: 0,
            path_hash: combine_hashes(parent.path_hash, node.element.index().into()),
            name_hash: if weight.key == 0 { parent.name_hash } else { weight.key },
        });
    }
    let firsts =
        first_occurrences(&nodes.iter().map(NodeFeatures::path_group_key).collect::<Vec<_>>());
    firsts.iter().for_each(|&first| nodes[first as usize].group_size += 1);
    for (index, first) in firsts.into_iter().enumerate() {
        nodes[index].group_size = nodes[first as usize].group_size;
    }
    nodes
}

/// Whether `part` has nearly all of the text, so that its names tell no line from another.
fn is_wrapper(outline: &Outline, node: &ElementNode) -> bool {
    let [first, .., last] = &outline.blocks[to_usize_range(&node.blocks)] else { return false };
    (last.text.end - first.text.start) as usize > outline.text.len() / 10 * 9
}

fn block_features(outline: &Outline, nodes: &[NodeFeatures]) -> Vec<BlockFeatures> {
    let (title, description) =
        (ShingleSet::of(&outline.title), ShingleSet::of(&outline.description));
    let path_groups: Vec<_> =
        outline.blocks.iter().map(|it| nodes[it.owner as usize].path_group_key()).collect();
    let mut keys = Vec::with_capacity(path_groups.len());
    let mut blocks: Vec<_> = (outline.blocks.iter().zip(first_occurrences(&path_groups)))
        .map(|(block, path_group)| {
            let text = outline.text_of(block);
            keys.push(swar::hash(text.as_bytes()));
            BlockFeatures {
                stats: TextStats::of(text),
                link_density: block.fraction(block.link_bytes),
                title_overlap: title.overlap(text),
                description_overlap: description.overlap(text),
                has_earlier_copy: false,
                has_later_copy: false,
                path_group,
            }
        })
        .collect();
    for (index, first) in first_occurrences(&keys).into_iter().enumerate() {
        if first as usize != index {
            blocks[index].has_earlier_copy = true;
            blocks[first as usize].has_later_copy = true;
        }
    }
    blocks
}

fn find_headline(outline: &Outline, blocks: &[BlockFeatures]) -> Option<usize> {
    let (mut best, mut headline) = (0.5, None);
    let title = outline.title.len() as f32 + 1.0;
    for (index, (block, features)) in outline.blocks.iter().zip(blocks).enumerate() {
        // A title often has the site's name too, so half of it is enough.
        let similarity = features.title_overlap * (2.0 * block.text.len() as f32 / title).min(1.0);
        let score = similarity
            + 0.6 * indicator(block.categories.has(Categories::H1))
            + 0.2 * indicator(block.categories.has(Categories::HEADING))
            - 0.25 * features.link_density;
        if score > best {
            (best, headline) = (score, Some(index));
        }
    }
    headline
}
