//! The one pass: notes where the text writer's lines start, and in which elements.

use super::{
    categories::Kinds,
    outline::{Line, Outline, Part},
};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Element, Namespace, VOID},
    tokenizer::event::StartTag,
    util::strings::truncate,
};

/// What a line and a part cost against the size limit, with the room that judging them takes.
const LINE: usize = 176;
const PART: usize = 128;
/// How much is kept of the names of one element, of the title and of the description.
const LONGEST: usize = 256;
/// The end of the lines of a part that is open.
const OPEN: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Outliner {
    outline: Outline,
    /// The innermost part that is open.
    current: usize,
    /// How many elements are open inside that, of which nothing is noted.
    unnoted: usize,
    is_in_line: bool,
    /// In a `title`, the length up to which its text is added to the outline's.
    title_room: Option<usize>,
    links: u32,
    pictures: u32,
    fields: u32,
    limit: usize,
}

impl Outliner {
    pub(crate) fn new(limit: usize) -> Self {
        let document = Part {
            parent: 0,
            lines: 0..OPEN,
            names: 0..0,
            kinds: Kinds::NONE,
            pictures: 0,
            fields: 0,
            element: Element::OTHER,
        };
        Self {
            outline: Outline { parts: vec![document], ..Outline::default() },
            current: 0,
            unnoted: 0,
            is_in_line: false,
            title_room: None,
            links: 0,
            pictures: 0,
            fields: 0,
            // So that every place fits in 32 bits.
            limit: limit.min(1 << 31),
        }
    }

    pub(crate) fn open(&mut self, tag: &StartTag<'_>, look: DisplayFlags) {
        self.is_in_line &= look.separator() != Separator::NEWLINE;
        let (element, is_html) = (tag.element(), tag.namespace() == Namespace::Html);
        let own = Kinds::of(element);
        self.pictures = self.pictures.wrapping_add(own.has(Kinds::PICTURE).into());
        self.fields = self.fields.wrapping_add(own.has(Kinds::FIELD).into());
        let has_no_text =
            element.has(VOID) || look.has(DisplayFlags::NOT_RENDERED) || element == Element::TITLE;
        if self.unnoted > 0 || !is_html || has_no_text || self.outline.is_cut {
            self.unnoted += 1;
            match element {
                Element::TITLE if is_html => {
                    self.title_room = Some(if self.outline.title.is_empty() { LONGEST } else { 0 });
                }
                Element::META if self.outline.description.is_empty() => self.meta(tag),
                _ => {}
            }
            return;
        }
        let start = self.outline.names.len();
        let own = own
            | match element {
                Element::A => self.link(tag),
                // Their classes speak of the whole page.
                Element::HTML | Element::BODY => Kinds::NONE,
                _ => self.attributes(tag),
            };
        let Outline { parts, lines, names, .. } = &mut self.outline;
        truncate(names, start + LONGEST);
        let part = Part {
            parent: self.current as u32,
            lines: lines.len() as u32..OPEN,
            names: start as u32..names.len() as u32,
            kinds: own.inside(parts[self.current].kinds, look.separator() == Separator::NEWLINE),
            pictures: self.pictures,
            fields: self.fields,
            element,
        };
        self.current = parts.len();
        parts.push(part);
    }

    /// How many lines have started.
    #[cfg(feature = "page")]
    pub(crate) fn lines(&self) -> usize {
        self.outline.lines.len()
    }

    fn link(&mut self, tag: &StartTag<'_>) -> Kinds {
        let Some(href) = tag.find_attribute("href") else { return Kinds::NONE };
        self.links = self.links.wrapping_add(1);
        if href.raw_value().starts_with('#') { Kinds::LINK | Kinds::JUMP } else { Kinds::LINK }
    }

    /// Notes the names of an element, and gives the kinds that its attributes add.
    fn attributes(&mut self, tag: &StartTag<'_>) -> Kinds {
        let (names, mut is_hidden) = (&mut self.outline.names, false);
        if tag.element() == Element::OTHER {
            names.extend([tag.name(), " "]);
        }
        tag.scan_attributes(|name, range| {
            match name {
                b"class" | b"id" | b"role" | b"itemprop" => names.extend([&tag.value(range), " "]),
                b"hidden" => is_hidden = true,
                b"aria-hidden" => is_hidden |= tag.value(range) == "true",
                // This is only a hint, and the net was trained on just this test.
                b"style" => {
                    let style = tag.value(range);
                    is_hidden |= style.contains("display:none") || style.contains("display: none");
                }
                _ => {}
            }
            false
        });
        if is_hidden { Kinds::HIDDEN } else { Kinds::NONE }
    }

    fn meta(&mut self, tag: &StartTag<'_>) {
        if tag.has_keyword("name", "description") || tag.has_keyword("property", "og:description") {
            self.outline.description = tag.attribute("content").unwrap_or_default().into();
            truncate(&mut self.outline.description, LONGEST);
        }
    }

    /// Closes the current element, which has this `look`.
    pub(crate) fn close(&mut self, look: DisplayFlags) {
        self.is_in_line &= look.separator() != Separator::NEWLINE;
        if self.unnoted > 0 {
            self.unnoted -= 1;
            self.title_room = None;
            return;
        }
        let Outline { parts, lines, names, .. } = &mut self.outline;
        let part = &mut parts[self.current];
        part.close(lines.len(), self.pictures, self.fields);
        self.current = part.parent as usize;
        if part.lines.is_empty() {
            // No part inside it was kept either, so it is the last.
            names.truncate(part.names.start as usize);
            parts.pop();
        }
    }

    /// Takes a `piece` of the current element's text, of which `write` appends what can be read.
    #[inline]
    pub(crate) fn text(&mut self, piece: &str, write: impl FnOnce(&mut String)) {
        if let Some(room) = self.title_room {
            if self.outline.title.len() < room {
                self.outline.title.push_str(piece);
            }
            return;
        }
        if self.outline.is_cut {
            return;
        }
        let start = self.outline.text.len();
        write(&mut self.outline.text);
        if self.outline.text.len() > start {
            self.wrote(start);
        }
    }

    /// Accounts for the text from `start` on.
    fn wrote(&mut self, start: usize) {
        let Outline { text, lines, parts, names, is_cut, .. } = &mut self.outline;
        let current = self.current as u32;
        if !self.is_in_line {
            self.is_in_line = true;
            let text = start as u32..start as u32;
            lines.push(Line { text, owner: current, opener: current, ..Line::default() });
        }
        // The first line is free, so that even a small limit leaves some text.
        let others = LINE * lines.len() + PART * parts.len() + names.len();
        let room = self.limit.saturating_sub(if lines.len() > 1 { others } else { 0 });
        if text.len() > room {
            *is_cut = truncate(text, room.max(start));
        }
        let Some(line) = lines.last_mut() else { return };
        while parts[line.owner as usize].lines.end != OPEN {
            line.owner = parts[line.owner as usize].parent;
        }
        let (kinds, length) = (parts[self.current].kinds, (text.len() - start) as u32);
        let if_in = |kind| if kinds.has(kind) { length } else { 0 };
        line.text.end = text.len() as u32;
        line.touches = line.touches | kinds;
        line.linked += if_in(Kinds::LINK);
        line.bold += if_in(Kinds::BOLD);
        line.slanted += if_in(Kinds::SLANTED);
        line.in_controls += if_in(Kinds::CONTROL);
        (line.links, line.pictures) = (self.links, self.pictures);
    }

    pub(crate) fn finish(mut self) -> Outline {
        let Outline { text, lines, parts, title, is_cut, .. } = &mut self.outline;
        truncate(title, LONGEST);
        for part in parts.iter_mut().filter(|part| part.lines.end == OPEN) {
            part.close(lines.len(), self.pictures, self.fields);
        }
        // A line that was cut is dropped, unless it is all that there is.
        if let Some(last) = lines.last_mut().filter(|_| *is_cut) {
            let start = last.text.start as usize;
            let end = start + text[start..].rfind('\n').unwrap_or(0);
            if !text[..end].trim().is_empty() {
                last.text.end = end as u32;
            }
        }
        self.outline
    }
}
