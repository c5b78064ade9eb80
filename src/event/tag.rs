//! Start tags and end tags.

use std::{borrow::Cow, fmt, ops::Range};

use super::{Attribute, Attributes, Pair, Slice, Table};
use crate::{dialect::Dialect, element::Element};

/// The vocabulary that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// HTML.
    Html,
    /// SVG: `svg` and what lies in it, apart from the HTML in `foreignObject`, `desc` and `title`.
    Svg,
    /// MathML: `math` and what lies in it, apart from the HTML in its text elements.
    MathMl,
}

/// Where a tag's element stands in the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) namespace: Namespace,
    /// How many SVG and MathML elements are open around it.
    pub(crate) foreign_depth: u32,
    pub(crate) effect: Effect,
}

/// What a browser makes of a tag, where that bears on the page's text and links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Usual,
    /// None: it is an end tag that closes nothing, or it is out of place in or after a frameset.
    Ignored,
    /// It closes an element, and with it this many `pre` that were left open inside.
    ClosesPre(u8),
}

impl Place {
    /// Outside any SVG or MathML.
    pub(crate) const HTML: Self =
        Self { namespace: Namespace::Html, foreign_depth: 0, effect: Effect::Usual };
}

/// A start tag with its attributes.
///
/// ```
/// use tagsift::{Event, Options, tokenize};
///
/// let mut found = None;
/// tokenize(b"<A HREF='/?a=1&amp;b=2' href=ignored>", Options::new(), |event| match event {
///     Event::StartTag(tag) if tag.name() == "a" => found = tag.attribute("href").map(String::from),
///     _ => {}
/// })?;
/// assert_eq!(found.as_deref(), Some("/?a=1&b=2"));
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct StartTag<'a> {
    pub(crate) source: Slice<'a>,
    pub(crate) name: &'a str,
    /// The attributes are in one of these two, and the other is empty.
    pub(crate) pairs: &'a [Pair<'a>],
    pub(crate) table: &'a Table,
    pub(crate) place: Place,
    pub(crate) element: Element,
    pub(crate) dialect: Dialect,
    pub(crate) self_closing: bool,
}

impl<'a> StartTag<'a> {
    /// The name, with ASCII letters in lower case. That holds in SVG too: `foreignobject`.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The decoded value of the attribute called `name`, in any ASCII case.
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        self.find(name).map(|attribute| attribute.value())
    }

    /// The attributes in the order written. Of two with the same name, only the first is there.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        let Self { source, pairs, table, dialect, .. } = *self;
        Attributes { tag: source, pairs: pairs.iter(), table, slots: 0..table.slots.len(), dialect }
    }

    /// Whether it ends in `/>`. That closes an SVG or MathML element, and means nothing in HTML.
    #[inline]
    pub fn is_self_closing(&self) -> bool {
        self.self_closing
    }

    /// The namespace that a browser would put the element in.
    #[inline]
    pub fn namespace(&self) -> Namespace {
        self.place.namespace
    }

    /// Its [span](crate::Event::span), from `<` to `>`.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }

    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<Attribute<'a>> {
        self.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name))
    }
}

impl PartialEq for StartTag<'_> {
    fn eq(&self, other: &Self) -> bool {
        // All else follows from these.
        (self.source, self.place, self.dialect) == (other.source, other.place, other.dialect)
    }
}

impl Eq for StartTag<'_> {}

impl fmt::Debug for StartTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StartTag")
            .field("name", &self.name)
            .field("attributes", &self.attributes())
            .field("self_closing", &self.self_closing)
            .field("namespace", &self.namespace())
            .field("span", &self.span())
            .finish()
    }
}

/// An end tag. Attributes written in one are dropped, as in a browser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EndTag<'a> {
    pub(crate) source: Slice<'a>,
    pub(crate) name: &'a str,
    pub(crate) place: Place,
    pub(crate) element: Element,
}

impl<'a> EndTag<'a> {
    /// The name, with ASCII letters in lower case.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its [span](crate::Event::span), from `<` to `>`.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}

impl fmt::Debug for EndTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EndTag").field("name", &self.name).field("span", &self.span()).finish()
    }
}
