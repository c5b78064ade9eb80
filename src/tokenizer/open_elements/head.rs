//! The insertion modes before the body.

use super::{
    change::StackChange,
    entry::ElementName,
    state::{OpenElements, Phase},
};
use crate::{
    html::element::{Element, HEAD_CONTENT},
    tokenizer::event::{StackEffect, StartTag},
};

impl OpenElements {
    pub(super) fn head_start_tag(&mut self, tag: &StartTag<'_>) -> Option<StackEffect> {
        let element = tag.element();
        if self.stack.current().is(Element::NOSCRIPT) {
            match element {
                Element::HTML | Element::HEAD | Element::NOSCRIPT => {
                    return Some(StackEffect::Ignored);
                }
                Element::BASE | Element::SCRIPT | Element::TEMPLATE | Element::TITLE => {}
                _ if element.has(HEAD_CONTENT) => return Some(self.open(tag)),
                _ => {}
            }
            self.stack.pop();
        }
        self.frameset_ok &= element != Element::TEMPLATE;
        self.phase = match (self.phase, element) {
            (Phase::BeforeHtml, Element::HTML) => Phase::BeforeHead,
            (Phase::BeforeHead, Element::HEAD) => Phase::InHead,
            (Phase::InHead, Element::NOSCRIPT) => Phase::InHead,
            (Phase::InHead | Phase::AfterHead, _) if element.has(HEAD_CONTENT) => self.phase,
            (Phase::BeforeHead | Phase::InHead | Phase::AfterHead, Element::HTML)
            | (Phase::InHead | Phase::AfterHead, Element::HEAD) => {
                return Some(StackEffect::Ignored);
            }
            (Phase::AfterHead, Element::BODY | Element::FRAMESET) => {
                self.stack.pop();
                self.frameset_ok = false;
                if element == Element::BODY { Phase::Body } else { Phase::Frameset }
            }
            _ => {
                self.next_phase();
                return None;
            }
        };
        Some(self.open(tag))
    }

    pub(super) fn head_end_tag(&mut self, name: ElementName) {
        match name.element {
            Element::BR => {
                self.begin_body();
                self.end_tag_by_mode(name);
            }
            // The current element is either one whose raw text has just ended, or `noscript`.
            element
                if ![Element::HTML, Element::HEAD].contains(&self.stack.current().element()) =>
            {
                _ = self.stack.pop_if(element)
            }
            Element::BODY | Element::HTML => self.begin_body(),
            Element::HEAD => {
                while self.phase != Phase::AfterHead {
                    self.next_phase();
                }
            }
            _ if self.phase == Phase::Initial => self.next_phase(),
            _ => {}
        }
    }

    pub(super) fn begin_body(&mut self) {
        self.stack.pop_if(Element::NOSCRIPT);
        while self.phase != Phase::Body {
            self.next_phase();
        }
    }

    /// Applies the current mode's rule for "anything else", which moves on to the next mode.
    fn next_phase(&mut self) {
        self.phase = match self.phase {
            Phase::Initial => {
                self.set_quirks(true);
                Phase::BeforeHtml
            }
            Phase::BeforeHtml => {
                self.stack.push_implied(Element::HTML);
                Phase::BeforeHead
            }
            Phase::BeforeHead => {
                self.stack.push_implied(Element::HEAD);
                Phase::InHead
            }
            Phase::InHead => Phase::AfterHead,
            Phase::AfterHead | Phase::Body | Phase::Frameset => {
                self.stack.pop();
                self.stack.push_implied(Element::BODY);
                Phase::Body
            }
        };
    }

    pub(super) fn set_quirks(&mut self, quirks: bool) {
        self.quirks = quirks;
        if quirks {
            self.stack.record(StackChange::Quirks);
        }
    }
}
