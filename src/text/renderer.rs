//! Writes the text of elements as they open and close, each by its look.

use std::mem;

use super::whitespace::Words;
use crate::{
    elements::display::Look,
    html::element::{Element, Namespace},
    tokenizer::event::{StartTag, TextKind},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Prose {
    pub(super) words: Words,
    /// The look of the current element, and those of the elements around it and of the document.
    pub(super) current: Look,
    outer: Vec<Look>,
    /// Whether any `title` from here on is left out, as all but the first are.
    pub(super) hides_titles: bool,
}

impl Prose {
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The look of the element that `tag` is about to open, with no style.
    #[inline(always)]
    pub(super) fn look(&mut self, tag: &StartTag<'_>) -> Look {
        let own = if tag.info.is_simple() {
            Look::of_html(tag.element())
        } else {
            self.notable_look(tag)
        };
        own.inside(self.current)
    }

    fn notable_look(&mut self, tag: &StartTag<'_>) -> Look {
        match (tag.namespace(), tag.element()) {
            // In a frameset nothing is shown, to the end of the page.
            (Namespace::Html, Element::FRAMESET) => {
                self.outer.fill(Look::UNREAD);
                self.current = Look::UNREAD;
            }
            (Namespace::Html, Element::TITLE) if !self.current.has(Look::UNREAD) => {
                let is_hidden =
                    self.current.has(Look::SHADOWED) || mem::replace(&mut self.hides_titles, true);
                return if is_hidden { Look::UNREAD } else { Look::BLOCK };
            }
            _ => {}
        }
        Look::of(tag)
    }

    #[inline(always)]
    pub(super) fn open(&mut self, look: Look) {
        self.words.part(look.gap());
        self.outer.push(mem::replace(&mut self.current, look));
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.words.part(self.current.gap());
        self.current = self.outer.pop().unwrap_or_default();
    }

    /// Whether text of this `kind` can be read here at all. Of raw text only that of `xmp` can.
    #[inline(always)]
    pub(super) fn is_readable(&self, kind: TextKind) -> bool {
        let is_raw = matches!(kind, TextKind::Script | TextKind::RawText);
        !self.current.has(Look::UNREAD)
            && (!is_raw || self.current.has(Look::PREFORMATTED) && self.current.has(Look::BLOCK))
    }

    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if self.current.is_plain() && kind == TextKind::Data {
            self.words.collapse(text, out);
        } else {
            self.other_text(text, kind, out);
        }
    }

    fn other_text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if !self.current.is_shown() || !self.is_readable(kind) {
            return;
        }
        if self.current.is_plain() {
            self.words.collapse(text, out)
        } else {
            self.words.keep(text, out)
        }
    }
}
