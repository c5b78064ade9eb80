//! How an element shows its text.

use crate::{
    html::element::{BLOCK, Element, NOT_RENDERED, Namespace, PREFORMATTED, SEPARATES_WORDS},
    tokenizer::event::StartTag,
};

/// What must come before the next word. A wider gap swallows a narrower one.
///
/// Each has the bits of the narrower ones, so that the wider of two is found with no branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Separator(pub(crate) u8);

impl Separator {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const SPACE: Self = Self(1);
    pub(crate) const NEWLINE: Self = Self(3);
    /// Nothing has been written on this line, so no gap is needed.
    pub(crate) const LINE_START: Self = Self(7);
}

/// The gap at an element's edges, and what it does to the text inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DisplayFlags(u16);

impl DisplayFlags {
    pub(crate) const INLINE: Self = Self(0);
    pub(crate) const SEPARATES_WORDS: Self = Self(Separator::SPACE.0 as u16);
    pub(crate) const BLOCK: Self = Self(Separator::NEWLINE.0 as u16);
    pub(crate) const PREFORMATTED: Self = Self(1 << 2);
    /// Neither its text nor its edges are ever read, nor those of anything inside it.
    pub(crate) const NOT_RENDERED: Self = Self(1 << 3);
    /// The same, by its attributes.
    pub(crate) const DISPLAY_NONE: Self = Self(1 << 4);
    /// It lies in a shadow root, where a `title` is not the page's.
    pub(crate) const IN_SHADOW_ROOT: Self = Self(1 << 11);
    /// The flags that pass to all that is inside an element.
    const INHERITED: u16 = 0x0FFF & !Self::BLOCK.0;

    /// The look of an HTML element, as far as its name tells.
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
                index += 1;
            }
            table
        };
        BY_ELEMENT[usize::from(element.index())]
    }

    /// The look of any element, with no style.
    pub(crate) fn of(tag: &StartTag<'_>) -> Self {
        match (tag.namespace(), tag.name()) {
            (Namespace::Html, _) if tag.is_shadow_root() => Self::IN_SHADOW_ROOT,
            (Namespace::Html, _) => Self::of_html(tag.element()),
            (_, "script" | "style" | "template")
            | (Namespace::Svg, "title" | "desc" | "metadata")
            | (Namespace::MathMl, "annotation" | "annotation-xml") => Self::NOT_RENDERED,
            (Namespace::Svg, "text") => Self::SEPARATES_WORDS,
            _ => Self::INLINE,
        }
    }

    /// This look inside an element that has the look `parent`.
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

    /// Whether text in it is shown, with its white space collapsed.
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

/// What only a filter sets.
#[cfg(feature = "select")]
impl DisplayFlags {
    /// Its text is not shown, unless an element inside it says otherwise.
    pub(crate) const INVISIBLE: Self = Self(1 << 5);
    /// It lies in a closed `details`, and outside the summary.
    pub(crate) const COLLAPSED: Self = Self(1 << 6);
    /// It lies outside all that the caller asked for.
    pub(crate) const NOT_SELECTED: Self = Self(1 << 7);
    pub(crate) const SKIPPED: Self = Self(1 << 8);
    /// It is a closed `details` whose summary is still to come.
    pub(crate) const AWAITS_SUMMARY: Self = Self(1 << 12);
    /// Its children are blocks, as in a flex or grid container.
    pub(crate) const BLOCKIFIES_CHILDREN: Self = Self(1 << 13);

    /// Whether it has a place among what is shown, though its own text may be invisible.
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
