//! How an element shows its text.

use super::words::Gap;
use crate::{
    element::{APART, BLOCK, Element, PREFORMATTED, UNREAD},
    event::{Namespace, StartTag},
};

/// The gap at an element's edges, and what it does to the text inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Look(u8);

impl Look {
    pub(crate) const INLINE: Self = Self(0);
    pub(crate) const APART: Self = Self(Gap::SPACE.0);
    pub(crate) const BLOCK: Self = Self(Gap::LINE.0);
    pub(crate) const PREFORMATTED: Self = Self(1 << 2);
    /// Neither its text nor its edges are shown, nor those of anything inside it.
    pub(crate) const HIDDEN: Self = Self(1 << 3);
    /// Its text is not shown, unless an element inside it says otherwise.
    pub(crate) const INVISIBLE: Self = Self(1 << 4);
    /// Its text is outside all that the caller asked for.
    pub(crate) const UNWANTED: Self = Self(1 << 5);
    const INHERITED: u8 = !Self::BLOCK.0;

    /// The look of an HTML element, as far as its name tells.
    #[inline(always)]
    pub(crate) fn of_html(element: Element) -> Self {
        static LOOKS: [Look; 256] = {
            let (mut looks, mut number) = ([Look::INLINE; 256], 0);
            while number < Element::COUNT {
                let element = Element::numbered(number as u8);
                let kinds = [
                    (APART, Look::APART),
                    (BLOCK, Look::BLOCK),
                    (PREFORMATTED, Look::PREFORMATTED),
                    (UNREAD, Look::HIDDEN),
                ];
                let mut kind = 0;
                while kind < kinds.len() {
                    if element.has(kinds[kind].0) {
                        looks[number].0 |= kinds[kind].1.0;
                    }
                    kind += 1;
                }
                number += 1;
            }
            looks
        };
        LOOKS[usize::from(element.number())]
    }

    /// The look of any element, with no style.
    pub(crate) fn of(tag: &StartTag<'_>) -> Self {
        match (tag.namespace(), tag.name()) {
            (Namespace::Html, _) if tag.is_shadow_root() => Self::INLINE,
            (Namespace::Html, _) => Self::of_html(tag.element()),
            (_, "script" | "style" | "template")
            | (Namespace::Svg, "title" | "desc" | "metadata")
            | (Namespace::MathMl, "annotation" | "annotation-xml") => Self::HIDDEN,
            (Namespace::Svg, "text") => Self::APART,
            _ => Self::INLINE,
        }
    }

    /// This look inside an element that has the look `parent`.
    #[inline(always)]
    pub(crate) fn inside(self, parent: Self) -> Self {
        Self(self.0 | parent.0 & Self::INHERITED)
    }

    #[inline(always)]
    pub(crate) fn gap(self) -> Gap {
        Gap(if self.has(Self::HIDDEN) { 0 } else { self.0 & Self::BLOCK.0 })
    }

    /// Whether text in it is shown, with its white space collapsed.
    #[inline(always)]
    pub(crate) fn is_plain(self) -> bool {
        self.0 & Self::INHERITED == 0
    }

    #[inline(always)]
    pub(crate) fn is_shown(self) -> bool {
        self.0 & Self::INHERITED & !Self::PREFORMATTED.0 == 0
    }

    #[inline(always)]
    pub(crate) fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    pub(crate) fn with(self, flag: Self) -> Self {
        Self(self.0 | flag.0)
    }

    pub(crate) fn without(self, flag: Self) -> Self {
        Self(self.0 & !flag.0)
    }
}
