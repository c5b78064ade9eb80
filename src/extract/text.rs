//! The text that a reader would see.

use std::mem;

use crate::{
    element::{BLOCK, Element, PREFORMATTED, TABLE_PART, UNSEEN},
    event::{Effect, Event, Namespace, Place, StartTag, TextKind},
    syntax::is_space,
};

/// What must come before the next word. A wider gap swallows a narrower one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    Line,
    /// Nothing has been written on this line, so no gap is needed.
    #[default]
    LineStart,
}

/// Makes a page's readable text from its events: the title, and the body.
///
/// White space is collapsed outside `pre` and its like. Blocks and `br` break lines, and a space
/// parts table cells. Scripts, styles, templates, the fallback content of `noscript` and `iframe`,
/// and SVG titles and descriptions are left out. Style sheets are not applied.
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
    gap: Gap,
    /// How many `template` elements are open.
    templates: usize,
    /// How many elements are open that keep their white space.
    preformatted: usize,
    /// The depth of the open SVG or MathML element whose content is not shown.
    hidden_at: Option<u32>,
    had_title: bool,
    in_extra_title: bool,
    in_xmp: bool,
    /// Whether the page is a frameset, which shows no text to the end.
    in_frameset: bool,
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
    #[inline]
    pub fn push(&mut self, event: Event<'_>, out: &mut String) {
        match event {
            Event::StartTag(tag) if self.is_plain(tag.place.element(), tag.place) => {
                self.separate(tag.place.element())
            }
            Event::EndTag(tag) if self.is_plain(tag.place.element(), tag.place) => {
                self.separate(tag.place.element())
            }
            Event::StartTag(tag) => self.start_tag(tag),
            Event::EndTag(tag) => self.end_tag(tag.place.element(), tag.place),
            Event::Text(text) => match text.kind() {
                TextKind::Script => {}
                TextKind::RawText if !self.in_xmp => {}
                _ => self.text(text.text, text.start, out),
            },
            Event::Reference(reference) => self.text(reference.text, reference.source.start, out),
            _ => {}
        }
    }

    /// Whether a tag does no more than part words, as most do.
    #[inline]
    fn is_plain(&self, element: Element, place: Place) -> bool {
        (place.namespace() == Namespace::Html)
            & (place.effect() == Effect::Usual)
            & !element.has(PREFORMATTED | UNSEEN)
            & !self.is_hidden()
    }

    #[inline]
    fn is_hidden(&self) -> bool {
        (self.templates > 0) | self.hidden_at.is_some() | self.in_extra_title | self.in_frameset
    }

    #[inline]
    fn separate(&mut self, element: Element) {
        let cell = if element.has(TABLE_PART) { Gap::Space } else { Gap::None };
        self.gap = self.gap.max(if element.has(BLOCK) { Gap::Line } else { cell });
    }

    fn start_tag(&mut self, tag: StartTag<'_>) {
        self.hidden_at.take_if(|depth| tag.place.foreign_depth() <= *depth);
        match (tag.namespace(), tag.place.element()) {
            (Namespace::Svg | Namespace::MathMl, _) => self.foreign_start_tag(tag),
            _ if tag.place.effect() == Effect::Ignored => {}
            (_, Element::FRAMESET) => self.in_frameset = true,
            (_, Element::TEMPLATE) => self.templates += 1,
            _ if self.is_hidden() => {}
            (_, Element::TITLE) if mem::replace(&mut self.had_title, true) => {
                self.in_extra_title = true
            }
            (_, element) => {
                self.separate(element);
                self.preformatted += usize::from(element.has(PREFORMATTED));
                self.in_xmp = element == Element::XMP;
                if matches!(element, Element::PRE | Element::LISTING | Element::TEXTAREA) {
                    self.swallow_at = Some(tag.span().end);
                }
            }
        }
    }

    fn foreign_start_tag(&mut self, tag: StartTag<'_>) {
        match (tag.namespace(), tag.name) {
            _ if tag.is_self_closing() || self.is_hidden() => {}
            (_, "script" | "style" | "template")
            | (Namespace::Svg, "title" | "desc" | "metadata")
            | (Namespace::MathMl, "annotation" | "annotation-xml") => {
                self.hidden_at = Some(tag.place.foreign_depth());
            }
            (Namespace::Svg, "text") => self.gap = self.gap.max(Gap::Space),
            _ => {}
        }
    }

    fn end_tag(&mut self, element: Element, place: Place) {
        self.hidden_at.take_if(|depth| place.foreign_depth() <= *depth);
        self.in_xmp = false;
        if let (Effect::ClosesPre(count), false) = (place.effect(), self.is_hidden()) {
            self.close(Element::PRE, count);
        }
        match element {
            _ if place.namespace() != Namespace::Html => {}
            Element::TEMPLATE => self.templates = self.templates.saturating_sub(1),
            _ if self.is_hidden() => self.in_extra_title = false,
            _ if place.effect() == Effect::Ignored && !element.has(PREFORMATTED) => {}
            _ => self.close(element, element.has(PREFORMATTED).into()),
        }
    }

    /// Ends `element`, and with it `count` of those that keep their white space.
    fn close(&mut self, element: Element, count: u8) {
        self.separate(element);
        self.preformatted = self.preformatted.saturating_sub(count.into());
    }

    fn text(&mut self, text: &str, start: u64, out: &mut String) {
        if self.is_hidden() {
            return;
        }
        if self.preformatted == 0 {
            return self.collapse(text, out);
        }
        let swallowed = text.strip_prefix('\n').filter(|_| self.swallow_at == Some(start));
        for part in swallowed.unwrap_or(text).split('\0').filter(|part| !part.is_empty()) {
            self.write(part, out);
            if part.ends_with('\n') {
                self.gap = Gap::LineStart;
            }
        }
    }

    /// Writes `text` with each run of white space as a gap, and without NUL.
    fn collapse(&mut self, mut text: &str, out: &mut String) {
        loop {
            let words = text.trim_ascii_start();
            if words.len() < text.len() {
                self.gap = self.gap.max(Gap::Space);
            }
            let length = match words.as_bytes() {
                [] => return,
                [0, ..] => 1,
                bytes => {
                    let length = tidy_length(bytes);
                    self.write(&words[..length], out);
                    length
                }
            };
            text = &words[length..];
        }
    }

    fn write(&mut self, text: &str, out: &mut String) {
        match mem::replace(&mut self.gap, Gap::None) {
            Gap::Space => out.push(' '),
            Gap::Line => out.push('\n'),
            Gap::None | Gap::LineStart => {}
        }
        out.push_str(text);
    }
}

/// How many of `bytes` are words with single spaces between them, which can be copied at once.
fn tidy_length(bytes: &[u8]) -> usize {
    let is_gap = |byte: u8| is_space(byte) || byte == 0;
    // Only two low bytes in a row, or one below a space, call for a closer look. That keeps the
    // spaces of prose from being branches.
    let is_suspect = |pair: &[u8]| (pair[0] < b' ') | (pair[0].max(pair[1]) <= b' ');
    let ends =
        |pair: &[u8]| is_suspect(pair) && is_gap(pair[0]) && (pair[0] != b' ' || is_gap(pair[1]));
    let whole = || bytes.len() - usize::from(bytes.last().is_some_and(|&byte| is_gap(byte)));
    bytes.windows(2).position(ends).unwrap_or_else(whole)
}
