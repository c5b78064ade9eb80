//! The text that a reader could see, from events.

use std::mem;

use super::{look::Look, words::Words};
use crate::{
    element::Element,
    event::{Effect, Event, Namespace, Place, StartTag, TextKind},
    scan::unlikely,
};

/// Makes a page's readable text from its events: the title, and the body.
///
/// White space is collapsed outside `pre` and its like. Blocks and `br` break lines, and a space
/// parts table cells, buttons and SVG text. What is never read is left out: scripts, styles,
/// templates other than shadow roots, fallback content, and SVG titles and descriptions. What a
/// script or a click could reveal is kept, so style sheets and `hidden` are not applied.
///
/// ```
/// use tagsift::{Options, TextExtractor, tokenize};
///
/// let page = b"<title>Menu</title><script>x()</script><p>Tea  &amp;\n<b>cake</b><p>Soup";
/// let (mut extractor, mut text) = (TextExtractor::new(), String::new());
/// tokenize(page, Options::new(), |event| extractor.push(event, &mut text))?;
/// assert_eq!(text, "Menu\nTea & cake\nSoup");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextExtractor {
    words: Words,
    /// The look of the document and of each open element, by the depth that tags tell, and room.
    looks: Vec<Look>,
    depth: usize,
    current: Look,
    had_title: bool,
    /// The end of a start tag that swallows a line feed right after it.
    swallow_at: Option<u64>,
}

impl TextExtractor {
    /// An extractor at the start of a page.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next event, and appends to `out` what it adds to the text.
    ///
    /// Nothing is held back but white space, and `out` may be emptied between calls. Control
    /// characters other than NUL are kept, so show the text through a [`Printer`](crate::Printer).
    #[inline(always)]
    pub fn push(&mut self, event: Event<'_>, out: &mut String) {
        match event {
            Event::StartTag(tag) => {
                if !self.ordinary_start_tag(tag.place) {
                    unlikely();
                    self.start_tag(tag);
                }
            }
            Event::EndTag(tag) => {
                if !self.ordinary_end_tag(tag.place) {
                    self.end_tag(tag.place);
                }
            }
            Event::Text(text) if self.current.is_plain() && text.kind() == TextKind::Data => {
                self.words.collapse(text.text, out);
            }
            Event::Text(text) => self.text(text.text, text.kind(), text.start, out),
            Event::Reference(reference) => {
                self.text(reference.text, TextKind::Data, reference.source.start, out)
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn ordinary_start_tag(&mut self, place: Place) -> bool {
        let depth = place.depth();
        let Some(room) = self.looks.get_mut(depth + 1) else { return false };
        if !place.is_ordinary() || depth != self.depth {
            return false;
        }
        *room = Look::of_html(place.element()).inside(self.current);
        self.words.part(room.gap());
        // An empty element passes nothing on, so its look will do for its parent's text.
        self.current = *room;
        self.depth += usize::from(place.effect() == Effect::Opens);
        true
    }

    #[inline(always)]
    fn ordinary_end_tag(&mut self, place: Place) -> bool {
        let depth = place.depth();
        let Some(&[parent, own]) = self.looks.get(depth..depth + 2) else { return false };
        if !place.is_ordinary() || depth + 1 != self.depth {
            return false;
        }
        self.words.part(own.gap());
        (self.depth, self.current) = (depth, parent);
        true
    }

    fn start_tag(&mut self, tag: StartTag<'_>) {
        self.move_to(tag.place);
        let mut look = Look::of(&tag);
        match (tag.place.effect(), tag.namespace(), tag.element()) {
            (Effect::Ignored, ..) => return,
            // In a frameset nothing is shown, to the end of the page.
            (_, Namespace::Html, Element::FRAMESET) => self.looks.fill(Look::HIDDEN),
            (_, Namespace::Html, Element::TITLE) if !self.current.has(Look::HIDDEN) => {
                if mem::replace(&mut self.had_title, true) {
                    look = Look::HIDDEN;
                }
            }
            _ if tag.place.swallows_line_feed() => self.swallow_at = Some(tag.span().end),
            _ => {}
        }
        let look = look.inside(self.looks[self.depth]);
        self.words.part(look.gap());
        self.looks[self.depth + 1] = look;
        self.depth += usize::from(tag.place.effect() == Effect::Opens);
        self.current = self.looks[self.depth];
    }

    #[cold]
    fn end_tag(&mut self, place: Place) {
        self.move_to(place);
        // The element may be one that was implied, and so was never seen to open.
        if place.effect() != Effect::Ignored {
            self.words.part(Look::of_html(place.element()).inside(self.current).gap());
        }
    }

    /// Follows what a tag closed, and the elements that opened with no tag, which are all plain.
    fn move_to(&mut self, place: Place) {
        let (kept, depth) = (place.kept().min(self.depth), place.depth());
        if self.looks.len() < depth + 2 {
            self.looks.resize(2 * depth + 32, Look::INLINE);
        }
        for closed in &self.looks[kept + 1..=self.depth] {
            self.words.part(closed.gap());
        }
        let implied = Look::INLINE.inside(self.looks[kept]);
        self.looks[kept + 1..=depth].fill(implied);
        (self.depth, self.current) = (depth, self.looks[depth]);
    }

    fn text(&mut self, text: &str, kind: TextKind, start: u64, out: &mut String) {
        // Of raw text only that of `xmp` is shown, and it is preformatted in itself.
        let is_raw = matches!(kind, TextKind::Script | TextKind::RawText);
        if !self.current.is_shown() || is_raw && self.current.gap() != Look::BLOCK.gap() {
            return;
        }
        if self.current.is_plain() {
            return self.words.collapse(text, out);
        }
        let swallowed = text.strip_prefix('\n').filter(|_| self.swallow_at == Some(start));
        self.words.keep(swallowed.unwrap_or(text), out);
    }
}
