//! The buffered form of a paragraph: its text, in runs that each have one set of styles.

use std::ops::Range;

use super::destination;
use crate::markdown::event::Styles;

/// The kind of block that contains inline content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LeafBlock {
    #[default]
    Paragraph,
    /// A paragraph in a list or a quote, which may start directly after the container's marker.
    NestedParagraph,
    Heading,
    Cell,
}

/// The text, URLs and runs of a buffered paragraph.
#[derive(Debug, Default)]
pub(super) struct RunBuffer {
    /// Words separated by single white-space characters. A line feed is a line break.
    pub(super) text: String,
    /// The concatenated destinations of links and images, already escaped and in parentheses.
    pub(super) urls: String,
    /// Whether the text may have a line break, or a character that could be markup in the middle of
    /// a line.
    pub(super) has_special: bool,
    pub(super) runs: Vec<StyledRun>,
}

/// A piece of text with one set of styles, an image or a formula. `link` and `image` are ranges in the
/// buffer's URLs.
#[derive(Debug)]
pub(super) struct StyledRun {
    /// The run's text, or the image's `alt`. It has no white space at its ends, because a Markdown
    /// delimiter cannot be next to white space on its inner side. Such white space lies between two
    /// runs.
    pub(super) text: Range<usize>,
    pub(super) styles: Styles,
    /// The styles that continue from the previous run, including across any white space between
    /// them.
    pub(super) continued: Styles,
    pub(super) link: Range<usize>,
    pub(super) image: Option<Range<usize>>,
    /// Whether the text is TeX.
    pub(super) is_formula: bool,
}

/// What a new run holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RunKind<'a> {
    Text,
    /// An image with this URL.
    Image(&'a str),
    Formula,
}

impl RunBuffer {
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + self.urls.len() + size_of_val(&*self.runs)
    }

    pub(super) fn ends_with_formula(&self) -> bool {
        self.runs.last().is_some_and(|run| run.is_formula)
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

/// The position of a buffered segment within its paragraph. A paragraph that was not split is both
/// first and last.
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
