//! The categories of element that indicate whether text is main content.

use std::ops::BitOr;

use crate::html::element::{Element, table_by_element};

/// A set of the flags below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Categories(u32);

impl Categories {
    pub(super) const NONE: Self = Self(0);

    // All descendants inherit the following categories.
    pub(super) const LINK: Self = Self(1);
    /// A link to a place in the same page.
    pub(super) const FRAGMENT_LINK: Self = Self(1 << 1);
    pub(super) const BOLD: Self = Self(1 << 2);
    pub(super) const ITALIC: Self = Self(1 << 3);
    pub(super) const CONTROL: Self = Self(1 << 4);
    pub(super) const TIME: Self = Self(1 << 5);
    pub(super) const CODE: Self = Self(1 << 6);
    pub(super) const HIDDEN: Self = Self(1 << 7);
    pub(super) const NAV: Self = Self(1 << 8);
    pub(super) const HEADER: Self = Self(1 << 9);
    pub(super) const FOOTER: Self = Self(1 << 10);
    pub(super) const ASIDE: Self = Self(1 << 11);
    pub(super) const MAIN: Self = Self(1 << 12);
    pub(super) const ARTICLE: Self = Self(1 << 13);
    pub(super) const FORM: Self = Self(1 << 14);
    pub(super) const LIST: Self = Self(1 << 15);
    pub(super) const TABLE: Self = Self(1 << 16);
    pub(super) const FIGURE: Self = Self(1 << 17);
    pub(super) const QUOTE: Self = Self(1 << 18);
    pub(super) const H1: Self = Self(1 << 19);
    pub(super) const HEADING: Self = Self(1 << 20);
    /// MathML. Only a block has this category, because foreign elements have no nodes.
    pub(super) const FORMULA: Self = Self(1 << 21);
    pub(super) const BUTTON: Self = Self(1 << 27);

    // Descendants inherit the following categories only up to the next block element.
    pub(super) const PARAGRAPH: Self = Self(1 << 24);
    pub(super) const ITEM: Self = Self(1 << 25);
    pub(super) const ROW: Self = Self(1 << 26);
    const BLOCK_SCOPED: Self = Self(0b111 << 24);

    // The following categories are only used for counting elements.
    pub(super) const IMAGE: Self = Self(1 << 22);
    pub(super) const FORM_FIELD: Self = Self(1 << 23);

    const BY_NAME: &[(Self, &[&str])] = &[
        (Self::BOLD, &["b", "strong", "th"]),
        (Self::ITALIC, &["i", "em", "cite", "small"]),
        (Self::CONTROL, &["label"]),
        (Self::CONTROL.with(Self::FORM_FIELD), &["select", "textarea"]),
        (Self::CONTROL.with(Self::FORM_FIELD).with(Self::BUTTON), &["button"]),
        (Self::TIME, &["time"]),
        (Self::CODE, &["pre", "code", "listing", "xmp"]),
        (Self::HIDDEN, &["dialog"]),
        (Self::NAV, &["nav", "menu"]),
        (Self::HEADER, &["header"]),
        (Self::FOOTER, &["footer", "address"]),
        (Self::ASIDE, &["aside"]),
        (Self::MAIN, &["main"]),
        (Self::ARTICLE, &["article"]),
        (Self::FORM, &["form"]),
        (Self::LIST, &["dl"]),
        (Self::LIST.with(Self::ITEM), &["li"]),
        (Self::TABLE, &["table"]),
        (Self::FIGURE, &["figure", "figcaption"]),
        (Self::QUOTE, &["blockquote"]),
        (Self::H1.with(Self::HEADING), &["h1"]),
        (Self::HEADING, &["h2", "h3", "h4", "h5", "h6"]),
        (Self::PARAGRAPH, &["p"]),
        (Self::ITEM, &["dt", "dd"]),
        (Self::ROW, &["tr"]),
        (Self::IMAGE, &["img", "video", "iframe"]),
        (Self::FORM_FIELD, &["input"]),
    ];

    /// Returns the categories that an HTML element has by its name.
    #[inline]
    pub(super) fn of(element: Element) -> Self {
        static BY_ELEMENT: [Categories; 256] =
            table_by_element(Categories::BY_NAME, Categories::NONE);
        BY_ELEMENT[usize::from(element.index())]
    }

    /// Adds the categories that the element inherits from its `parent`.
    #[inline]
    pub(super) fn inherit(self, parent: Self, is_block: bool) -> Self {
        let ended = if is_block { Self::BLOCK_SCOPED } else { Self::NONE };
        Self(self.0 | parent.0 & !ended.0)
    }

    const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn bits(self) -> u32 {
        self.0
    }

    /// Whether any of `categories` is set.
    #[inline]
    pub(super) fn has(self, categories: Self) -> bool {
        self.0 & categories.0 != 0
    }
}

impl BitOr for Categories {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}
