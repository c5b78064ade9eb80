//! How elements display their text. Plain text, main content and Markdown all use these flags.

use crate::{
    html::element::{BLOCK, Element, NOT_RENDERED, Namespace, PREFORMATTED, SEPARATES_WORDS},
    tokenizer::event::StartTag,
};

/// What separates the next word from the previous one: nothing, a space or a line break. The
/// strongest pending separator wins.
///
/// Each value includes the bits of the weaker ones, so a bitwise OR finds the stronger of two
/// without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Separator(pub(crate) u8);

impl Separator {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const SPACE: Self = Self(1);
    pub(crate) const NEWLINE: Self = Self(3);
    /// Nothing has been written on this line yet, so no separator is needed.
    pub(crate) const LINE_START: Self = Self(7);
}

/// How an element affects text. The low two bits are the [`Separator`] at its start and end, and
/// the others are flags for its content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DisplayFlags(u16);

impl DisplayFlags {
    pub(crate) const INLINE: Self = Self(0);
    pub(crate) const SEPARATES_WORDS: Self = Self(Separator::SPACE.0 as u16);
    pub(crate) const BLOCK: Self = Self(Separator::NEWLINE.0 as u16);
    pub(crate) const PREFORMATTED: Self = Self(1 << 2);
    /// The element is never rendered, like `script`. It produces neither text nor separators, and
    /// neither do its descendants.
    pub(crate) const NOT_RENDERED: Self = Self(1 << 3);
    /// Like `NOT_RENDERED`, but caused by an attribute, such as `hidden`.
    pub(crate) const DISPLAY_NONE: Self = Self(1 << 4);
    /// The element is in a shadow root, where a `title` is not the page's title.
    pub(crate) const IN_SHADOW_ROOT: Self = Self(1 << 11);
    /// The element has a separator unless a text filter changes that. Link text depends on this
    /// flag instead of on the separator, so that no filter affects it.
    pub(crate) const SEPARATES_BY_DEFAULT: Self = Self(1 << 14);
    /// The flags that descendants inherit.
    const INHERITED: u16 = 0x0FFF & !Self::BLOCK.0;

    /// Returns the flags that an HTML element has by its name alone.
    #[inline(always)]
    pub(crate) fn of_html(element: Element) -> Self {
        static BY_ELEMENT: [DisplayFlags; 256] = {
            let (mut table, mut index) = ([DisplayFlags::INLINE; 256], 0);
            while index < Element::COUNT {
                let element = Element::from_index(index as u8);
                let kinds = [
                    (SEPARATES_WORDS, DisplayFlags::SEPARATES_WORDS),
                    (BLOCK, DisplayFlags::BLOCK),
                    (PREFORMATTED, DisplayFlags::PREFORMATTED),
                    (NOT_RENDERED, DisplayFlags::NOT_RENDERED),
                ];
                let mut kind = 0;
                while kind < kinds.len() {
                    if element.has(kinds[kind].0) {
                        table[index].0 |= kinds[kind].1.0;
                    }
                    kind += 1;
                }
                if element.has(SEPARATES_WORDS) || element.has(BLOCK) {
                    table[index].0 |= DisplayFlags::SEPARATES_BY_DEFAULT.0;
                }
                index += 1;
            }
            table
        };
        BY_ELEMENT[usize::from(element.index())]
    }

    /// Returns the flags of an element in any namespace, ignoring styles.
    pub(crate) fn of(tag: &StartTag<'_>) -> Self {
        match (tag.namespace(), tag.name()) {
            (Namespace::Html, _) if tag.is_shadow_root() => Self::IN_SHADOW_ROOT,
            (Namespace::Html, _) => Self::of_html(tag.element()),
            (_, "script" | "style" | "template")
            | (Namespace::Svg, "title" | "desc" | "metadata")
            | (Namespace::MathMl, "annotation" | "annotation-xml") => Self::NOT_RENDERED,
            (Namespace::Svg, "text") => Self::SEPARATES_WORDS.with(Self::SEPARATES_BY_DEFAULT),
            _ => Self::INLINE,
        }
    }

    /// Adds the flags that the element inherits from its `parent`.
    #[inline]
    pub(crate) fn inherit(self, parent: Self) -> Self {
        Self(self.0 | parent.0 & Self::INHERITED)
    }

    #[inline(always)]
    pub(crate) fn separator(self) -> Separator {
        Separator(if self.has(Self::NOT_RENDERED.with(Self::DISPLAY_NONE)) {
            0
        } else {
            (self.0 & Self::BLOCK.0) as u8
        })
    }

    /// Whether the element's text is visible and has its white space collapsed.
    #[inline]
    pub(crate) fn is_normal_text(self) -> bool {
        self.0 & Self::INHERITED & !Self::IN_SHADOW_ROOT.0 == 0
    }

    #[inline]
    pub(crate) fn is_visible(self) -> bool {
        Self(self.0 & !Self::PREFORMATTED.0).is_normal_text()
    }

    #[inline]
    pub(crate) fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[inline]
    pub(crate) fn with(self, flag: Self) -> Self {
        Self(self.0 | flag.0)
    }
}

/// The flags that only a text filter sets.
#[cfg(feature = "select")]
impl DisplayFlags {
    /// `visibility: hidden`. A descendant can override it.
    pub(crate) const INVISIBLE: Self = Self(1 << 5);
    /// The content is not shown, as in a closed `details` outside its summary, or in a `textarea`.
    pub(crate) const COLLAPSED: Self = Self(1 << 6);
    /// The element is outside every match of the filter's `only` selectors.
    pub(crate) const NOT_SELECTED: Self = Self(1 << 7);
    /// The element is inside a match of the filter's `skip` selectors.
    pub(crate) const SKIPPED: Self = Self(1 << 8);
    /// The element is a closed `details` whose `summary` has not appeared yet.
    pub(crate) const AWAITS_SUMMARY: Self = Self(1 << 12);
    /// The element's children are blocks, as in a flex or grid container.
    pub(crate) const BLOCKIFIES_CHILDREN: Self = Self(1 << 13);

    /// Whether the element takes part in layout, although its own text may be invisible.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn generates_box(self) -> bool {
        self.without(Self::INVISIBLE).is_visible()
    }

    #[inline]
    pub(crate) fn without(self, flag: Self) -> Self {
        Self(self.0 & !flag.0)
    }
}
