//! The public type for one match.

use std::fmt;

/// An element that a selector matched, or the value that an [ending](crate::Selectors) such as
/// `::text` selected.
///
/// A callback borrows a match whose buffers are reused. Clone the match to keep it.
#[derive(Clone, PartialEq, Eq)]
pub struct Match {
    selector: usize,
    depth: usize,
    is_markup: bool,
    /// The element's name, and each attribute's name and value, concatenated.
    parts: String,
    /// The end of each of those strings in `parts`.
    ends: Vec<usize>,
    pub(super) text: String,
}

impl Match {
    pub(super) fn new() -> Self {
        let (parts, ends, text) = Default::default();
        Self { selector: 0, depth: 0, is_markup: false, parts, ends, text }
    }

    /// Resets this to an empty match of `selector`.
    #[inline]
    pub(super) fn reset(&mut self, selector: usize, depth: usize, is_markup: bool) {
        (self.selector, self.depth, self.is_markup) = (selector, depth, is_markup);
        self.parts.clear();
        self.ends.clear();
        self.text.clear();
    }

    pub(super) fn set_tag(&mut self, parts: &str, ends: impl Iterator<Item = usize>) {
        self.parts.push_str(parts);
        self.ends.extend(ends);
    }

    /// The index of the [selector](crate::Selectors::new) that matched, counted from 0.
    #[inline]
    pub fn selector(&self) -> usize {
        self.selector
    }

    /// The number of ancestors of the matched element, or of the element that has the value: 0 for
    /// `html`.
    ///
    /// An element's match comes just before the matches inside it, which are deeper. So the depth
    /// can group matches, such as cells by their row.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The element's name in lower case, or `None` for the value of an ending.
    #[inline]
    pub fn name(&self) -> Option<&str> {
        Some(&self.parts[..*self.ends.first()?])
    }

    /// The decoded value of the element's attribute called `name`, ignoring ASCII case.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// The name and decoded value of each of the element's attributes, in the order written.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        let ends = self.ends.windows(3).step_by(2);
        ends.map(|ends| (&self.parts[ends[0]..ends[1]], &self.parts[ends[1]..ends[2]]))
    }

    /// All the text inside the element, like the DOM's `textContent`. For an ending, the value.
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the [`text`](Self::text) is markup, from `::html` or `::inner-html`.
    #[inline]
    pub fn is_markup(&self) -> bool {
        self.is_markup
    }
}

impl fmt::Debug for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("selector", &self.selector)
            .field("depth", &self.depth)
            .field("name", &self.name())
            .field("attributes", &self.attributes().collect::<Vec<_>>())
            .field("text", &self.text)
            .field("is_markup", &self.is_markup)
            .finish()
    }
}
