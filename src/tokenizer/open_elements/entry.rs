//! An entry of the stack of open elements.

use super::flags::{
    self, DETACHED, ELEMENT, HTML_INTEGRATION_POINT, IN_TEMPLATE, INACTIVE, INHERITED,
    InsertionMode, MATHML, MODE, NO_SIMPLE_TAGS, NOT_ROW_OR_SECTION, SCOPED, SVG,
    TEXT_INTEGRATION_POINT,
};
use crate::{
    html::element::{
        Element, ElementFlags, FORMATTING, Namespace, SCOPE_BOUNDARY, SPECIAL, TABLE_PART,
    },
    util::swar,
};

/// A tag name in the compact form that the stack stores.
#[derive(Clone, Copy, Debug)]
pub(super) struct ElementName {
    pub(super) element: Element,
    /// Distinguishes the names that are not in the element table.
    pub(super) hash: u32,
}

impl ElementName {
    pub(super) fn new(name: &str, element: Element) -> Self {
        Self {
            element,
            hash: if element == Element::OTHER { swar::hash(name.as_bytes()) } else { 0 },
        }
    }
}

/// One open element, in eight bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct StackEntry {
    /// The element and its [`flags`].
    pub(super) flags: u32,
    /// The hash of the name if the name is not in the element table. For a formatting element, the
    /// hash of its attributes.
    pub(super) hash: u32,
}

impl StackEntry {
    /// The entry below all elements. Like `html`, it ends every search of the stack.
    pub(super) const DOCUMENT: Self =
        Self { flags: Element::HTML.index() as u32 | NOT_ROW_OR_SECTION, hash: 0 };

    /// Returns the root entry for a fragment whose context is `element`. No tag can close it.
    pub(super) fn fragment_root(element: Element, namespace: Namespace) -> Self {
        let inside = match (namespace, InsertionMode::inside(element)) {
            (Namespace::Html, Some(InsertionMode::Template)) => {
                InsertionMode::Template.flags() | IN_TEMPLATE
            }
            (Namespace::Html, None | Some(InsertionMode::Cell)) => NOT_ROW_OR_SECTION,
            (Namespace::Html, Some(mode)) => mode.flags(),
            _ => {
                Self::DOCUMENT
                    .foreign_child(ElementName { element, hash: 0 }, namespace, false)
                    .flags
            }
        };
        Self { flags: inside & !ELEMENT | Self::DOCUMENT.flags & ELEMENT, hash: 0 }
    }

    #[inline]
    pub(super) fn child(self, element: Element, hash: u32) -> Self {
        let rule = flags::rule(element);
        Self { flags: self.flags & rule.inherited | rule.own, hash }
    }

    /// Returns the entry for an SVG or MathML child. `has_html_encoding` is true if the child's
    /// `encoding` attribute names HTML.
    pub(super) fn foreign_child(
        self,
        name: ElementName,
        namespace: Namespace,
        has_html_encoding: bool,
    ) -> Self {
        let own = match (namespace, name.element) {
            (Namespace::Svg, Element::FOREIGNOBJECT | Element::DESC | Element::TITLE) => {
                SVG | HTML_INTEGRATION_POINT
            }
            (Namespace::Svg, _) => SVG,
            (_, Element::MI | Element::MO | Element::MN | Element::MS | Element::MTEXT) => {
                MATHML | TEXT_INTEGRATION_POINT
            }
            (_, Element::ANNOTATION_XML) if has_html_encoding => MATHML | HTML_INTEGRATION_POINT,
            _ => MATHML,
        };
        let flags = self.flags & INHERITED | own | NO_SIMPLE_TAGS | u32::from(name.element.index());
        let child = Self { flags, hash: name.hash };
        if child.has(SCOPE_BOUNDARY) { Self { flags: flags & !SCOPED, ..child } } else { child }
    }

    /// The element's name, regardless of namespace.
    #[inline]
    pub(super) fn element(self) -> Element {
        Element::from_index(self.flags as u8)
    }

    #[inline]
    pub(super) fn namespace(self) -> Namespace {
        match self.flags & (SVG | MATHML) {
            0 => Namespace::Html,
            SVG => Namespace::Svg,
            _ => Namespace::MathMl,
        }
    }

    /// Whether the entry is the HTML element `element`, and is not detached.
    #[inline]
    pub(super) fn is(self, element: Element) -> bool {
        self.flags & (ELEMENT | SVG | MATHML | DETACHED) == u32::from(element.index())
    }

    /// Whether the entry has this name, in any namespace, and is not detached.
    #[inline]
    pub(super) fn is_named(self, name: ElementName) -> bool {
        self.element() == name.element
            && !self.is_detached()
            && (name.element != Element::OTHER || self.hash == name.hash)
    }

    /// Whether the element has any of these flags. Outside HTML, only integration points and
    /// `annotation-xml` have flags: `SPECIAL` and `SCOPE_BOUNDARY`.
    #[inline]
    pub(super) fn has(self, element_flags: ElementFlags) -> bool {
        if self.flags & (SVG | MATHML | DETACHED) == 0 {
            return self.element().has(element_flags);
        }
        element_flags & (SPECIAL | SCOPE_BOUNDARY) != 0
            && (self.is_integration_point() || self.is_annotation())
    }

    pub(super) fn is_integration_point(self) -> bool {
        self.flags & (HTML_INTEGRATION_POINT | TEXT_INTEGRATION_POINT) != 0
    }

    fn is_annotation(self) -> bool {
        self.flags & MATHML != 0 && self.element() == Element::ANNOTATION_XML
    }

    /// Whether a start tag of `element` inside this entry is processed by the rules of HTML,
    /// instead of those for foreign content.
    #[inline]
    pub(super) fn uses_html_rules(self, element: Element) -> bool {
        self.namespace() == Namespace::Html
            || self.flags & HTML_INTEGRATION_POINT != 0
            || self.flags & TEXT_INTEGRATION_POINT != 0
                && !matches!(element, Element::MGLYPH | Element::MALIGNMARK)
            || self.is_annotation() && element == Element::SVG
    }

    /// Whether the element is in the list of active formatting elements.
    pub(super) fn is_active_formatting(self) -> bool {
        self.has(FORMATTING) && self.flags & INACTIVE == 0
    }

    pub(super) fn is_detached(self) -> bool {
        self.flags & DETACHED != 0
    }

    pub(super) fn is_in_template(self) -> bool {
        self.flags & IN_TEMPLATE != 0
    }

    /// Whether the element is a table, a row group or a row, which contain only other table parts.
    pub(super) fn is_table_container(self) -> bool {
        matches!(self.mode(), InsertionMode::Table | InsertionMode::TableBody | InsertionMode::Row)
            && (self.has(TABLE_PART) || self.is_table_scope_boundary())
    }

    pub(super) fn is_table_scope_boundary(self) -> bool {
        self.is(Element::TABLE) || self.is(Element::TEMPLATE) || self.is(Element::HTML)
    }

    #[inline]
    pub(super) fn mode(self) -> InsertionMode {
        InsertionMode::of(self.flags)
    }

    /// Sets the insertion mode of a template, which the first start tag inside it decides.
    pub(super) fn set_mode(&mut self, mode: InsertionMode) {
        self.flags = self.flags & !(MODE | NO_SIMPLE_TAGS) | mode.flags();
    }
}
