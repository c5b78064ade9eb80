//! Nesting in XHTML, where no tag implies another.

use super::state::OpenElements;
use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::{Effect, StartTag},
};

impl OpenElements {
    /// Namespaces follow from names, as in HTML, and `xmlns` is not read. A void element is empty
    /// even without its `/`.
    pub(super) fn xml_start_tag(&mut self, tag: &StartTag<'_>) -> Effect {
        let current = self.stack.current();
        match tag.element() {
            element if !current.admits_html(element) => self.open_foreign(tag, current.namespace()),
            Element::SVG => self.open_foreign(tag, Namespace::Svg),
            Element::MATH => self.open_foreign(tag, Namespace::MathMl),
            _ => match self.open(tag) {
                _ if tag.is_self_closing() => Effect::Empty,
                effect => effect,
            },
        }
    }
}
