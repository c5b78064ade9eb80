//! The *snapshot* of a page: everything that can state its metadata, buffered until the page ends.

use std::{iter, ops::Range};

use memchr::memrchr;

use crate::html::element::Element;

/// Stands in the text where an inline element starts or ends between two words with no space.
/// Style sheets often add the space, so the parsers of dates and bylines read this as one.
pub(super) const EDGE: char = '\u{1F}';
/// Stands in the text where an inline element starts or ends beside a space.
pub(super) const EDGE_AND_SPACE: char = '\t';
/// The maximum bytes of a title or of a declared value. A longer one is ignored.
pub(super) const MAX_VALUE_LENGTH: usize = 4 << 10;
/// A line with more bytes than this is a *paragraph*.
const MAX_SHORT_LINE: usize = 200;

/// The text, elements and declarations of one page. No text filter affects it.
#[derive(Debug, Default)]
pub(super) struct Snapshot {
    /// The readable text, with a line feed between blocks and a mark at each [`EDGE`].
    pub(super) text: String,
    pub(super) lines: Vec<Line>,
    /// The document, and each element that contains text or a value, in document order.
    pub(super) nodes: Vec<Node>,
    /// The concatenated names of those elements, in lower case once the page has ended.
    pub(super) names: Vec<u8>,
    pub(super) values: Vec<AttributeValue>,
    pub(super) metas: Vec<Meta>,
    /// The strings that `values` and `metas` point into.
    pub(super) strings: String,
    pub(super) title: String,
    pub(super) json_ld: Vec<String>,
    /// The `lang` of `html`.
    pub(super) language: Option<String>,
    /// The `href` of the first canonical `link`.
    pub(super) canonical: Option<String>,
}

/// The start of a line of the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) start: u32,
    /// The number of paragraphs before the line.
    pub(super) paragraphs: u32,
}

impl Line {
    /// Returns the line that follows this one and starts at `start`.
    pub(super) fn next(self, start: u32) -> Self {
        let is_paragraph = (start - self.start) as usize > MAX_SHORT_LINE;
        Self { start, paragraphs: self.paragraphs + u32::from(is_paragraph) }
    }
}

/// An element of the page.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) parent: u32,
    /// The element's text. It can start with the separator before its first word.
    pub(super) text: Range<u32>,
    /// The start of the element's *names*, which end where those of the next node start. They are
    /// its class, id and the like, each word of `itemprop` after an `@`, and a link's `href` after
    /// a line feed.
    pub(super) names: u32,
    pub(super) element: Element,
}

/// A machine-readable value in an attribute, such as the `datetime` of a `time`.
#[derive(Clone, Debug)]
pub(super) struct AttributeValue {
    pub(super) node: u32,
    pub(super) attribute: &'static str,
    pub(super) value: Range<u32>,
}

/// A META tag's key in lower case, and its content.
#[derive(Clone, Debug)]
pub(super) struct Meta {
    pub(super) key: Range<u32>,
    pub(super) content: Range<u32>,
}

impl Snapshot {
    /// The approximate memory in use, apart from the text and the JSON-LD.
    pub(super) fn overhead(&self) -> usize {
        // Each node also needs an entry in the cache of hints.
        (size_of::<Node>() + 8) * self.nodes.len()
            + size_of_val(&*self.lines)
            + size_of_val(&*self.values)
            + size_of_val(&*self.metas)
            + self.names.len()
            + self.strings.len()
    }

    pub(super) fn string(&self, range: &Range<u32>) -> &str {
        &self.strings[range.start as usize..range.end as usize]
    }

    pub(super) fn node(&self, index: u32) -> &Node {
        &self.nodes[index as usize]
    }

    /// Returns the range of a node's text, without a separator at its start.
    pub(super) fn range_of(&self, index: u32) -> Range<usize> {
        let Range { start, end } = self.node(index).text;
        let has_separator = start < end && self.text.as_bytes()[start as usize] <= b' ';
        start as usize + usize::from(has_separator)..end as usize
    }

    pub(super) fn text_of(&self, index: u32) -> &str {
        &self.text[self.range_of(index)]
    }

    /// Returns a node's names, and its `href` if it is a link.
    pub(super) fn names_of(&self, index: u32) -> (&[u8], Option<&[u8]>) {
        let next = self.nodes.get(index as usize + 1);
        let end = next.map_or(self.names.len(), |next| next.names as usize);
        let node = self.node(index);
        let all = &self.names[node.names as usize..end];
        let link = (node.element == Element::A).then(|| memrchr(b'\n', all)).flatten();
        link.map_or((all, None), |at| (&all[..at], Some(&all[at + 1..])))
    }

    /// Returns the node whose names include the byte at `offset`.
    pub(super) fn node_named_at(&self, offset: usize) -> u32 {
        self.nodes.partition_point(|node| node.names as usize <= offset) as u32 - 1
    }

    /// Returns the innermost node that contains the whole `range` of the text.
    pub(super) fn node_around(&self, range: Range<usize>) -> u32 {
        let last = self.nodes.partition_point(|node| node.text.start as usize <= range.start) - 1;
        let contains = |&index: &u32| self.node(index).text.end as usize >= range.end;
        self.ancestors(last as u32).find(contains).unwrap_or(0)
    }

    /// Returns `index` and its ancestors from the inside out, without the document.
    pub(super) fn ancestors(&self, index: u32) -> impl Iterator<Item = u32> {
        iter::successors(Some(index), |&index| Some(self.node(index).parent))
            .take_while(|&index| index != 0)
    }

    /// Whether `outer` is `inner` or one of its ancestors. `inner` must have text.
    pub(super) fn contains(&self, outer: u32, inner: u32) -> bool {
        outer <= inner && self.node(outer).text.end >= self.node(inner).text.end
    }

    /// Returns the index of the line that has the byte at `offset`.
    pub(super) fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start as usize <= offset).saturating_sub(1)
    }

    /// Returns the index of the line in which a node's text starts.
    pub(super) fn line_of(&self, index: u32) -> usize {
        self.line_at(self.range_of(index).start)
    }

    /// Returns the range of a line's text, without its line feed.
    pub(super) fn line_range(&self, index: usize) -> Range<usize> {
        let start = self.lines.get(index).map_or(self.text.len(), |line| line.start as usize);
        start..self.lines.get(index + 1).map_or(self.text.len(), |next| next.start as usize - 1)
    }

    /// Returns the number of paragraphs before the line at `index`, or before the last line.
    pub(super) fn paragraphs_before(&self, index: usize) -> usize {
        self.lines.get(index).or(self.lines.last()).map_or(0, |line| line.paragraphs as usize)
    }
}
