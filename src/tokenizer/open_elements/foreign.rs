//! The standard's rules for foreign content: SVG and MathML.

use super::{
    entry::{ElementName, StackEntry},
    state::OpenElements,
};
use crate::{
    html::element::{EXITS_FOREIGN_CONTENT, Element, Namespace},
    tokenizer::event::{StackEffect, StartTag},
};

/// Whether `tag` ends SVG or MathML content and is processed as HTML.
pub(super) fn exits_foreign_content(tag: &StartTag<'_>) -> bool {
    let is_presentational = |name| matches!(name, "color" | "face" | "size");
    tag.element().has(EXITS_FOREIGN_CONTENT)
        || tag.element() == Element::FONT
            && tag.attributes().any(|attribute| is_presentational(attribute.name()))
}

impl OpenElements {
    /// The standard's "insert a foreign element".
    pub(super) fn open_foreign(&mut self, tag: &StartTag<'_>, namespace: Namespace) -> StackEffect {
        let has_html_encoding = tag.element() == Element::ANNOTATION_XML
            && (tag.has_keyword("encoding", "text/html")
                || tag.has_keyword("encoding", "application/xhtml+xml"));
        let name = ElementName::new(tag.name(), tag.element());
        self.stack.push_entry(self.stack.current().foreign_child(
            name,
            namespace,
            has_html_encoding,
        ));
        if tag.is_self_closing() { StackEffect::Empty } else { StackEffect::Opens }
    }

    /// Closes foreign elements up to the nearest HTML element or integration point.
    pub(super) fn exit_foreign_content(&mut self) {
        while self.stack.depth() > 0 && !self.stack.current().uses_html_rules(Element::OTHER) {
            self.stack.pop();
        }
        self.stack.pop_detached();
    }

    /// Processes an end tag that closes a foreign element. Returns `false` if the rules of HTML
    /// must process the tag.
    pub(super) fn foreign_end_tag(&mut self, name: ElementName) -> bool {
        if self.stack.current().namespace() == Namespace::Html {
            return false;
        }
        if matches!(name.element, Element::P | Element::BR) {
            self.exit_foreign_content();
            return false;
        }
        let is_html = |entry: StackEntry| entry.namespace() == Namespace::Html;
        self.stack.close(|entry| entry.is_named(name) && !is_html(entry), is_html)
    }
}
