//! The insertion modes of tables and templates.

use super::{
    body::is_hidden_input,
    entry::{ElementName, StackEntry},
    flags::InsertionMode,
    state::OpenElements,
};
use crate::{
    html::element::{Element, HEAD_CONTENT, TABLE_PART},
    tokenizer::event::{StackEffect, StartTag},
};

impl OpenElements {
    /// Processes a start tag by the current insertion mode. Returns `None` if the mode has changed
    /// and the tag must be reprocessed.
    pub(super) fn start_tag_by_mode(&mut self, tag: &StartTag<'_>) -> Option<StackEffect> {
        let (element, mode) = (tag.element(), self.stack.current().mode());
        let wanted = mode_of_parent(element);
        match (mode, element) {
            (InsertionMode::Body, _) => Some(self.body_start_tag(tag)),
            (InsertionMode::Template, _) if !element.has(HEAD_CONTENT) => {
                self.stack.current_mut().set_mode(wanted);
                None
            }
            (InsertionMode::ColumnGroup, Element::COL | Element::TEMPLATE) => Some(self.open(tag)),
            (InsertionMode::ColumnGroup, Element::HTML) => Some(StackEffect::Ignored),
            (InsertionMode::ColumnGroup, _) => self.close_mode_and_reprocess(mode),
            _ if element.has(TABLE_PART) => self.table_part_start_tag(tag, mode, wanted),
            (InsertionMode::Cell | InsertionMode::Caption | InsertionMode::Template, _) => {
                Some(self.body_start_tag(tag))
            }
            (_, Element::TABLE) => self.close_mode_and_reprocess(InsertionMode::Table),
            (_, Element::FORM) if self.form.is_some() || self.stack.current().is_in_template() => {
                Some(StackEffect::Ignored)
            }
            (_, Element::FORM) => {
                self.form = Some(0);
                self.open(tag);
                Some(StackEffect::Empty)
            }
            _ if is_hidden_input(tag) => Some(self.open(tag)),
            _ => Some(self.body_start_tag(tag)),
        }
    }

    /// Processes the start tag of a table part, whose parent must have the mode `wanted`. If `mode`
    /// differs, this opens or closes one element and returns `None`.
    fn table_part_start_tag(
        &mut self,
        tag: &StartTag<'_>,
        mode: InsertionMode,
        wanted: InsertionMode,
    ) -> Option<StackEffect> {
        let implied = match (mode, wanted) {
            _ if mode == wanted => None,
            (InsertionMode::Table, InsertionMode::ColumnGroup) => Some(Element::COLGROUP),
            (InsertionMode::Table, _) => Some(Element::TBODY),
            (InsertionMode::TableBody, InsertionMode::Row) => Some(Element::TR),
            _ => return self.close_mode_and_reprocess(mode),
        };
        // The standard's "clear the stack back to a table context", and its variants for sections
        // and rows.
        while !self.stack.current().is_table_container() && self.stack.depth() > 0 {
            self.stack.pop();
        }
        match implied {
            Some(element) => self.stack.push_implied(element),
            None => return Some(self.open(tag)),
        }
        None
    }

    /// Closes the element that established `mode`, and returns `None` so that the start tag is
    /// reprocessed. If there is no such element, as at the top of a template, the tag is ignored.
    fn close_mode_and_reprocess(&mut self, mode: InsertionMode) -> Option<StackEffect> {
        if self.close_mode(mode) { None } else { Some(StackEffect::Ignored) }
    }

    fn close_mode(&mut self, mode: InsertionMode) -> bool {
        let switches = |entry: StackEntry| {
            entry.is(entry.element()) && InsertionMode::inside(entry.element()) == Some(mode)
        };
        self.stack.close(switches, StackEntry::is_table_scope_boundary)
    }

    pub(super) fn end_tag_by_mode(&mut self, name: ElementName) {
        let (element, current) = (name.element, self.stack.current());
        match (current.mode(), element) {
            (InsertionMode::Body, _) | (_, Element::TEMPLATE) => self.body_end_tag(name),
            // Only an element whose raw text has just ended can be open in the template.
            (InsertionMode::Template, _) => _ = self.stack.pop_if(element),
            (InsertionMode::ColumnGroup, Element::COL) => {}
            (InsertionMode::ColumnGroup, _) => {
                if self.stack.pop_if(Element::COLGROUP) && element != Element::COLGROUP {
                    self.end_tag_by_mode(name);
                }
            }
            _ if element == Element::TABLE || element.has(TABLE_PART) => {
                self.table_end_tag(element)
            }
            _ => self.body_end_tag(name),
        }
    }

    /// Closes a table or a table part, after closing each part that is open inside it.
    fn table_end_tag(&mut self, element: Element) {
        let found = self.stack.find(|entry| entry.is(element), StackEntry::is_table_scope_boundary);
        // In a template there may be no table, but `</table>` still closes rows and sections.
        let mode = self.stack.current().mode();
        let Some(depth) =
            found.or((element == Element::TABLE && mode != InsertionMode::Cell).then_some(0))
        else {
            return;
        };
        while self.stack.depth() >= depth && self.close_mode(self.stack.current().mode()) {}
    }
}

/// Returns the insertion mode in which `element` can be inserted directly.
fn mode_of_parent(element: Element) -> InsertionMode {
    match element {
        Element::COL => InsertionMode::ColumnGroup,
        Element::TR => InsertionMode::TableBody,
        Element::TD | Element::TH => InsertionMode::Row,
        _ if element.has(TABLE_PART) => InsertionMode::Table,
        _ => InsertionMode::Body,
    }
}
