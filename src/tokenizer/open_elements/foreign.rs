//! The rules for SVG and MathML.

use super::{
    entry::{Name, Open},
    state::OpenElements,
};
use crate::{
    html::element::{EXITS_FOREIGN_CONTENT, Element, Namespace},
    tokenizer::event::{Effect, StartTag},
};

/// Whether `tag` is HTML wherever it stands.
pub(super) fn breaks_out(tag: &StartTag<'_>) -> bool {
    let styles = |name| matches!(name, "color" | "face" | "size");
    tag.element().has(EXITS_FOREIGN_CONTENT)
        || tag.element() == Element::FONT
            && tag.attributes().any(|attribute| styles(attribute.name()))
}

impl OpenElements {
    /// The standard's "insert a foreign element".
    pub(super) fn open_foreign(&mut self, tag: &StartTag<'_>, namespace: Namespace) -> Effect {
        let holds_html = tag.element() == Element::ANNOTATION_XML
            && (tag.has_keyword("encoding", "text/html")
                || tag.has_keyword("encoding", "application/xhtml+xml"));
        let name = Name::new(tag.name(), tag.element());
        self.stack.push_open(self.stack.current().foreign_child(name, namespace, holds_html));
        if tag.is_self_closing() { Effect::Empty } else { Effect::Opens }
    }

    /// Closes foreign elements up to the nearest HTML element or integration point.
    pub(super) fn break_out(&mut self) {
        while self.stack.depth() > 0 && !self.stack.current().admits_html(Element::OTHER) {
            self.stack.pop();
        }
        self.stack.pop_detached();
    }

    /// Follows an end tag if it closes a foreign element. If not, it is for the rules of HTML.
    pub(super) fn foreign_end_tag(&mut self, name: Name) -> bool {
        if self.stack.current().namespace() == Namespace::Html {
            return false;
        }
        if matches!(name.element, Element::P | Element::BR) {
            self.break_out();
            return false;
        }
        let is_html = |open: Open| open.namespace() == Namespace::Html;
        self.stack.close(|open| open.is_named(name) && !is_html(open), is_html)
    }
}
