//! One match.

use std::fmt;

use crate::event::StartTag;

/// An element that a selector matched, or the value that its `::text` or `::attr()` gave.
///
/// A callback is lent one whose buffers are used again. Clone it to keep it.
#[derive(Clone, PartialEq, Eq)]
pub struct Match {
    selector: usize,
    depth: usize,
    /// The element's name, and each attribute's name and value, one after another.
    parts: String,
    ends: Vec<usize>,
    pub(super) text: String,
}

impl Match {
    pub(super) fn new() -> Self {
        Self { selector: 0, depth: 0, parts: String::new(), ends: Vec::new(), text: String::new() }
    }

    /// Makes this a match of `selector`, with the element of `tag` if any, and no text.
    pub(super) fn reset(&mut self, selector: usize, depth: usize, tag: Option<&StartTag<'_>>) {
        (self.selector, self.depth) = (selector, depth);
        self.parts.clear();
        self.ends.clear();
        let Some(tag) = tag else { return };
        let mut push = |part: &str| {
            self.parts.push_str(part);
            self.ends.push(self.parts.len());
        };
        push(tag.name());
        for attribute in tag.attributes() {
            push(attribute.name());
            push(&attribute.value());
        }
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.parts.len() + size_of_val(&*self.ends)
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

    /// The element's name, in lower case. The value of a `::text` or an `::attr()` has none.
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
}

impl fmt::Debug for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("selector", &self.selector)
            .field("depth", &self.depth)
            .field("name", &self.name())
            .field("attributes", &self.attributes().collect::<Vec<_>>())
            .field("text", &self.text)
            .finish()
    }
}
