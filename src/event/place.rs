//! What a tag's element is and where it stands, in one word.

use super::Namespace;
use crate::{dialect::Dialect, element::Element};

/// What a browser makes of a tag, where that bears on the page's text and links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Usual,
    /// None: it is an end tag that closes nothing, or it is out of place in or after a frameset.
    Ignored,
    /// It closes an element, and with it this many `pre` that were left open inside.
    ClosesPre(u8),
}

/// The small facts about a tag. They share a word because [events](super) are made of whole words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(u64);

impl Place {
    /// Outside any SVG or MathML.
    #[inline(always)]
    pub(crate) fn html(element: Element) -> Self {
        Self(element.number().into())
    }

    /// Inside `foreign_depth` SVG and MathML elements.
    pub(crate) fn new(element: Element, namespace: Namespace, foreign_depth: u32) -> Self {
        Self(Self::html(element).0 | (namespace as u64) << 8 | u64::from(foreign_depth) << 32)
    }

    pub(crate) fn with_effect(self, effect: Effect) -> Self {
        Self(
            self.0
                | match effect {
                    Effect::Usual => 0,
                    Effect::Ignored => 1 << 16,
                    Effect::ClosesPre(count) => 2 << 16 | u64::from(count) << 24,
                },
        )
    }

    #[inline(always)]
    pub(crate) fn in_dialect(self, dialect: Dialect) -> Self {
        Self(self.0 | (dialect as u64) << 10)
    }

    #[inline]
    pub(crate) fn element(self) -> Element {
        Element::numbered(self.0 as u8)
    }

    #[inline]
    pub(crate) fn namespace(self) -> Namespace {
        match self.0 >> 8 & 3 {
            0 => Namespace::Html,
            1 => Namespace::Svg,
            _ => Namespace::MathMl,
        }
    }

    #[inline]
    pub(crate) fn dialect(self) -> Dialect {
        if self.0 >> 10 & 1 == 0 { Dialect::Whatwg } else { Dialect::Html4 }
    }

    #[inline]
    pub(crate) fn effect(self) -> Effect {
        match self.0 >> 16 & 3 {
            0 => Effect::Usual,
            1 => Effect::Ignored,
            _ => Effect::ClosesPre((self.0 >> 24) as u8),
        }
    }

    #[inline]
    pub(crate) fn foreign_depth(self) -> u32 {
        (self.0 >> 32) as u32
    }
}
