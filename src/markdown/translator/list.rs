//! Translates lists, and numbers their items as a browser does.

use std::mem;

use super::{MarkdownSink, OpenRole, Translator, role::integer_attribute};
use crate::{
    html::element::Element,
    markdown::event::{BlockKind, ListItem, MarkdownEvent},
    tokenizer::event::StartTag,
};

/// An `li` outside any list.
const ORPHAN_ITEM: ListItem = ListItem { list: 0, number: None };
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
    fn new(id: u32, tag: &StartTag<'_>) -> Self {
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
    fn next_item(&mut self, tag: &StartTag<'_>) -> ListItem {
        let number = self.numbering.as_mut().map(|(next, step)| {
            let number = integer_attribute(tag, "value").unwrap_or(*next);
            *next = number.saturating_add(*step);
            number.clamp(0, MAX_NUMBER).cast_unsigned()
        });
        ListItem { list: self.id, number }
    }
}

impl Translator {
    pub(super) fn list(&mut self, tag: &StartTag<'_>) {
        self.list_count = self.list_count.wrapping_add(1);
        self.blocks.push((self.depth, OpenRole::List(ListState::new(self.list_count, tag))));
    }

    pub(super) fn item(&mut self, tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
        let Some((_, OpenRole::List(list))) = self.blocks.last_mut() else {
            return self.open_block(BlockKind::Item(ORPHAN_ITEM), OpenRole::Other, sink);
        };
        if mem::replace(&mut list.has_open_item, true) {
            sink.handle(MarkdownEvent::Close { keep_empty: false }, "");
        }
        let item = list.next_item(tag);
        self.open_block(BlockKind::Item(item), OpenRole::ListItem, sink);
    }

    /// Processes an `input` at the start of a line. A checkbox that is not disabled belongs to a
    /// form or a menu, and marks no task.
    pub(super) fn checkbox(&mut self, tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
        if matches!(self.blocks.last(), Some((_, OpenRole::ListItem)))
            && tag.has_keyword("type", "checkbox")
            && tag.find_attribute("disabled").is_some()
        {
            let is_checked = tag.find_attribute("checked").is_some();
            sink.handle(MarkdownEvent::Checkbox { is_checked }, "");
        }
    }
}
