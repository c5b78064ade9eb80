//! What an element means to Markdown, by its name and its attributes.

use super::event::{Block, Cell, Styles};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Element, Namespace, table_by_element},
    tokenizer::event::StartTag,
    util::strings::run_length,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    None,
    Base,
    Break,
    Style(Styles),
    Link,
    Image,
    Cell,
    // The rest are blocks.
    Rule,
    Heading(u8),
    Quote,
    List,
    Item,
    Table,
    Rows { is_head: bool },
    Row,
}

const NAMED: &[(Role, &[&str])] = &[
    (Role::Base, &["base"]),
    (Role::Break, &["br"]),
    (Role::Style(Styles::STRONG), &["b", "strong"]),
    (Role::Style(Styles::EMPHASIS), &["i", "em"]),
    (Role::Style(Styles::STRUCK), &["s", "del", "strike"]),
    (Role::Style(Styles::CODE), &["code", "kbd", "samp", "tt"]),
    (Role::Link, &["a"]),
    (Role::Image, &["img"]),
    (Role::Cell, &["td", "th"]),
    (Role::Rule, &["hr"]),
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
    (Role::Rows { is_head: true }, &["thead"]),
    (Role::Rows { is_head: false }, &["tbody", "tfoot"]),
    (Role::Row, &["tr"]),
];

impl Role {
    /// The role that the name of `element` gives it.
    #[inline]
    pub(super) fn of(element: Element) -> Self {
        static ROLES: [Role; 256] = table_by_element(NAMED, Role::None);
        ROLES[usize::from(element.index())]
    }

    /// Whether the element of `tag` plays it. A block must part its neighbours, as in the plain text.
    pub(super) fn is_played(self, tag: &StartTag<'_>, look: DisplayFlags) -> bool {
        let is_block = look.separator() == Separator::NEWLINE;
        match self {
            Self::Link => look.generates_box(),
            _ if tag.namespace() != Namespace::Html => false,
            Self::Base => !look.has(DisplayFlags::NOT_RENDERED.with(DisplayFlags::IN_SHADOW_ROOT)),
            Self::Break => is_block,
            Self::Style(_) => look.generates_box(),
            Self::Image => look.is_visible(),
            Self::Cell => look.generates_box() && look.separator() != Separator::NONE,
            Self::Rule => look.is_visible() && is_block,
            _ => look.generates_box() && is_block,
        }
    }

    /// The block that it opens, where that needs no more than its `tag`.
    pub(super) fn block(self, tag: &StartTag<'_>) -> Option<Block> {
        let has_role = |role| tag.has_keyword("role", role);
        Some(match self {
            Self::Heading(level) => Block::Heading(level),
            Self::Quote => Block::Quote,
            Self::Table => Block::Table { is_layout: has_role("presentation") || has_role("none") },
            Self::Rows { is_head } => Block::Rows { is_head },
            Self::Row => Block::Row,
            Self::Cell => Block::Cell(cell(tag)),
            _ => return None,
        })
    }
}

fn cell(tag: &StartTag<'_>) -> Cell {
    let span = |name| {
        let span = integer(tag, name).filter(|&span| span >= 0).unwrap_or(1);
        u16::try_from(span).unwrap_or(u16::MAX)
    };
    let is_head = tag.element() == Element::TH;
    Cell { columns: span("colspan").max(1), rows: span("rowspan"), is_head }
}

/// An attribute by the standard's "rules for parsing integers".
pub(super) fn integer(tag: &StartTag<'_>, name: &str) -> Option<i32> {
    let value = tag.attribute(name)?;
    let value = value.trim_ascii_start();
    let sign = usize::from(value.starts_with(['+', '-']));
    let digits = run_length(&value.as_bytes()[sign..], |byte| byte.is_ascii_digit());
    value[..sign + digits].parse().ok()
}
