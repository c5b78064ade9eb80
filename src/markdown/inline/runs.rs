//! What is held of a paragraph: its words, in runs that each have one style.

use std::ops::Range;

use super::destination;
use crate::markdown::event::Styles;

/// The kind of block that text is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LeafBlock {
    #[default]
    Paragraph,
    /// A paragraph in a list or a quote, which may start after the sign of that.
    NestedParagraph,
    Heading,
    Cell,
}

#[derive(Debug, Default)]
pub(super) struct RunBuffer {
    /// Words with one character of white space between them. A line feed breaks the line.
    pub(super) text: String,
    /// Those of the links and the images, as they are written.
    pub(super) urls: String,
    /// Whether the text may have a break, or a sign that could be markup in the middle of a line.
    pub(super) has_special: bool,
    pub(super) runs: Vec<StyledRun>,
}

#[derive(Clone, Debug)]
pub(super) struct StyledRun {
    /// Its text, or an image's `alt`. That has no white space at its ends, where none of Markdown's
    /// signs could stand beside it. Any such gap lies between two runs.
    pub(super) text: Range<usize>,
    pub(super) styles: Styles,
    /// Those that it shares with the run before it, and with the gap between them.
    pub(super) continued: Styles,
    pub(super) link: Range<usize>,
    pub(super) image: Option<Range<usize>>,
}

impl RunBuffer {
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + self.urls.len() + size_of_val(&*self.runs)
    }

    pub(super) fn add_url(&mut self, url: &str) -> Range<usize> {
        let start = self.urls.len();
        destination::write(url, &mut self.urls);
        start..self.urls.len()
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.urls.clear();
        self.runs.clear();
        self.has_special = false;
    }
}

/// Where a held part of a paragraph lies in the whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct SegmentContext {
    pub(super) leaf: LeafBlock,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
}

impl SegmentContext {
    pub(super) fn is_whole(self) -> bool {
        self.is_first && self.is_last
    }
}
