//! The "in body" insertion mode.

use super::{
    entry::{ElementName, StackEntry},
    flags::{self, IN_P, IN_SELECT},
    formatting,
    state::OpenElements,
};
use crate::{
    html::element::{
        CLEARS_FRAMESET_OK, CLOSES_IN_SCOPE, CLOSES_P, Element, FORMATTING, HEADING, Namespace,
        SCOPE_BOUNDARY, SKIPS_RECONSTRUCTION, SPECIAL, TABLE_PART,
    },
    tokenizer::event::{StackEffect, StartTag},
};

impl OpenElements {
    pub(super) fn body_start_tag(&mut self, tag: &StartTag<'_>) -> StackEffect {
        let element = tag.element();
        if self.frameset_ok && element.has(CLEARS_FRAMESET_OK) && !is_hidden_input(tag) {
            self.frameset_ok = false;
        }
        let is_in_template = self.stack.current().is_in_template();
        match element {
            Element::HTML | Element::HEAD | Element::BODY | Element::FRAME => {
                return StackEffect::Ignored;
            }
            _ if element.has(TABLE_PART) => return StackEffect::Ignored,
            Element::FRAMESET => return self.replace_body(tag),
            Element::FORM if self.form.is_some() && !is_in_template => return StackEffect::Ignored,
            Element::SELECT if self.close_select() => return StackEffect::Ignored,
            _ => self.close_before(element),
        }
        if !element.has(CLOSES_P | SKIPS_RECONSTRUCTION) && !self.is_raw_noscript(element)
            || element == Element::XMP
        {
            self.stack.reopen_formatting();
        }
        match element {
            Element::SVG => return self.open_foreign(tag, Namespace::Svg),
            Element::MATH => return self.open_foreign(tag, Namespace::MathMl),
            Element::A => self.stack.push(element, 0),
            _ if element.has(FORMATTING) => {
                self.stack.push_formatting(element, formatting::attributes_hash(tag))
            }
            Element::FORM if !is_in_template => {
                self.open(tag);
                self.form = Some(self.stack.depth() as u32);
            }
            _ => return self.open(tag),
        }
        StackEffect::Opens
    }

    /// Closes the elements that a start tag of `element` implicitly ends.
    fn close_before(&mut self, element: Element) {
        let stack = &mut self.stack;
        let is_item_boundary = |entry: StackEntry| {
            entry.has(SCOPE_BOUNDARY)
                || entry.has(SPECIAL) && flags::is_list_item_boundary(entry.element())
        };
        let is_in_select = |entry: StackEntry| entry.flags & IN_SELECT != 0;
        match element {
            Element::LI => _ = stack.close(|entry| entry.is(Element::LI), is_item_boundary),
            Element::DD | Element::DT => {
                stack.close(
                    |entry| entry.is(Element::DD) || entry.is(Element::DT),
                    is_item_boundary,
                );
            }
            Element::A => stack.end_anchor(),
            Element::NOBR => {
                stack.reopen_formatting();
                if stack.find_in_scope(element).is_some() {
                    self.body_end_tag(ElementName { element, hash: 0 });
                }
            }
            Element::BUTTON => _ = stack.close_in_scope(element),
            Element::INPUT => _ = self.close_select(),
            Element::OPTION if is_in_select(stack.current()) => {
                stack.close_implied(Element::OPTGROUP)
            }
            Element::OPTGROUP if is_in_select(stack.current()) => {
                stack.close_implied(Element::OTHER)
            }
            Element::OPTION | Element::OPTGROUP => _ = stack.pop_if(Element::OPTION),
            Element::RB | Element::RTC => self.close_in_ruby(Element::OTHER),
            Element::RP | Element::RT => self.close_in_ruby(Element::RTC),
            _ => {}
        }
        if element.has(CLOSES_P) && !(element == Element::TABLE && self.quirks) {
            self.close_paragraph();
        }
        let current = self.stack.current();
        if element.has(HEADING) && current.has(HEADING) {
            self.stack.pop();
        } else if element == Element::HR && is_in_select(current) {
            self.stack.close_implied(Element::OTHER);
        }
        self.stack.pop_detached();
    }

    pub(super) fn body_end_tag(&mut self, name: ElementName) {
        let (element, stack) = (name.element, &mut self.stack);
        match element {
            Element::HTML | Element::BODY => {}
            Element::TEMPLATE if stack.current().is_in_template() => {
                stack.close(|entry| entry.is(element), |_| false);
            }
            Element::TEMPLATE => {}
            Element::FORM => self.form_end_tag(),
            Element::P => {
                if !self.close_paragraph() {
                    self.open_and_close(element);
                }
            }
            Element::BR => {
                stack.reopen_formatting();
                self.open_and_close(element);
                self.frameset_ok = false;
            }
            Element::LI => {
                let is_list = |entry: StackEntry| entry.is(Element::OL) || entry.is(Element::UL);
                stack.close(
                    |entry| entry.is(element),
                    |entry| entry.has(SCOPE_BOUNDARY) || is_list(entry),
                );
            }
            _ if element.has(HEADING) => {
                _ = stack.close(|entry| entry.has(HEADING), |entry| entry.has(SCOPE_BOUNDARY))
            }
            _ if element.has(CLOSES_IN_SCOPE) => _ = stack.close_in_scope(element),
            _ => {
                if !(element.has(FORMATTING) && stack.adoption_agency(element)) {
                    let is_wanted = |entry: StackEntry| entry.is(element) && entry.is_named(name);
                    stack.close(is_wanted, |entry| entry.has(SPECIAL));
                }
            }
        }
    }

    fn form_end_tag(&mut self) {
        if self.stack.current().is_in_template() {
            self.stack.close_in_scope(Element::FORM);
        } else if let Some(form) = self.form.take().map(|depth| depth as usize)
            && self.stack.find_in_scope(Element::FORM) == Some(form)
        {
            self.stack.close_implied(Element::OTHER);
            if !self.stack.pop_if(Element::FORM) {
                self.stack.detach(form);
            }
        }
    }

    fn close_in_ruby(&mut self, except: Element) {
        if self.stack.find_in_scope(Element::RUBY).is_some() {
            self.stack.close_implied(except);
        }
    }

    fn open_and_close(&mut self, element: Element) {
        self.stack.push_implied(element);
        self.stack.pop();
    }

    /// Closes a `p` in button scope, and returns whether there was one.
    fn close_paragraph(&mut self) -> bool {
        self.stack.current().flags & IN_P != 0 && self.stack.close_in_scope(Element::P)
    }

    fn close_select(&mut self) -> bool {
        self.stack.current().flags & IN_SELECT != 0 && self.stack.close_in_scope(Element::SELECT)
    }

    fn is_raw_noscript(&self, element: Element) -> bool {
        element == Element::NOSCRIPT && self.scripting
    }
}

pub(super) fn is_hidden_input(tag: &StartTag<'_>) -> bool {
    tag.element() == Element::INPUT && tag.has_keyword("type", "hidden")
}
