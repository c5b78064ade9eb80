//! Numbers the items of a list as a browser does.

use super::role::integer_attribute;
use crate::{html::element::Element, markdown::event::ListItem, tokenizer::event::StartTag};

/// An `li` outside any list.
pub(super) const ORPHAN_ITEM: ListItem = ListItem { list: 0, number: None };
/// The largest item number that Markdown allows.
const MAX_NUMBER: i32 = 999_999_999;

/// An open `ul` or `ol`.
#[derive(Debug)]
pub(super) struct ListState {
    id: u32,
    /// For an ordered list, the number of the next item and the increment.
    numbering: Option<(i32, i32)>,
    pub(super) has_open_item: bool,
}

impl ListState {
    /// A `reversed` list without `start` counts upwards, because its length is not known yet.
    pub(super) fn new(id: u32, tag: &StartTag<'_>) -> Self {
        let numbering =
            (tag.element() == Element::OL).then(|| match integer_attribute(tag, "start") {
                Some(start) => {
                    (start, if tag.find_attribute("reversed").is_some() { -1 } else { 1 })
                }
                None => (1, 1),
            });
        Self { id, numbering, has_open_item: false }
    }

    /// Returns the next item, whose start tag is `tag`.
    pub(super) fn next_item(&mut self, tag: &StartTag<'_>) -> ListItem {
        let number = self.numbering.as_mut().map(|(next, step)| {
            let number = integer_attribute(tag, "value").unwrap_or(*next);
            *next = number.saturating_add(*step);
            number.clamp(0, MAX_NUMBER).cast_unsigned()
        });
        ListItem { list: self.id, number }
    }
}
