//! Start tags and end tags.

use std::{borrow::Cow, fmt, ops::Range};

use super::{Attribute, AttributeLayout, Attributes, Lowercased, SourceSlice, TagInfo};
use crate::html::element::{Element, Namespace};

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
    /// A slice of input that contains the tag from `start` to `end`. The positions in `layout` are
    /// relative to this slice too.
    pub(crate) window: SourceSlice<'a>,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) name: &'a str,
    pub(crate) layout: AttributeLayout<'a>,
    pub(crate) info: TagInfo,
}

impl<'a> StartTag<'a> {
    /// The name, with ASCII letters in lower case. This applies in SVG too, as in `foreignobject`.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The decoded value of the attribute called `name`, ignoring ASCII case.
    #[inline]
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        self.find_attribute(name).map(|attribute| attribute.value())
    }

    /// The attributes in the order written. Of several with the same name, only the first is
    /// included.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        let Self { window, start, end, layout, info, .. } = *self;
        let (first, end) = match layout {
            AttributeLayout::Table(table) => (0, table.rows.len() + "/>".len()),
            _ => (start + "<".len() + self.name.len(), end),
        };
        Attributes { window, layout, first, at: first, end, seen: 0, dialect: info.dialect() }
    }

    /// Whether the tag ends in `/>`. That closes the element in SVG, MathML and XHTML, but has no
    /// effect in HTML.
    #[inline]
    pub fn is_self_closing(&self) -> bool {
        match self.layout {
            // A `/` at the end of an unquoted value belongs to the value, and is not a boundary.
            AttributeLayout::Indexed(boundaries)
            | AttributeLayout::Lowercased(&Lowercased { boundaries, .. }) => {
                self.source().raw.ends_with("/>")
                    && boundaries.bits_from(self.end - "/>".len()) & 1 == 1
            }
            AttributeLayout::Table(table) => table.self_closing,
        }
    }

    /// The namespace that a browser would put the element in.
    #[inline]
    pub fn namespace(&self) -> Namespace {
        self.info.namespace()
    }

    /// Its [byte range](crate::Event::span) in the decoded page, from `<` to `>`.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.window.start + self.start as u64..self.window.start + self.end as u64
    }

    /// The tag [as it was written](crate::Event::raw).
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source().raw
    }

    #[inline]
    pub(crate) fn source(&self) -> SourceSlice<'a> {
        self.window.slice(self.start..self.end)
    }

    #[inline]
    pub(crate) fn element(&self) -> Element {
        self.info.element()
    }

    /// Whether the attribute called `name` has the value `keyword`, ignoring ASCII case.
    pub(crate) fn has_keyword(&self, name: &str, keyword: &str) -> bool {
        self.attribute(name).is_some_and(|value| value.eq_ignore_ascii_case(keyword))
    }

    /// Whether the tag starts a declarative shadow root, which is a `template` whose content is not
    /// inert.
    pub(crate) fn is_shadow_root(&self) -> bool {
        self.element() == Element::TEMPLATE
            && (self.has_keyword("shadowrootmode", "open")
                || self.has_keyword("shadowrootmode", "closed"))
    }

    /// Returns the first attribute called `name`. The first is never a duplicate, so this skips the
    /// check for duplicates.
    #[inline]
    pub(crate) fn find_attribute(&self, name: &str) -> Option<Attribute<'a>> {
        let mut attributes = self.attributes();
        loop {
            let attribute = attributes.next_with_duplicates()?;
            // The attribute's name is already in lower case. For a constant `name`, the compiler
            // does the lowering.
            let is_same = |(own, wanted): (u8, u8)| own == wanted.to_ascii_lowercase();
            if attribute.name().len() == name.len()
                && attribute.name().bytes().zip(name.bytes()).all(is_same)
            {
                return Some(attribute);
            }
        }
    }
}

impl PartialEq for StartTag<'_> {
    fn eq(&self, other: &Self) -> bool {
        // All other fields are derived from these.
        (self.source(), self.namespace(), self.info.dialect())
            == (other.source(), other.namespace(), other.info.dialect())
    }
}

impl Eq for StartTag<'_> {}

impl fmt::Debug for StartTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StartTag")
            .field("name", &self.name)
            .field("attributes", &self.attributes())
            .field("self_closing", &self.is_self_closing())
            .field("namespace", &self.namespace())
            .field("span", &self.span())
            .finish()
    }
}

/// An end tag. Attributes written in one are dropped, as in a browser.
#[derive(Clone, Copy)]
pub struct EndTag<'a> {
    pub(crate) source: SourceSlice<'a>,
    pub(crate) name: &'a str,
    pub(crate) info: TagInfo,
}

impl<'a> EndTag<'a> {
    /// The name, with ASCII letters in lower case.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The tag [as it was written](crate::Event::raw).
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source.raw
    }

    /// Its [byte range](crate::Event::span) in the decoded page, from `<` to `>`.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}

impl PartialEq for EndTag<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for EndTag<'_> {}

impl fmt::Debug for EndTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EndTag").field("name", &self.name).field("span", &self.span()).finish()
    }
}
