//! Maps HTML elements to their roles in Markdown.

use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Element, Namespace, table_by_element},
    markdown::event::{BlockKind, InlineKind, Styles, TableCell},
    tokenizer::event::StartTag,
    util::strings::run_length,
};

/// What an element contributes to the Markdown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    None,
    LineBreak,
    Style(Styles),
    Inline(InlineKind),
    Link,
    Image,
    Picture,
    Source,
    Button,
    Input,
    /// An element that may hold a formula: `math`, `script` or one that HTML does not define.
    PossibleFormula,
    Cell,
    // The remaining roles are blocks.
    ThematicBreak,
    Heading(u8),
    Quote,
    List,
    Item,
    Table,
    RowGroup {
        is_head: bool,
    },
    Row,
}

const BY_NAME: &[(Role, &[&str])] = &[
    (Role::LineBreak, &["br"]),
    (Role::Style(Styles::STRONG), &["b", "strong"]),
    (Role::Style(Styles::EMPHASIS), &["i", "em"]),
    (Role::Style(Styles::STRIKETHROUGH), &["s", "del", "strike"]),
    (Role::Style(Styles::CODE), &["code", "kbd", "samp", "tt"]),
    (Role::Inline(InlineKind::Superscript), &["sup"]),
    (Role::Inline(InlineKind::Subscript), &["sub"]),
    (Role::Inline(InlineKind::RubyText), &["rt"]),
    (Role::Link, &["a"]),
    (Role::Image, &["img"]),
    (Role::Picture, &["picture"]),
    (Role::Source, &["source"]),
    (Role::Button, &["button"]),
    (Role::Input, &["input"]),
    (Role::PossibleFormula, &["math", "script"]),
    (Role::Cell, &["td", "th"]),
    (Role::ThematicBreak, &["hr"]),
    (Role::Heading(1), &["h1"]),
    (Role::Heading(2), &["h2"]),
    (Role::Heading(3), &["h3"]),
    (Role::Heading(4), &["h4"]),
    (Role::Heading(5), &["h5"]),
    (Role::Heading(6), &["h6"]),
    (Role::Quote, &["blockquote"]),
    (Role::List, &["ul", "ol", "menu", "dir"]),
    (Role::Item, &["li"]),
    (Role::Table, &["table"]),
    (Role::RowGroup { is_head: true }, &["thead"]),
    (Role::RowGroup { is_head: false }, &["tbody", "tfoot"]),
    (Role::Row, &["tr"]),
];

impl Role {
    /// Returns the role that `element` has by its name.
    #[inline]
    pub(super) fn of(element: Element) -> Self {
        static ROLES: [Role; 256] = {
            let mut roles = table_by_element(BY_NAME, Role::None);
            roles[Element::OTHER.index() as usize] = Role::PossibleFormula;
            roles
        };
        ROLES[usize::from(element.index())]
    }

    pub(super) fn is_block(self) -> bool {
        use Role::{Heading, Item, List, Quote, Table, ThematicBreak};
        matches!(self, ThematicBreak | Heading(_) | Quote | List | Item | Table)
    }

    /// Whether the role applies to the element of `tag`. A block role applies only if the element
    /// is also a block in the plain text.
    pub(super) fn applies(self, tag: &StartTag<'_>, display: DisplayFlags) -> bool {
        let is_block = display.separator() == Separator::NEWLINE;
        match self {
            Self::Link => display.generates_box(),
            _ if tag.namespace() != Namespace::Html => false,
            Self::LineBreak => is_block,
            Self::Style(_) | Self::Inline(_) | Self::Picture | Self::Source | Self::Button => {
                display.generates_box()
            }
            Self::Image | Self::Input => display.is_visible(),
            Self::Cell => display.generates_box() && display.separator() != Separator::NONE,
            Self::ThematicBreak => display.is_visible() && is_block,
            _ => display.generates_box() && is_block,
        }
    }

    /// Returns the block that this role opens, for the roles that need nothing but `tag`.
    pub(super) fn block(self, tag: &StartTag<'_>) -> Option<BlockKind> {
        let has_role = |role| tag.has_keyword("role", role);
        Some(match self {
            Self::Heading(level) => BlockKind::Heading(level),
            Self::Quote => BlockKind::Quote,
            Self::Table => {
                BlockKind::Table { is_layout: has_role("presentation") || has_role("none") }
            }
            Self::RowGroup { is_head } => BlockKind::RowGroup { is_head },
            Self::Row => BlockKind::Row,
            Self::Cell => BlockKind::Cell(cell(tag)),
            _ => return None,
        })
    }
}

fn cell(tag: &StartTag<'_>) -> TableCell {
    let span = |name| {
        let span = integer_attribute(tag, name).filter(|&span| span >= 0).unwrap_or(1);
        u16::try_from(span).unwrap_or(u16::MAX)
    };
    let is_head = tag.element() == Element::TH;
    TableCell { columns: span("colspan").max(1), rows: span("rowspan"), is_head }
}

/// Parses an attribute by the standard's "rules for parsing integers".
pub(super) fn integer_attribute(tag: &StartTag<'_>, name: &str) -> Option<i32> {
    let value = tag.attribute(name)?;
    let value = value.trim_ascii_start();
    let sign_length = usize::from(value.starts_with(['+', '-']));
    let digits = run_length(&value.as_bytes()[sign_length..], |byte| byte.is_ascii_digit());
    value[..sign_length + digits].parse().ok()
}
