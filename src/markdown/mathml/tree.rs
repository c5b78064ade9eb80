//! Collects the elements of one `math` as a tree.

use std::ops::Range;

use super::fonts::Font;
use crate::{html::element::Namespace, tokenizer::event::StartTag};

/// The conversion is recursive, so a deeper tree is given up.
const MAX_DEPTH: usize = 128;

/// What an element is, with the attributes that matter to TeX.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Any element that only groups its children.
    Row,
    Identifier,
    Number,
    Operator,
    Text,
    /// An `ms`.
    StringLiteral,
    /// Text outside the elements above, which are the *tokens*.
    StrayText,
    /// An `mspace`, with its command.
    Space(&'static str),
    Fraction {
        has_bar: bool,
    },
    /// An element whose children are the argument of this command.
    Command(&'static str),
    Root,
    /// An `msub`, `msup` or `msubsup`. If `is_stacked`, an `munder`, `mover` or `munderover`.
    Scripts {
        has_lower: bool,
        has_upper: bool,
        is_stacked: bool,
    },
    Multiscripts,
    Prescripts,
    Fenced {
        open: Option<char>,
        close: Option<char>,
        separator: Option<char>,
    },
    Table {
        is_aligned: bool,
    },
    /// An `mlabeledtr`, whose first cell is the equation's number.
    LabeledRow,
    /// Only the first child is shown.
    Alternatives,
}

/// An element. Its descendants follow it in the tree's list.
#[derive(Debug)]
struct StoredNode {
    kind: Kind,
    font: Font,
    /// Whether there is a fraction or a table in it.
    is_tall: bool,
    /// The range of its text in the tree's text.
    text: Range<usize>,
    /// The index after its last descendant.
    end: usize,
}

/// The elements of a formula in document order.
#[derive(Debug, Default)]
pub(in crate::markdown) struct MathTree {
    nodes: Vec<StoredNode>,
    text: String,
    /// For each open element, whether it has a node.
    has_node: Vec<bool>,
    /// The indices of the open nodes.
    open: Vec<usize>,
    /// Whether the last node is stray text that no tag has followed.
    is_in_stray_text: bool,
}

/// A node of a complete tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node<'a> {
    tree: &'a MathTree,
    index: usize,
}

/// Returns an element's name without a prefix such as `mml:`.
pub(in crate::markdown) fn local_name<'a>(tag: &StartTag<'a>) -> &'a str {
    tag.name().rsplit(':').next().unwrap_or_default()
}

impl MathTree {
    /// Whether the tree is too deep, or takes more than `max_bytes`.
    pub(in crate::markdown) fn exceeds(&self, max_bytes: usize) -> bool {
        self.open.len() > MAX_DEPTH || size_of_val(&*self.nodes) + self.text.len() > max_bytes
    }

    pub(in crate::markdown) fn open(&mut self, tag: &StartTag<'_>) {
        self.is_in_stray_text = false;
        let parent = self.open.last().map(|&parent| &self.nodes[parent]);
        if parent.is_some_and(|parent| parent.kind.is_token()) {
            return self.has_node.push(false);
        }
        let font = tag.attribute("mathvariant").and_then(|variant| Font::parse(&variant));
        let font = font.or(parent.map(|parent| parent.font)).unwrap_or_default();
        self.push(Kind::of(tag), font);
        // An element with a prefix is parsed as HTML, where `/>` does not close it.
        let is_open = !tag.is_self_closing() || tag.namespace() != Namespace::Html;
        self.has_node.push(is_open);
        self.open.extend(is_open.then_some(self.nodes.len() - 1));
    }

    pub(in crate::markdown) fn close(&mut self) {
        self.is_in_stray_text = false;
        if self.has_node.pop() == Some(true)
            && let Some(index) = self.open.pop()
        {
            let end = self.nodes.len();
            let node = &mut self.nodes[index];
            (node.end, node.text.end) = (end, self.text.len());
            if let (true, Some(&parent)) = (node.is_tall, self.open.last()) {
                self.nodes[parent].is_tall = true;
            }
        }
    }

    pub(in crate::markdown) fn text(&mut self, mut text: &str) {
        let Some(parent) = self.open.last().map(|&parent| &self.nodes[parent]) else { return };
        if !parent.kind.is_token() && !self.is_in_stray_text {
            text = text.trim_ascii_start();
            if text.is_empty() {
                return;
            }
            self.push(Kind::StrayText, parent.font);
            self.is_in_stray_text = true;
        }
        self.text.push_str(text);
        if let (true, Some(node)) = (self.is_in_stray_text, self.nodes.last_mut()) {
            node.text.end = self.text.len();
        }
    }

    fn push(&mut self, kind: Kind, font: Font) {
        let is_tall = matches!(kind, Kind::Fraction { .. } | Kind::Table { .. });
        let (text, end) = (self.text.len()..self.text.len(), self.nodes.len() + 1);
        self.nodes.push(StoredNode { kind, font, is_tall, text, end });
    }

    /// Returns the `math` element, unless it has no token and so is not Presentation MathML.
    pub(super) fn root(&self) -> Option<Node<'_>> {
        self.nodes.iter().any(|node| node.kind.is_token()).then_some(Node { tree: self, index: 0 })
    }
}

impl<'a> Node<'a> {
    fn stored(self) -> &'a StoredNode {
        &self.tree.nodes[self.index]
    }

    pub(super) fn kind(self) -> Kind {
        self.stored().kind
    }

    pub(super) fn font(self) -> Font {
        self.stored().font
    }

    pub(super) fn is_tall(self) -> bool {
        self.stored().is_tall
    }

    /// The text of the node and its descendants, without white space at its ends.
    pub(super) fn text(self) -> &'a str {
        self.tree.text[self.stored().text.clone()].trim_ascii()
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let at = move |index| (index < self.stored().end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.stored().end))
    }

    /// Returns what is inside any rows that have just one child.
    pub(super) fn unwrapped(mut self) -> Self {
        while let (Kind::Row, Some(child)) = (self.kind(), self.children().next())
            && child.stored().end == self.stored().end
        {
            self = child;
        }
        self
    }

    /// Returns the text of the token that the node is, or that is its only content.
    pub(super) fn token_text(self) -> Option<&'a str> {
        let node = self.unwrapped();
        node.kind().is_token().then(|| node.text())
    }
}

impl Kind {
    fn of(tag: &StartTag<'_>) -> Self {
        let attribute = |name| tag.attribute(name).unwrap_or_default();
        let sign = |name, default| {
            tag.attribute(name).map_or(Some(default), |value| value.trim().chars().next())
        };
        match local_name(tag) {
            "mi" => Self::Identifier,
            "mn" => Self::Number,
            "mo" => Self::Operator,
            "mtext" => Self::Text,
            "ms" => Self::StringLiteral,
            "mspace" => Self::Space(space_command(&attribute("width"))),
            "mfrac" => Self::Fraction { has_bar: number(&attribute("linethickness")) != Some(0.0) },
            "msqrt" => Self::Command(r"\sqrt"),
            "mphantom" => Self::Command(r"\phantom"),
            "menclose" => {
                enclosure_command(&attribute("notation")).map_or(Self::Row, Self::Command)
            }
            "mroot" => Self::Root,
            name @ ("msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover") => {
                Self::Scripts {
                    has_lower: !matches!(name, "msup" | "mover"),
                    has_upper: !matches!(name, "msub" | "munder"),
                    is_stacked: !name.starts_with("ms"),
                }
            }
            "mmultiscripts" => Self::Multiscripts,
            "mprescripts" => Self::Prescripts,
            "mfenced" => Self::Fenced {
                open: sign("open", '('),
                close: sign("close", ')'),
                separator: sign("separators", ','),
            },
            "mtable" => {
                Self::Table { is_aligned: attribute("columnalign").starts_with("right left") }
            }
            "mlabeledtr" => Self::LabeledRow,
            "semantics" | "maction" => Self::Alternatives,
            _ => Self::Row,
        }
    }

    pub(super) fn is_token(self) -> bool {
        use Kind::{Identifier, Number, Operator, StringLiteral, Text};
        matches!(self, Identifier | Number | Operator | Text | StringLiteral)
    }
}

/// Parses the number of a length such as `0.5em`.
fn number(length: &str) -> Option<f32> {
    length.trim().trim_end_matches(|it: char| it.is_ascii_alphabetic() || it == '%').parse().ok()
}

fn space_command(width: &str) -> &'static str {
    let ems = number(width).map(|it| if width.ends_with("em") { it } else { it.min(0.2) });
    match ems.unwrap_or(if width.ends_with("space") { 0.2 } else { 0.0 }) {
        1.5.. => r"\qquad",
        0.8.. => r"\quad",
        0.25.. => r"\;",
        0.1.. => r"\,",
        _ => "",
    }
}

fn enclosure_command(notation: &str) -> Option<&'static str> {
    Some(match notation.split_ascii_whitespace().next()? {
        "box" | "roundedbox" | "circle" => r"\boxed",
        "radical" => r"\sqrt",
        "top" => r"\overline",
        "bottom" => r"\underline",
        "updiagonalstrike" | "downdiagonalstrike" | "horizontalstrike" => r"\cancel",
        _ => return None,
    })
}
