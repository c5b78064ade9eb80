//! The intermediate form between HTML and Markdown: a stream of events.

/// A set of inline styles.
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

    /// Returns the styles that are in both sets.
    pub(super) fn intersection(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}

/// One event of the stream. Each event is passed with a string, which is empty unless the variant
/// describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MarkdownEvent {
    /// The string is readable text, in which a line feed is a line break.
    Text,
    /// The string is the image's URL, which has this length, followed by its `alt`.
    Image(usize),
    /// The string is TeX without delimiters. Its white space is collapsed, and it is not empty.
    Formula {
        is_display: bool,
    },
    /// The following text has these styles. Links have their own events.
    Styles(Styles),
    /// The string is the URL of a link around the following text.
    StartLink,
    /// The link ends. With `keep_empty`, it is written even though it had no text.
    EndLink {
        keep_empty: bool,
    },
    /// An element starts whose Markdown depends on its content.
    OpenInline(InlineKind),
    /// The innermost such element ends.
    CloseInline,
    /// A checkbox at the start of a list item.
    Checkbox {
        is_checked: bool,
    },
    /// The start or end of a block that has no Markdown syntax, such as a `div`.
    BlockBoundary,
    ThematicBreak,
    Open(BlockKind),
    /// The string is the language of the open code block.
    Language,
    /// A line of the open code block starts. A line feed is added if none has followed the start of
    /// the previous line.
    CodeLine,
    /// The innermost block ends. With `keep_empty`, it is written even though it had no content.
    Close {
        keep_empty: bool,
    },
}

/// Returns the text that starts an item of a task list.
pub(super) fn task_marker(is_checked: bool) -> &'static str {
    if is_checked { "[x] " } else { "[ ] " }
}

/// The callback through which one stage of the conversion passes events to the next.
pub(super) type Emit<'a> = dyn FnMut(MarkdownEvent, &str) + 'a;

/// The kind of inline element that opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InlineKind {
    Superscript,
    Subscript,
    /// The reading of a `ruby`.
    RubyText,
    /// The content of a link whose URL has a fragment. It may be a footnote's marker, the link back
    /// from a footnote, or a permalink.
    FragmentLink {
        is_in_heading: bool,
    },
    /// A footnote's marker that a style sheet raises.
    FootnoteMarker,
    /// A button that may copy the code or the heading next to it.
    Button,
}

/// The kind of block that opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    Heading(u8),
    Quote,
    Item(ListItem),
    /// A code block. No other block opens inside it.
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

/// A list item. `number` is `None` in a bullet list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ListItem {
    /// Identifies the item's list.
    pub(super) list: u32,
    pub(super) number: Option<u32>,
}

/// A table cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TableCell {
    /// The `colspan`.
    pub(super) columns: u16,
    /// The `rowspan`, where 0 means the rest of the row group.
    pub(super) rows: u16,
    pub(super) is_head: bool,
}
