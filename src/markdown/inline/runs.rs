//! What is held of a paragraph: its words, in runs that each have one style.

use std::ops::Range;

use super::destination;
use crate::markdown::event::Styles;

/// The kind of block that text is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Leaf {
    #[default]
    Paragraph,
    /// A paragraph in a list or a quote, which may start after the sign of that.
    Contained,
    Heading,
    Cell,
}

#[derive(Debug, Default)]
pub(super) struct Runs {
    /// Words with one character of white space between them. A line feed breaks the line.
    pub(super) text: String,
    /// Those of the links and the images, as they are written.
    pub(super) addresses: String,
    /// Whether the text may have a break, or a sign that could be markup in the middle of a line.
    pub(super) has_signs: bool,
    pub(super) list: Vec<Run>,
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    /// Its text, or an image's `alt`. That has no white space at its ends, where none of Markdown's
    /// signs could stand beside it. Any such gap lies between two runs.
    pub(super) words: Range<usize>,
    pub(super) styles: Styles,
    /// Those that it shares with the run before it, and with the gap between them.
    pub(super) joined: Styles,
    pub(super) link: Range<usize>,
    pub(super) image: Option<Range<usize>>,
}

impl Runs {
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + self.addresses.len() + size_of_val(&*self.list)
    }

    pub(super) fn add_address(&mut self, address: &str) -> Range<usize> {
        let start = self.addresses.len();
        destination::write(address, &mut self.addresses);
        start..self.addresses.len()
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.addresses.clear();
        self.list.clear();
        self.has_signs = false;
    }
}

/// Where a held part of a paragraph lies in the whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub(super) leaf: Leaf,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
}

impl Setting {
    pub(super) fn is_whole(self) -> bool {
        self.is_first && self.is_last
    }
}
