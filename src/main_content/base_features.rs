//! Computes the features of text blocks and elements that do not depend on any score.

use std::ops::Range;

use super::{
    categories::Categories,
    dedup::{combine_hashes, first_occurrences},
    hints::ClassHints,
    lexicon::{ClassLexicon, ClassWeight},
    math::{PrefixSums, indicator},
    outline::{ElementNode, Outline, to_usize_range},
    text_stats::{ShingleSets, TextStats},
};
use crate::{
    html::element::{Element, HEADING},
    util::swar,
};

/// The most blocks in an element that can be a caption, a price or an author's name.
const MAX_SMALL_BLOCKS: u32 = 4;

/// The base features of one page. `blocks` and `nodes` parallel those of the outline.
#[derive(Debug)]
pub(super) struct BaseFeatures<'a> {
    pub(super) outline: &'a Outline,
    pub(super) blocks: Vec<BlockFeatures>,
    pub(super) nodes: Vec<NodeFeatures>,
    /// Prefix sums of the blocks' sizes, which are their lengths in characters.
    pub(super) size: PrefixSums,
    /// The same, for only the text in links.
    link_size: PrefixSums,
    /// The same, for only the blocks that repeat an earlier one.
    pub(super) repeated_size: PrefixSums,
    /// The same, for only the blocks in readers' comments.
    pub(super) comment_size: PrefixSums,
    /// The block that looks most like the page's headline.
    pub(super) headline: Option<usize>,
    /// The lead paragraph: the first long block after the headline that the page's description
    /// quotes.
    pub(super) lead: Option<usize>,
}

/// The base features of one text block.
#[derive(Clone, Debug)]
pub(super) struct BlockFeatures {
    pub(super) stats: TextStats,
    /// The fraction of the block's text that is in links.
    pub(super) link_density: f32,
    /// The fraction of the block's start that also occurs in the page's title.
    pub(super) title_overlap: f32,
    /// The same for the page's META description.
    pub(super) description_overlap: f32,
    /// Whether an earlier block has the same text.
    pub(super) has_earlier_copy: bool,
    /// The index of the first block with the same text.
    pub(super) first_copy: u32,
    /// Whether this is the first of several blocks with the same text.
    pub(super) has_later_copy: bool,
    /// The block's *path group*, as the index of its first block. Blocks share a group if their
    /// ancestors have the same tag names and their nearest class words are the same, so they
    /// probably look alike.
    pub(super) path_group: u32,
}

/// The base features of one element.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NodeFeatures {
    /// The weight of the element's own class words.
    pub(super) class_weight: f32,
    /// The summed class weights of the element and its ancestors, counting those that contain only
    /// one block.
    pub(super) single_block_weight: f32,
    /// The same for those that contain more blocks, apart from wrappers of nearly the whole page.
    pub(super) multi_block_weight: f32,
    /// The hints of the element's own class words.
    pub(super) own_hints: ClassHints,
    /// Those hints, and the ones that the element inherits. Only a small element passes on any hint
    /// but [`ClassHints::COMMENT`], and a wrapper of nearly the whole page has none.
    pub(super) hints: ClassHints,
    /// The level of the heading that the element is in, from 1 to 6, or else 0.
    pub(super) heading_level: u8,
    /// The nearest ancestor that contains more blocks than this element.
    pub(super) container: u32,
    /// The length of the chain of containers from this element to the root.
    pub(super) depth: u32,
    /// The nearest `article` element, or else the document.
    pub(super) article: u32,
    /// The number of elements in the same path group.
    pub(super) group_size: u32,
    /// A hash of the tag names and the class words from the root down.
    pub(super) markup_hash: u32,
    /// A hash of the tag names from the root down.
    path_hash: u32,
    /// A hash of the class words of the nearest element that has any.
    class_hash: u32,
}

impl NodeFeatures {
    pub(super) fn in_comment(&self) -> bool {
        self.hints.has(ClassHints::COMMENT)
    }

    fn path_group_key(&self) -> u32 {
        combine_hashes(self.path_hash, self.class_hash)
    }
}

impl<'a> BaseFeatures<'a> {
    pub(super) fn new(outline: &'a Outline, lexicon: &ClassLexicon) -> Self {
        let nodes = node_features(outline, lexicon);
        let blocks = block_features(outline, &nodes);
        let in_comment = |index: usize| nodes[outline.blocks[index].owner as usize].in_comment();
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

    /// Returns the fraction of the text of `blocks` that is in links.
    #[inline]
    pub(super) fn link_density(&self, blocks: &Range<usize>) -> f32 {
        self.link_size.sum(blocks) / (self.size.sum(blocks) + 1.0)
    }

    /// Returns the three innermost nodes of different extent that contain the block at `index` and
    /// other blocks, each with the name of its group of features.
    #[inline(always)]
    pub(super) fn containers(&self, index: usize) -> [(&'static str, u32); 3] {
        let container = |node: u32| self.nodes[node as usize].container;
        let owner = self.outline.blocks[index].owner;
        let first = if self.outline.blocks_of(owner).len() > 1 { owner } else { container(owner) };
        let second = container(first);
        [("container 1", first), ("container 2", second), ("container 3", container(second))]
    }
}

/// Returns the weight of each node's class words.
fn class_weights(outline: &Outline, lexicon: &ClassLexicon) -> Vec<ClassWeight> {
    let names = outline.names.as_bytes();
    let hash = |node: &ElementNode| swar::hash(&names[to_usize_range(&node.names)]);
    let firsts = first_occurrences(&Vec::from_iter(outline.nodes.iter().map(hash)));
    let mut weights = vec![ClassWeight::default(); firsts.len()];
    for (index, (node, first)) in outline.nodes.iter().zip(firsts).enumerate() {
        // Most elements have the same names as an earlier one, whose weight is reused.
        weights[index] = if first as usize == index {
            lexicon.weigh(&names[node.names.start as usize..], node.names.len())
        } else {
            weights[first as usize]
        };
    }
    weights
}

fn node_features(outline: &Outline, lexicon: &ClassLexicon) -> Vec<NodeFeatures> {
    let (weights, outside) = (class_weights(outline, lexicon), NodeFeatures::default());
    let mut nodes: Vec<NodeFeatures> = Vec::with_capacity(weights.len());
    for (node, weight) in outline.nodes.iter().zip(&weights) {
        let parent = nodes.get(node.parent as usize).unwrap_or(&outside);
        let count = node.block_count();
        let has_fewer_blocks = count < outline.nodes[node.parent as usize].block_count();
        let (single_block, multi_block) =
            if count == 1 { (weight.single_block, 0.0) } else { (0.0, weight.multi_block) };
        let is_wrapper = is_wrapper(outline, node);
        let path_hash = combine_hashes(parent.path_hash, node.element.index().into());
        nodes.push(NodeFeatures {
            class_weight: single_block + multi_block,
            single_block_weight: parent.single_block_weight + single_block,
            multi_block_weight: if is_wrapper {
                0.0
            } else {
                parent.multi_block_weight + multi_block
            },
            own_hints: weight.hints,
            hints: match parent.hints | weight.hints {
                _ if is_wrapper => ClassHints::NONE,
                hints if count > MAX_SMALL_BLOCKS => hints.intersection(ClassHints::COMMENT),
                hints => hints,
            },
            heading_level: if node.element.has(HEADING) {
                node.element.name().as_bytes()[1] - b'0'
            } else {
                parent.heading_level
            },
            container: if has_fewer_blocks { node.parent } else { parent.container },
            depth: parent.depth + u32::from(has_fewer_blocks),
            article: if node.element == Element::ARTICLE {
                nodes.len() as u32
            } else {
                parent.article
            },
            group_size: 0,
            markup_hash: combine_hashes(parent.markup_hash ^ path_hash, weight.key),
            path_hash,
            class_hash: if weight.key == 0 { parent.class_hash } else { weight.key },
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

/// Whether `node` has several blocks and nearly all of the page's text, so that its class words
/// cannot distinguish between blocks.
fn is_wrapper(outline: &Outline, node: &ElementNode) -> bool {
    let [first, .., last] = &outline.blocks[to_usize_range(&node.blocks)] else { return false };
    (last.text.end - first.text.start) as usize > outline.text.len() / 10 * 9
}

fn block_features(outline: &Outline, nodes: &[NodeFeatures]) -> Vec<BlockFeatures> {
    let shingles = ShingleSets::of([&outline.title, &outline.description]);
    let path_groups: Vec<_> =
        outline.blocks.iter().map(|it| nodes[it.owner as usize].path_group_key()).collect();
    let mut keys = Vec::with_capacity(path_groups.len());
    let mut blocks: Vec<_> = (outline.blocks.iter().zip(first_occurrences(&path_groups)))
        .map(|(block, path_group)| {
            let text = outline.text_of(block);
            keys.push(swar::hash(text.as_bytes()));
            let [title_overlap, description_overlap] = shingles.overlaps(text);
            BlockFeatures {
                stats: TextStats::of(text),
                link_density: block.fraction(block.link_bytes),
                title_overlap,
                description_overlap,
                has_earlier_copy: false,
                first_copy: 0,
                has_later_copy: false,
                path_group,
            }
        })
        .collect();
    for (index, first) in first_occurrences(&keys).into_iter().enumerate() {
        blocks[index].first_copy = first;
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
        // A title often includes the site's name, so a block of half its length gets the full
        // similarity.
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
