//! Numbers the items of a list as a browser does.

use super::{event::Item, role::integer};
use crate::{html::element::Element, tokenizer::event::StartTag};

/// An `li` that stands in no list.
pub(super) const STRAY: Item = Item { list: 0, number: None };
/// The greatest number that an item can have in Markdown.
const GREATEST: i32 = 999_999_999;

#[derive(Debug)]
pub(super) struct List {
    id: u32,
    /// The number of the next item, and what is added for the one after.
    count: Option<(i32, i32)>,
    pub(super) has_open_item: bool,
}

impl List {
    /// A list that is `reversed` and has no `start` counts up, since its length is not known yet.
    pub(super) fn new(id: u32, tag: &StartTag<'_>) -> Self {
        let count = (tag.element() == Element::OL).then(|| match integer(tag, "start") {
            Some(start) => (start, if tag.find_attribute("reversed").is_some() { -1 } else { 1 }),
            None => (1, 1),
        });
        Self { id, count, has_open_item: false }
    }

    /// Its next item, which has this `tag`.
    pub(super) fn item(&mut self, tag: &StartTag<'_>) -> Item {
        let number = self.count.as_mut().map(|(next, step)| {
            let number = integer(tag, "value").unwrap_or(*next);
            *next = number.saturating_add(*step);
            number.clamp(0, GREATEST).cast_unsigned()
        });
        Item { list: self.id, number }
    }
}
