//! What is held of a page until its end: its lines of text, and the elements around them.

use std::ops::Range;

use super::categories::Categories;
use crate::html::element::Element;

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The readable text.
    pub(super) text: String,
    pub(super) blocks: Vec<TextBlock>,
    /// The document, and each element in which a line starts. Each comes after its parent.
    pub(super) nodes: Vec<ElementNode>,
    /// What the page calls those elements: their classes, ids and the like.
    pub(super) names: String,
    /// The start of the page's title, and that of its description.
    pub(super) title: String,
    pub(super) description: String,
    /// Whether the size limit left out the rest of the page.
    pub(crate) is_truncated: bool,
}

/// The text between two edges of blocks. That is one line, except in `pre` and its like.
#[derive(Clone, Debug, Default)]
pub(super) struct TextBlock {
    pub(super) text: Range<u32>,
    /// The innermost part that has all of it, and the one that has its start.
    pub(super) owner: u32,
    pub(super) start_node: u32,
    /// The kinds of element that any of it lies in.
    pub(super) categories: Categories,
    /// How many of its bytes lie in links, in bold type, in italics or small print, and in controls.
    pub(super) link_bytes: u32,
    pub(super) bold_bytes: u32,
    pub(super) italic_bytes: u32,
    pub(super) control_bytes: u32,
    /// How many links, and how many pictures, have come since the start of the page.
    pub(super) links: u32,
    pub(super) images: u32,
}

impl TextBlock {
    /// The share of it that so many `bytes` are.
    pub(super) fn fraction(&self, bytes: u32) -> f32 {
        bytes.min(self.text.end - self.text.start) as f32 / self.text.len().max(1) as f32
    }
}

/// An element, as far as the choice of lines needs it.
#[derive(Clone, Debug)]
pub(super) struct ElementNode {
    pub(super) parent: u32,
    /// The lines that start in it. While it is open, they have no end.
    pub(super) blocks: Range<u32>,
    pub(super) names: Range<u32>,
    /// Its own, and those of all around it.
    pub(super) categories: Categories,
    /// How many pictures and fields of forms had come when it opened, or once it is closed, lie in it.
    pub(super) images: u32,
    pub(super) form_fields: u32,
    pub(super) element: Element,
}

impl ElementNode {
    /// Ends it where the page has had so many `lines`, `pictures` and `fields`.
    pub(super) fn close(&mut self, blocks: usize, images: u32, fields: u32) {
        self.blocks.end = blocks as u32;
        self.images = images.wrapping_sub(self.images);
        self.form_fields = fields.wrapping_sub(self.form_fields);
    }
}

impl Outline {
    /// The text of `line`. Preformatted text loses the empty lines at its ends.
    pub(super) fn text_of(&self, block: &TextBlock) -> &str {
        self.text[to_usize_range(&block.text)].trim_matches('\n')
    }

    /// The text of the line with this `number`.
    #[cfg(feature = "page")]
    pub(crate) fn block_text(&self, index: usize) -> &str {
        self.text_of(&self.blocks[index])
    }

    pub(super) fn names_of(&self, node: &ElementNode) -> &str {
        &self.names[to_usize_range(&node.names)]
    }

    /// The lines that start in the part with this `number`.
    pub(super) fn blocks_of(&self, index: u32) -> Range<usize> {
        to_usize_range(&self.nodes[index as usize].blocks)
    }
}

pub(super) fn to_usize_range(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
