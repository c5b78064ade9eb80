//! Writes the text of elements as they open and close, each by its look.

use std::mem;

use super::whitespace::Words;
use crate::{
    elements::display::DisplayFlags,
    html::element::{Element, Namespace},
    tokenizer::event::{StartTag, TextKind},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Prose {
    pub(super) words: Words,
    /// The look of the current element, and those of the elements around it and of the document.
    pub(super) current: DisplayFlags,
    outer: Vec<DisplayFlags>,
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
    pub(super) fn look(&mut self, tag: &StartTag<'_>) -> DisplayFlags {
        let own = if tag.info.is_simple() {
            DisplayFlags::of_html(tag.element())
        } else {
            self.notable_look(tag)
        };
        own.inherit(self.current)
    }

    fn notable_look(&mut self, tag: &StartTag<'_>) -> DisplayFlags {
        match (tag.namespace(), tag.element()) {
            // In a frameset nothing is shown, to the end of the page.
            (Namespace::Html, Element::FRAMESET) => {
                self.outer.fill(DisplayFlags::NOT_RENDERED);
                self.current = DisplayFlags::NOT_RENDERED;
            }
            (Namespace::Html, Element::TITLE) if !self.current.has(DisplayFlags::NOT_RENDERED) => {
                let is_hidden = self.current.has(DisplayFlags::IN_SHADOW_ROOT)
                    || mem::replace(&mut self.hides_titles, true);
                return if is_hidden { DisplayFlags::NOT_RENDERED } else { DisplayFlags::BLOCK };
            }
            _ => {}
        }
        DisplayFlags::of(tag)
    }

    #[inline(always)]
    pub(super) fn open(&mut self, look: DisplayFlags) {
        self.words.part(look.separator());
        self.outer.push(mem::replace(&mut self.current, look));
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.words.part(self.current.separator());
        self.current = self.outer.pop().unwrap_or_default();
    }

    /// Whether text of this `kind` can be read here at all. Of raw text only that of `xmp` can.
    #[inline(always)]
    pub(super) fn is_readable(&self, kind: TextKind) -> bool {
        let is_raw = matches!(kind, TextKind::Script | TextKind::RawText);
        !self.current.has(DisplayFlags::NOT_RENDERED)
            && (!is_raw
                || self.current.has(DisplayFlags::PREFORMATTED)
                    && self.current.has(DisplayFlags::BLOCK))
    }

    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if self.current.is_normal_text() && kind == TextKind::Data {
            self.words.collapse(text, out);
        } else {
            self.other_text(text, kind, out);
        }
    }

    fn other_text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if !self.current.is_visible() || !self.is_readable(kind) {
            return;
        }
        if self.current.is_normal_text() {
            self.words.collapse(text, out)
        } else {
            self.words.keep(text, out)
        }
    }
}
