//! What is held of a page until its end: its lines of text, and the elements around them.

use std::ops::Range;

use super::categories::Kinds;
use crate::html::element::Element;

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The readable text.
    pub(super) text: String,
    pub(super) lines: Vec<Line>,
    /// The document, and each element in which a line starts. Each comes after its parent.
    pub(super) parts: Vec<Part>,
    /// What the page calls those elements: their classes, ids and the like.
    pub(super) names: String,
    /// The start of the page's title, and that of its description.
    pub(super) title: String,
    pub(super) description: String,
    /// Whether the size limit left out the rest of the page.
    pub(crate) is_cut: bool,
}

/// The text between two edges of blocks. That is one line, except in `pre` and its like.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub(super) text: Range<u32>,
    /// The innermost part that has all of it, and the one that has its start.
    pub(super) owner: u32,
    pub(super) opener: u32,
    /// The kinds of element that any of it lies in.
    pub(super) touches: Kinds,
    /// How many of its bytes lie in links, in bold type, in italics or small print, and in controls.
    pub(super) linked: u32,
    pub(super) bold: u32,
    pub(super) slanted: u32,
    pub(super) in_controls: u32,
    /// How many links, and how many pictures, have come since the start of the page.
    pub(super) links: u32,
    pub(super) pictures: u32,
}

impl Line {
    /// The share of it that so many `bytes` are.
    pub(super) fn share(&self, bytes: u32) -> f32 {
        bytes.min(self.text.end - self.text.start) as f32 / self.text.len().max(1) as f32
    }
}

/// An element, as far as the choice of lines needs it.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) parent: u32,
    /// The lines that start in it. While it is open, they have no end.
    pub(super) lines: Range<u32>,
    pub(super) names: Range<u32>,
    /// Its own, and those of all around it.
    pub(super) kinds: Kinds,
    /// How many pictures and fields of forms had come when it opened, or once it is closed, lie in it.
    pub(super) pictures: u32,
    pub(super) fields: u32,
    pub(super) element: Element,
}

impl Part {
    /// Ends it where the page has had so many `lines`, `pictures` and `fields`.
    pub(super) fn close(&mut self, lines: usize, pictures: u32, fields: u32) {
        self.lines.end = lines as u32;
        self.pictures = pictures.wrapping_sub(self.pictures);
        self.fields = fields.wrapping_sub(self.fields);
    }
}

impl Outline {
    /// The text of `line`. Preformatted text loses the empty lines at its ends.
    pub(super) fn text_of(&self, line: &Line) -> &str {
        self.text[wide(&line.text)].trim_matches('\n')
    }

    /// The text of the line with this `number`.
    #[cfg(feature = "page")]
    pub(crate) fn line(&self, number: usize) -> &str {
        self.text_of(&self.lines[number])
    }

    pub(super) fn names_of(&self, part: &Part) -> &str {
        &self.names[wide(&part.names)]
    }

    /// The lines that start in the part with this `number`.
    pub(super) fn lines_of(&self, number: u32) -> Range<usize> {
        wide(&self.parts[number as usize].lines)
    }
}

pub(super) fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
