//! What a tag's element is, and what the tag did to the stack of open elements, in one word.

use crate::html::{
    dialect::Dialect,
    element::{Element, Namespace},
};

/// What a tag does itself, after any elements that it implies have closed and opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackEffect {
    Opens,
    /// Its element opens and closes at once.
    Empty,
    Closes,
    Ignored,
}

/// The small facts about a tag. They share a word because [events](super) are made of whole words.
///
/// A *depth* is a number of open elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TagInfo(u64);

// The element is the low byte.
const EFFECT: u32 = 8;
const NAMESPACE: u32 = 10;
const DIALECT: u32 = 12;
const COMPLEX: u32 = 13;
const SKIPS_LINE_FEED: u32 = 14;
const FOREIGN_TEXT: u32 = 15;
/// How many elements were implied, in sixteen bits.
const IMPLIED: u32 = 16;
const DEPTH: u32 = 32;

impl TagInfo {
    /// For a tag that only opens an HTML element, or only closes the current element.
    #[inline]
    pub(crate) fn simple(element: Element, effect: StackEffect, depth: usize) -> Self {
        Self(u64::from(element.index()) | (effect as u64) << EFFECT | (depth as u64) << DEPTH)
    }

    /// For a tag that has yet to be followed.
    #[inline]
    pub(crate) fn unprocessed(element: Element) -> Self {
        Self::simple(element, StackEffect::Ignored, 0)
    }

    #[inline]
    pub(crate) fn new(
        element: Element,
        namespace: Namespace,
        effect: StackEffect,
        depth: usize,
        min_depth: usize,
    ) -> Self {
        let implied = depth.saturating_sub(min_depth) as u64;
        let Self(simple) = Self::simple(element, effect, depth);
        Self(simple | (namespace as u64) << NAMESPACE | 1 << COMPLEX | implied << IMPLIED)
    }

    #[inline]
    pub(crate) fn with_dialect(self, dialect: Dialect) -> Self {
        Self(self.0 | (dialect as u64) << DIALECT)
    }

    /// Adds what a start tag does to the text in its element.
    pub(crate) fn with_text_rules(self, skips_line_feed: bool, is_foreign: bool) -> Self {
        Self(
            self.0
                | u64::from(skips_line_feed) << SKIPS_LINE_FEED
                | u64::from(is_foreign) << FOREIGN_TEXT,
        )
    }

    /// Whether a line feed right after the tag is dropped, as after `<pre>`.
    #[inline]
    pub(crate) fn skips_line_feed(self) -> bool {
        self.0 >> SKIPS_LINE_FEED & 1 == 1
    }

    /// Whether the element's own text follows the rules of SVG and MathML.
    #[inline]
    pub(crate) fn has_foreign_text(self) -> bool {
        self.0 >> FOREIGN_TEXT & 1 == 1
    }

    #[inline]
    pub(crate) fn element(self) -> Element {
        Element::from_index(self.0 as u8)
    }

    #[inline]
    pub(crate) fn effect(self) -> StackEffect {
        match self.0 >> EFFECT & 3 {
            0 => StackEffect::Opens,
            1 => StackEffect::Empty,
            2 => StackEffect::Closes,
            _ => StackEffect::Ignored,
        }
    }

    /// The namespace of a start tag's element, or by whose rules an end tag was read.
    #[inline]
    pub(crate) fn namespace(self) -> Namespace {
        match self.0 >> NAMESPACE & 3 {
            0 => Namespace::Html,
            1 => Namespace::Svg,
            _ => Namespace::MathMl,
        }
    }

    #[inline]
    pub(crate) fn dialect(self) -> Dialect {
        if self.0 >> DIALECT & 1 == 0 { Dialect::Whatwg } else { Dialect::Html4 }
    }

    /// Whether the tag is known to be [ordinary](Self::ordinary).
    #[inline]
    pub(crate) fn is_simple(self) -> bool {
        self.0 >> COMPLEX & 1 == 0
    }

    /// The depth just outside the tag's element: before it opens, or after it has closed.
    #[inline]
    pub(crate) fn depth(self) -> usize {
        (self.0 >> DEPTH) as usize
    }

    /// How many of the elements that were open before the tag still are. Any others up to its
    /// [depth](Self::depth) were implied by it.
    #[inline]
    pub(crate) fn min_depth(self) -> usize {
        self.depth() - usize::from((self.0 >> IMPLIED) as u16)
    }
}
