//! Renders text as elements open and close, according to their display flags.

use std::mem;

use super::whitespace::WhitespaceCollapser;
use crate::{
    elements::display::DisplayFlags,
    html::element::{Element, Namespace},
    tokenizer::event::{StartTag, TextKind},
};

/// A stack of display flags, and the collapser that writes the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextRenderer {
    pub(super) collapser: WhitespaceCollapser,
    /// The flags of the current element.
    pub(super) current: DisplayFlags,
    /// The flags of the document and of each ancestor of the current element.
    ancestors: Vec<DisplayFlags>,
    /// Whether any further `title` is left out. Only a page's first title can be rendered.
    pub(super) hides_titles: bool,
}

impl TextRenderer {
    #[cfg(feature = "page")]
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        crate::util::reuse::reuse_vec(&mut self.ancestors, old.ancestors);
    }

    /// The flags of the current element's parent.
    #[cfg(feature = "page")]
    pub(super) fn parent(&self) -> DisplayFlags {
        self.ancestors.last().copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.ancestors.len()
    }

    /// Returns the flags of the element that `tag` is about to open, ignoring styles.
    #[inline(always)]
    pub(super) fn display_for(&mut self, tag: &StartTag<'_>) -> DisplayFlags {
        let own = if tag.info.is_simple() {
            DisplayFlags::of_html(tag.element())
        } else {
            self.complex_display(tag)
        };
        own.inherit(self.current)
    }

    fn complex_display(&mut self, tag: &StartTag<'_>) -> DisplayFlags {
        match (tag.namespace(), tag.element()) {
            // After a frameset, no text is rendered for the rest of the page.
            (Namespace::Html, Element::FRAMESET) => {
                self.ancestors.fill(DisplayFlags::NOT_RENDERED);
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
    pub(super) fn open(&mut self, display: DisplayFlags) {
        self.collapser.separate(display.separator());
        self.ancestors.push(mem::replace(&mut self.current, display));
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.collapser.separate(self.current.separator());
        self.current = self.ancestors.pop().unwrap_or_default();
    }

    /// Whether text of this `kind` can be rendered at this point. The only raw text that is
    /// rendered is that of `xmp`.
    #[inline(always)]
    pub(super) fn is_readable(&self, kind: TextKind) -> bool {
        let is_raw = matches!(kind, TextKind::Script | TextKind::RawText);
        !self.current.has(DisplayFlags::NOT_RENDERED)
            && (!is_raw
                || self.current.has(DisplayFlags::PREFORMATTED)
                    && self.current.has(DisplayFlags::SEPARATES_BY_DEFAULT))
    }

    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if self.current.is_normal_text() && kind == TextKind::Data {
            self.collapser.collapse(text, out);
        } else {
            self.text_general(text, kind, out);
        }
    }

    fn text_general(&mut self, text: &str, kind: TextKind, out: &mut String) {
        if !self.current.is_visible() || !self.is_readable(kind) {
            return;
        }
        if self.current.is_normal_text() {
            self.collapser.collapse(text, out)
        } else {
            self.collapser.write_preformatted(text, out)
        }
    }
}
