//! What an element means to Markdown, by its name and its attributes.

use super::step::{Block, Cell, Styles};
use crate::{
    element::{Element, HEADING, listed},
    event::{Namespace, StartTag},
    extract::text::{look::Look, words::Gap},
    syntax::run_length,
};

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    None,
    Style(Styles),
    Link,
    Image,
    Break,
    Rule,
    List,
    Item,
    Block(Block),
}

const STYLES: [(Styles, &[&str]); 4] = [
    (Styles::STRONG, &["b", "strong"]),
    (Styles::EMPHASIS, &["i", "em"]),
    (Styles::STRUCK, &["s", "del", "strike"]),
    (Styles::CODE, &["code", "kbd", "samp", "tt"]),
];

static STYLE_OF: [Styles; 256] = {
    let (mut styles, mut row) = ([Styles::NONE; 256], 0);
    while row < STYLES.len() {
        let (style, mut names) = STYLES[row];
        while let [name, rest @ ..] = names {
            (styles[listed(name).number() as usize], names) = (style, rest);
        }
        row += 1;
    }
    styles
};

impl Role {
    /// An element is a block only if its `look` parts it from its neighbours, as in the plain text.
    pub(super) fn of(tag: &StartTag<'_>, look: Look) -> Self {
        let (element, gap) = (tag.element(), look.gap());
        let style = STYLE_OF[usize::from(element.number())];
        match element {
            Element::BR if gap == Gap::LINE => Self::Break,
            _ if !look.takes_room() => Self::None,
            Element::A => Self::Link,
            _ if tag.namespace() != Namespace::Html => Self::None,
            Element::IMG if look.is_shown() => Self::Image,
            Element::HR if look.is_shown() && gap == Gap::LINE => Self::Rule,
            _ if style != Styles::NONE => Self::Style(style),
            Element::TD | Element::TH if gap != Gap::NONE => Self::Block(Block::Cell(cell(tag))),
            _ if gap == Gap::LINE => Self::of_block(tag),
            _ => Self::None,
        }
    }

    fn of_block(tag: &StartTag<'_>) -> Self {
        Self::Block(match tag.element() {
            Element::UL | Element::OL | Element::MENU | Element::DIR => return Self::List,
            Element::LI => return Self::Item,
            Element::BLOCKQUOTE => Block::Quote,
            Element::TABLE => Block::Table {
                is_layout: tag.has_keyword("role", "presentation")
                    || tag.has_keyword("role", "none"),
            },
            Element::THEAD => Block::Rows { is_head: true },
            Element::TBODY | Element::TFOOT => Block::Rows { is_head: false },
            Element::TR => Block::Row,
            element if element.has(HEADING) => Block::Heading(element.name().as_bytes()[1] - b'0'),
            _ => return Self::None,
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
