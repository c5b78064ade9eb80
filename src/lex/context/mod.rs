//! What the tree builder would tell the tokenizer, worked out without a tree.
//!
//! The standard's tree builder steers the tokenizer in two ways: it switches states after tags
//! such as `<script>`, and it allows CDATA sections. Both hang on whether the current node is
//! HTML, and on whether the page is a frameset. So that is all this module keeps track of.

mod foreign;
mod html;

use std::ops::Range;

use foreign::{Open, Point, Stack};
use html::Ancestors;

use super::states::text::Content;
use crate::{
    element::{ANY, BARS_FRAMESET, BREAKS_OUT, Element, SWITCHES, Traits, UNSTACKED},
    event::{Effect, Namespace, Place, StartTag, TextKind},
    scan::unlikely,
    syntax,
};

/// Whether the page is a frameset, in which all tags but `noframes` lose their effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Frameset {
    /// The standard's frameset-ok flag is set: the body has no content yet.
    Possible,
    Barred,
    Open,
}

#[derive(Clone, Debug)]
pub(super) struct Context {
    ancestors: Ancestors,
    foreign: Stack,
    frameset: Frameset,
    scripting: bool,
    /// The traits of the start tags that are not [ordinary](Self::ordinary_start_tag) here.
    notable: Traits,
}

impl Context {
    pub(super) fn new(scripting: bool) -> Self {
        Self {
            ancestors: Ancestors::new(),
            foreign: Stack::default(),
            frameset: Frameset::Possible,
            scripting,
            notable: ANY,
        }
    }

    /// Starts inside an element, as the fragment parsing algorithm does. Gives the first state.
    pub(super) fn start_inside(&mut self, name: &str, namespace: Namespace) -> TextKind {
        self.frameset = Frameset::Barred;
        if namespace != Namespace::Html {
            self.open_foreign("", namespace, Point::of(name, namespace, || false));
            return TextKind::Data;
        }
        let element = Element::named(name);
        if element == Element::FRAMESET {
            self.frameset = Frameset::Open;
        }
        self.content_of(element)
    }

    /// Only a start tag can make more tags notable. Until the next one too many may be, which is
    /// slower but safe.
    fn update_notable(&mut self) {
        self.notable = match self.frameset {
            Frameset::Barred if self.foreign.len() == 0 => SWITCHES,
            Frameset::Possible if self.foreign.len() == 0 => SWITCHES | BARS_FRAMESET,
            _ => ANY,
        };
    }

    /// Follows a start tag if it leaves the tokenizer in HTML data. If not, changes nothing.
    #[inline]
    pub(super) fn ordinary_start_tag(&mut self, element: Element) -> bool {
        let ordinary = !element.has(self.notable);
        if ordinary {
            self.ancestors.push_ordinary(element);
        }
        ordinary
    }

    /// Follows any start tag. Gives its place, and the state in which what follows it is read.
    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>, content: &mut Content) -> Place {
        let (place, kind) = self.dispatch(tag);
        self.update_notable();
        *content = Content::new(kind, tag.element().name());
        place
    }

    /// The standard's tree construction dispatcher, for a start tag.
    fn dispatch(&mut self, tag: &StartTag<'_>) -> (Place, TextKind) {
        if let Some(parent) = self.current_foreign()
            && !parent.point.admits(tag.name)
        {
            if !breaks_out(tag) {
                return (self.foreign_start_tag(tag, parent.namespace), TextKind::Data);
            }
            self.break_out();
        }
        match tag.element() {
            Element::FRAMESET => (self.frameset_start_tag(), TextKind::Data),
            element
                if self.frameset == Frameset::Open
                    && !matches!(element, Element::FRAME | Element::NOFRAMES) =>
            {
                (Place::html(element).with_effect(Effect::Ignored), TextKind::Data)
            }
            Element::SVG => (self.foreign_start_tag(tag, Namespace::Svg), TextKind::Data),
            Element::MATH => (self.foreign_start_tag(tag, Namespace::MathMl), TextKind::Data),
            element => (self.html_start_tag(tag), self.content_of(element)),
        }
    }

    fn html_start_tag(&mut self, tag: &StartTag<'_>) -> Place {
        let is_hidden_input =
            || tag.element() == Element::INPUT && has_value(tag, "type", "hidden");
        if self.frameset == Frameset::Possible
            && tag.element().has(BARS_FRAMESET)
            && !is_hidden_input()
        {
            self.bar_frameset();
        }
        if self.foreign.len() > 0 {
            let closed = self.ancestors.imply_end_tags(tag.element());
            self.close_foreign_inside(closed);
            self.ancestors.push(tag.element());
        } else {
            self.ancestors.push_ordinary(tag.element());
        }
        self.place(tag.element(), Namespace::Html)
    }

    fn foreign_start_tag(&mut self, tag: &StartTag<'_>, namespace: Namespace) -> Place {
        let place = self.place(tag.element(), namespace);
        if !tag.is_self_closing() {
            let holds_html = || {
                has_value(tag, "encoding", "text/html")
                    || has_value(tag, "encoding", "application/xhtml+xml")
            };
            self.open_foreign(tag.name, namespace, Point::of(tag.name, namespace, holds_html));
        }
        place
    }

    fn open_foreign(&mut self, name: &str, namespace: Namespace, point: Point) {
        let is_root = self.current_foreign().is_none();
        self.foreign.push(name, namespace, point, self.ancestors.depth(), is_root);
        if point != Point::None {
            self.ancestors.push(Element::INTEGRATION_POINT);
        }
    }

    /// Follows an end tag if its name's `key` is that of the innermost element, and that is HTML.
    #[inline]
    pub(super) fn ordinary_end_tag(&mut self, key: u64) -> Option<Element> {
        if self.foreign.len() == 0 { self.ancestors.pop(key) } else { None }
    }

    /// Follows any end tag, and gives the place of the element that it names.
    pub(super) fn end_tag(&mut self, name: &str, element: Element) -> Place {
        if self.current_foreign().is_some() {
            if matches!(element, Element::P | Element::BR) {
                self.break_out();
            } else if let Some(closed) = self.foreign.close(name) {
                self.ancestors.truncate(closed.html_depth());
                return self.place(element, closed.namespace);
            }
        }
        if element == Element::BR {
            self.bar_frameset();
        }
        let open_pre = self.ancestors.count(Element::PRE);
        let floor = self.foreign.innermost().map_or(0, |open| open.inner_depth());
        let closed = self
            .ancestors
            .end_tag(element)
            .or_else(|| self.ancestors.close_forgotten(element, floor));
        self.close_foreign_inside(closed);
        let closed_pre = open_pre - self.ancestors.count(Element::PRE);
        let effect = match (closed, closed_pre.saturating_sub(usize::from(element == Element::PRE)))
        {
            // A stray `</p>` makes an empty paragraph, and no more is known of the others.
            (None, _) if element == Element::P || element.has(UNSTACKED) => Effect::Usual,
            (None, _) => Effect::Ignored,
            (Some(_), 0) => Effect::Usual,
            (Some(_), inside) => Effect::ClosesPre(inside as u8),
        };
        self.place(element, Namespace::Html).with_effect(effect)
    }

    /// Follows text in the data state.
    #[inline]
    pub(super) fn text(&mut self, text: &str) {
        if self.frameset == Frameset::Possible {
            self.early_text(text);
        }
    }
    #[cold]
    fn early_text(&mut self, text: &str) {
        if !is_blank(text) {
            self.bar_frameset();
        }
    }

    /// Like [`text`](Self::text), but only cuts it out of the `window` if it has to.
    #[inline(always)]
    pub(super) fn text_at(&mut self, window: &str, range: Range<usize>) {
        if self.frameset == Frameset::Possible {
            unlikely();
            self.early_text(syntax::part(window, range));
        }
    }

    /// Whether `<![CDATA[` opens a CDATA section here.
    pub(super) fn allows_cdata(&self) -> bool {
        self.current_foreign().is_some()
    }

    /// The memory that counts against the size limit.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.foreign.bytes()
    }

    /// The adjusted current node, unless it is an HTML element.
    fn current_foreign(&self) -> Option<Open> {
        self.foreign.innermost().filter(|open| open.inner_depth() == self.ancestors.depth())
    }

    fn place(&self, element: Element, namespace: Namespace) -> Place {
        Place::new(element, namespace, self.foreign.len() as u32)
    }

    /// Closes foreign elements up to the nearest HTML element or integration point.
    fn break_out(&mut self) {
        let closes = |open: &Open| {
            matches!(open.point, Point::None | Point::Annotation) && !open.is_context()
        };
        while self.current_foreign().is_some()
            && let Some(closed) = self.foreign.pop_if(closes)
        {
            self.ancestors.truncate(closed.html_depth());
        }
    }

    /// Closes the foreign elements inside the HTML element that stood at `depth`.
    fn close_foreign_inside(&mut self, depth: Option<usize>) {
        let Some(depth) = depth else { return };
        while self.foreign.pop_if(|open| open.html_depth() > depth).is_some() {}
    }

    fn frameset_start_tag(&mut self) -> Place {
        if self.frameset == Frameset::Barred || self.ancestors.count(Element::TEMPLATE) > 0 {
            return self.place(Element::FRAMESET, Namespace::Html).with_effect(Effect::Ignored);
        }
        *self = Self { frameset: Frameset::Open, ..Self::new(self.scripting) };
        Place::html(Element::FRAMESET)
    }

    /// Notes content in the body. What a template in the head holds does not count.
    fn bar_frameset(&mut self) {
        if self.frameset == Frameset::Possible && self.ancestors.count(Element::TEMPLATE) == 0 {
            self.frameset = Frameset::Barred;
        }
    }

    fn content_of(&self, element: Element) -> TextKind {
        match element {
            Element::TITLE | Element::TEXTAREA => TextKind::Rcdata,
            Element::SCRIPT => TextKind::Script,
            Element::PLAINTEXT => TextKind::Plaintext,
            Element::NOSCRIPT if self.scripting => TextKind::RawText,
            Element::STYLE
            | Element::XMP
            | Element::IFRAME
            | Element::NOEMBED
            | Element::NOFRAMES => TextKind::RawText,
            _ => TextKind::Data,
        }
    }
}

fn breaks_out(tag: &StartTag<'_>) -> bool {
    let styles = |name| matches!(name, "color" | "face" | "size");
    tag.element().has(BREAKS_OUT)
        || tag.element() == Element::FONT
            && tag.attributes().any(|attribute| styles(attribute.name()))
}

fn has_value(tag: &StartTag<'_>, name: &str, wanted: &str) -> bool {
    tag.attribute(name).is_some_and(|value| value.eq_ignore_ascii_case(wanted))
}

fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| syntax::is_space(byte) || byte == 0)
}
