//! A page as far as Markdown can tell of it: a run of steps.

/// The styles that a piece of text has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Styles(u8);

impl Styles {
    pub(super) const NONE: Self = Self(0);
    pub(super) const LINK: Self = Self(1);
    pub(super) const STRONG: Self = Self(1 << 1);
    pub(super) const EMPHASIS: Self = Self(1 << 2);
    pub(super) const STRIKETHROUGH: Self = Self(1 << 3);
    pub(super) const CODE: Self = Self(1 << 4);

    pub(super) fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    pub(super) fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub(super) fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// Those that are among `others` too.
    pub(super) fn intersection(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}

/// One thing that happens in a page. Those that say so come with a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MarkdownEvent {
    /// With readable text, in which a line feed breaks the line.
    Text,
    /// With its address, which is this long, and then its `alt`.
    Image(usize),
    /// The text from here on has these styles. A link is not among them.
    Styles(Styles),
    /// With the address that the text from here on leads to.
    StartLink,
    /// The link ends. If it `is_blank`, it is written although it had no text.
    EndLink {
        keep_empty: bool,
    },
    /// The edge of a block for which Markdown has no sign, such as a `div`.
    BlockBoundary,
    ThematicBreak,
    Open(BlockKind),
    /// With the language of the open block of code.
    Language,
    /// The innermost block ends. If it `is_blank`, it is written although it had no content.
    Close {
        keep_empty: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    Heading(u8),
    Quote,
    Item(ListItem),
    /// No other block opens inside it.
    Code,
    Table {
        is_layout: bool,
    },
    /// A `thead`, a `tbody` or a `tfoot`.
    RowGroup {
        is_head: bool,
    },
    Row,
    Cell(TableCell),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ListItem {
    /// Tells its list from the others.
    pub(super) list: u32,
    pub(super) number: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TableCell {
    /// How many it spans. No rows stands for all the rest of its group.
    pub(super) columns: u16,
    pub(super) rows: u16,
    pub(super) is_head: bool,
}
