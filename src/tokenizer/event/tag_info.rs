//! A tag's element and its effect on the stack of open elements, packed into one word.

use crate::html::{
    dialect::Dialect,
    element::{Element, Namespace},
};

/// What a tag itself does to the stack, after any implied elements have closed and opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackEffect {
    Opens,
    /// The element opens and closes at once.
    Empty,
    Closes,
    Ignored,
}

/// What the lexer has learnt about a tag. The fields share a `u64` because [events](super) consist
/// of whole words.
///
/// A *depth* is a number of open elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TagInfo(u64);

// The bit offset of each field. The low byte is the element.
const EFFECT: u32 = 8;
const NAMESPACE: u32 = 10;
const DIALECT: u32 = 12;
const COMPLEX: u32 = 13;
const SKIPS_LINE_FEED: u32 = 14;
const FOREIGN_TEXT: u32 = 15;
/// The number of elements that the tag implied, in 16 bits.
const IMPLIED: u32 = 16;
const DEPTH: u32 = 32;

impl TagInfo {
    /// Creates the info of a simple tag, which only opens an HTML element or only closes the
    /// current element.
    #[inline]
    pub(crate) fn simple(element: Element, effect: StackEffect, depth: usize) -> Self {
        Self(u64::from(element.index()) | (effect as u64) << EFFECT | (depth as u64) << DEPTH)
    }

    /// Creates the info of a tag that has not been applied to the stack yet.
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

    /// Adds the rules for the text inside a start tag's element.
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

    /// The namespace of a start tag's element. For an end tag, the namespace whose rules processed
    /// it.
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

    /// Whether the tag is known to be [simple](Self::simple).
    #[inline]
    pub(crate) fn is_simple(self) -> bool {
        self.0 >> COMPLEX & 1 == 0
    }

    /// The number of the element's ancestors: the depth before it opens, or after it closes.
    #[inline]
    pub(crate) fn depth(self) -> usize {
        (self.0 >> DEPTH) as usize
    }

    /// How many of the elements that were open before the tag are still open. Any further elements
    /// up to [`depth`](Self::depth) were implied by the tag.
    #[inline]
    pub(crate) fn min_depth(self) -> usize {
        self.depth() - usize::from((self.0 >> IMPLIED) as u16)
    }
}
