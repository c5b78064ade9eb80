//! The *outline* of a page: its text blocks and the elements around them, buffered until the page
//! ends.

use std::ops::Range;

use super::categories::Categories;
use crate::html::element::Element;

/// The end of an open node's range of blocks.
pub(super) const OPEN: u32 = u32::MAX;

/// Everything that main-content extraction keeps of a page.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The readable text.
    pub(crate) text: String,
    pub(super) blocks: Vec<TextBlock>,
    /// The document, and each element in which a block starts. A node comes after its parent.
    pub(super) nodes: Vec<ElementNode>,
    /// The concatenated names of those elements: their classes, ids and so on.
    pub(super) names: String,
    /// The start of the page's title.
    pub(super) title: String,
    /// The start of the page's META description.
    pub(super) description: String,
    /// Whether the rest of the page was dropped at the size limit.
    pub(crate) is_truncated: bool,
}

/// The text between two block boundaries. It is one line of the plain text, except in preformatted
/// elements.
#[derive(Clone, Debug, Default)]
pub(super) struct TextBlock {
    pub(super) text: Range<u32>,
    /// The end of the last text that is not in a button, or 0 if there is none.
    pub(super) end_without_buttons: u32,
    /// The innermost node that contains the whole block.
    pub(super) owner: u32,
    /// The innermost node at the block's start.
    pub(super) start_node: u32,
    /// The categories of all elements that contain any part of the block.
    pub(super) categories: Categories,
    /// The number of the block's bytes that are in links.
    pub(super) link_bytes: u32,
    /// The number that are bold.
    pub(super) bold_bytes: u32,
    /// The number that are in italics or small print.
    pub(super) italic_bytes: u32,
    /// The number that are in form controls.
    pub(super) control_bytes: u32,
    /// The number of links from the start of the page to the end of the block.
    pub(super) links: u32,
    /// The same for images.
    pub(super) images: u32,
}

impl TextBlock {
    /// Returns `bytes` as a fraction of the block's length, at most 1.
    pub(super) fn fraction(&self, bytes: u32) -> f32 {
        bytes.min(self.text.end - self.text.start) as f32 / self.text.len().max(1) as f32
    }
}

/// An element that contains the start of a text block.
#[derive(Clone, Debug)]
pub(super) struct ElementNode {
    pub(super) parent: u32,
    /// The blocks that start inside the element. While the element is open, the end is [`OPEN`].
    pub(super) blocks: Range<u32>,
    pub(super) names: Range<u32>,
    /// The element's own and inherited categories.
    pub(super) categories: Categories,
    /// While the element is open, the number of images before it. Once it is closed, the number
    /// inside it.
    pub(super) images: u32,
    /// The same for form fields.
    pub(super) form_fields: u32,
    pub(super) element: Element,
}

impl ElementNode {
    /// The root of the outline, while it is open.
    pub(super) const DOCUMENT: Self = Self {
        parent: 0,
        blocks: 0..OPEN,
        names: 0..0,
        categories: Categories::NONE,
        images: 0,
        form_fields: 0,
        element: Element::OTHER,
    };

    /// The number of blocks that start inside the element, once it is closed.
    #[inline(always)]
    pub(super) fn block_count(&self) -> u32 {
        self.blocks.end.wrapping_sub(self.blocks.start)
    }

    /// Closes the element, given the page's totals of blocks, images and form fields so far.
    pub(super) fn close(&mut self, blocks: usize, images: u32, fields: u32) {
        self.blocks.end = blocks as u32;
        self.images = images.wrapping_sub(self.images);
        self.form_fields = fields.wrapping_sub(self.form_fields);
    }
}

impl Outline {
    /// Returns the text of `block`, without the line feeds at its ends.
    #[inline]
    pub(super) fn text_of(&self, block: &TextBlock) -> &str {
        let Range { mut start, mut end } = to_usize_range(&block.text);
        let bytes = self.text.as_bytes();
        while start < end && bytes[start] == b'\n' {
            start += 1;
        }
        while start < end && bytes[end - 1] == b'\n' {
            end -= 1;
        }
        &self.text[start..end]
    }

    #[cfg(feature = "page")]
    pub(crate) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Returns the text of the block at `index`.
    #[cfg(feature = "page")]
    pub(crate) fn block_text(&self, index: usize) -> &str {
        self.text_of(&self.blocks[index])
    }

    /// Returns the offset at which the block at `index` ends without the buttons after its text, as
    /// in "$4.50 Add to cart". A button in a heading or in running text is part of that text.
    #[cfg(feature = "page")]
    pub(crate) fn end_without_buttons(&self, index: usize) -> u32 {
        const MAX_LABEL_LENGTH: u32 = 40;
        let block = &self.blocks[index];
        let text =
            Categories::HEADING | Categories::PARAGRAPH | Categories::LIST | Categories::TABLE;
        let has_label = block.end_without_buttons > block.text.start
            && block.text.end.saturating_sub(block.end_without_buttons) <= MAX_LABEL_LENGTH
            && !block.categories.has(text | Categories::CODE);
        if has_label { block.end_without_buttons } else { block.text.end }
    }

    /// Returns the blocks of the `h1` that contains the block at `index`.
    #[cfg(feature = "page")]
    pub(super) fn h1_around(&self, index: usize) -> Option<Range<usize>> {
        let parent = |node: &&ElementNode| Some(&self.nodes[node.parent as usize]);
        std::iter::successors(Some(&self.nodes[self.blocks[index].owner as usize]), parent)
            .take_while(|node| node.categories.has(Categories::H1))
            .last()
            .map(|node| to_usize_range(&node.blocks))
    }

    pub(super) fn names_of(&self, node: &ElementNode) -> &str {
        &self.names[to_usize_range(&node.names)]
    }

    /// Returns the blocks that start inside the node at `index`.
    pub(super) fn blocks_of(&self, index: u32) -> Range<usize> {
        to_usize_range(&self.nodes[index as usize].blocks)
    }
}

pub(super) fn to_usize_range(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
