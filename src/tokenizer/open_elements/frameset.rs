//! The frameset insertion modes. A frameset replaces the body.

use super::state::{OpenElements, Phase};
use crate::{
    html::element::Element,
    tokenizer::event::{StackEffect, StartTag},
};

impl OpenElements {
    /// Replaces the body with a `frameset`, if the body has no content yet.
    pub(super) fn replace_body(&mut self, tag: &StartTag<'_>) -> StackEffect {
        if !self.frameset_ok || self.stack.current().is_in_template() {
            return StackEffect::Ignored;
        }
        self.stack.truncate(1);
        self.stack.suspended.clear();
        self.phase = Phase::Frameset;
        self.open(tag)
    }

    pub(super) fn frameset_start_tag(&mut self, tag: &StartTag<'_>) -> StackEffect {
        let is_inside = self.stack.current().is(Element::FRAMESET) || self.stack.depth() == 0;
        match tag.element() {
            Element::FRAMESET | Element::FRAME if is_inside => self.open(tag),
            Element::NOFRAMES => self.open(tag),
            _ => StackEffect::Ignored,
        }
    }

    pub(super) fn frameset_end_tag(&mut self, element: Element) {
        if matches!(element, Element::FRAMESET | Element::NOFRAMES) {
            self.stack.pop_if(element);
        }
    }
}
