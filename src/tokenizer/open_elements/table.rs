//! The insertion modes of tables and templates.

use super::{
    body::is_hidden_input,
    entry::{Name, Open},
    flags::Mode,
    state::OpenElements,
};
use crate::{
    html::element::{Element, HEAD_CONTENT, TABLE_PART},
    tokenizer::event::{Effect, StartTag},
};

impl OpenElements {
    /// Gives no effect if the tag is to be read again, in the mode that it has led to.
    pub(super) fn start_tag_by_mode(&mut self, tag: &StartTag<'_>) -> Option<Effect> {
        let (element, mode) = (tag.element(), self.stack.current().mode());
        let wanted = mode_of_parent(element);
        match (mode, element) {
            (Mode::Body, _) => Some(self.body_start_tag(tag)),
            (Mode::Template, _) if !element.has(HEAD_CONTENT) => {
                self.stack.current_mut().set_mode(wanted);
                None
            }
            (Mode::ColumnGroup, Element::COL | Element::TEMPLATE) => Some(self.open(tag)),
            (Mode::ColumnGroup, Element::HTML) => Some(Effect::Ignored),
            (Mode::ColumnGroup, _) => self.leave(mode),
            _ if element.has(TABLE_PART) => self.table_part(tag, mode, wanted),
            (Mode::Cell | Mode::Caption | Mode::Template, _) => Some(self.body_start_tag(tag)),
            (_, Element::TABLE) => self.leave(Mode::Table),
            (_, Element::FORM) if self.form.is_some() || self.stack.current().is_in_template() => {
                Some(Effect::Ignored)
            }
            (_, Element::FORM) => {
                self.form = Some(0);
                self.open(tag);
                Some(Effect::Empty)
            }
            _ if is_hidden_input(tag) => Some(self.open(tag)),
            _ => Some(self.body_start_tag(tag)),
        }
    }

    /// Takes one step from `mode` towards the one that is `wanted` for a part of a table.
    fn table_part(&mut self, tag: &StartTag<'_>, mode: Mode, wanted: Mode) -> Option<Effect> {
        let implied = match (mode, wanted) {
            _ if mode == wanted => None,
            (Mode::Table, Mode::ColumnGroup) => Some(Element::COLGROUP),
            (Mode::Table, _) => Some(Element::TBODY),
            (Mode::TableBody, Mode::Row) => Some(Element::TR),
            _ => return self.leave(mode),
        };
        // The standard's "clear the stack back to a table context", and its like.
        while !self.stack.current().is_table_frame() && self.stack.depth() > 0 {
            self.stack.pop();
        }
        match implied {
            Some(element) => self.stack.push_implied(element),
            None => return Some(self.open(tag)),
        }
        None
    }

    /// Closes the element that switched to `mode`, for a start tag to be read again. Where there is
    /// none, as at the top of a template, the tag is ignored.
    fn leave(&mut self, mode: Mode) -> Option<Effect> {
        if self.close_mode(mode) { None } else { Some(Effect::Ignored) }
    }

    fn close_mode(&mut self, mode: Mode) -> bool {
        let switches =
            |open: Open| open.is(open.element()) && Mode::inside(open.element()) == Some(mode);
        self.stack.close(switches, Open::bounds_table_scope)
    }

    pub(super) fn end_tag_by_mode(&mut self, name: Name) {
        let (element, current) = (name.element, self.stack.current());
        match (current.mode(), element) {
            (Mode::Body, _) | (_, Element::TEMPLATE) => self.body_end_tag(name),
            // Only an element whose raw text has just ended can be open in the template.
            (Mode::Template, _) => _ = self.stack.pop_if(element),
            (Mode::ColumnGroup, Element::COL) => {}
            (Mode::ColumnGroup, _) => {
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

    /// Closes a table or a part of one, after each part that is open inside it.
    fn table_end_tag(&mut self, element: Element) {
        let found = self.stack.find(|open| open.is(element), Open::bounds_table_scope);
        // In a template there may be no table, but `</table>` still closes rows and sections.
        let mode = self.stack.current().mode();
        let Some(depth) = found.or((element == Element::TABLE && mode != Mode::Cell).then_some(0))
        else {
            return;
        };
        while self.stack.depth() >= depth && self.close_mode(self.stack.current().mode()) {}
    }
}

/// The mode in which `element` is at home.
fn mode_of_parent(element: Element) -> Mode {
    match element {
        Element::COL => Mode::ColumnGroup,
        Element::TR => Mode::TableBody,
        Element::TD | Element::TH => Mode::Row,
        _ if element.has(TABLE_PART) => Mode::Table,
        _ => Mode::Body,
    }
}
