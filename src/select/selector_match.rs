//! One match.

use std::fmt;

/// An element that a selector matched, or the value that its ending gave, such as `::text`.
///
/// A callback is lent one whose buffers are used again. Clone it to keep it.
#[derive(Clone, PartialEq, Eq)]
pub struct Match {
    selector: usize,
    depth: usize,
    is_markup: bool,
    /// The element's name, and each attribute's name and value, one after another.
    parts: String,
    ends: Vec<usize>,
    pub(super) text: String,
}

impl Match {
    pub(super) fn new() -> Self {
        let (parts, ends, text) = Default::default();
        Self { selector: 0, depth: 0, is_markup: false, parts, ends, text }
    }

    /// Makes this a match of `selector`, with no element and no text.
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

    /// Which of the [selectors](crate::Selectors::new) matched, counted from 0.
    #[inline]
    pub fn selector(&self) -> usize {
        self.selector
    }

    /// How many elements lie around the element, or around the one that has the value: 0 for `html`.
    ///
    /// An element's match comes just before those inside it, which are deeper. So matches can be
    /// grouped, as cells by their row.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The element's name, in lower case. The value of an ending has none.
    #[inline]
    pub fn name(&self) -> Option<&str> {
        Some(&self.parts[..*self.ends.first()?])
    }

    /// The decoded value of the element's attribute called `name`, in any ASCII case.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// The name and decoded value of each of the element's attributes, in the order written.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        let ends = self.ends.windows(3).step_by(2);
        ends.map(|ends| (&self.parts[ends[0]..ends[1]], &self.parts[ends[1]..ends[2]]))
    }

    /// All the text inside the element, as the DOM's `textContent` has it. Or the value.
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
