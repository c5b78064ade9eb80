//! Writes each token again as it was written, in another encoding.

use std::{borrow::Cow, ops::Range};

use super::{
    declaration::{OutputBuffer, correction},
    encoder::{Encoder, mark},
    replacement::{Allowed, Part, ends_escaping},
};
use crate::{
    html::{
        element::Element,
        syntax::{BOM, ends_tag_name, is_space},
    },
    tokenizer::{
        encoding::prescan,
        error::{Error, Halt},
        event::{Event, Notice, NoticeDetail, RawForm, SourceSlice, StartTag, Text},
        lexer::{EventSink, FastPathSink, Walk},
        simd::IndexCursor,
    },
    util::strings::run_length,
};

const NAME: Part = Part::Literal("name");
const VALUE: Part = Part::Decoded("attribute value");

/// The state that lasts from chunk to chunk.
#[derive(Debug)]
pub(super) struct Page {
    pub(super) encoder: Encoder,
    pub(super) output: OutputBuffer,
    pub(super) allowed: Allowed,
    pub(super) is_xhtml: bool,
    /// Whether an XML declaration is due before anything else.
    pub(super) needs_xml_declaration: bool,
    /// What raw text is here.
    pub(super) raw_text: Part,
    /// Whether what was written last ends in a backslash that escapes the next character.
    pub(super) is_escaping: bool,
}

impl Page {
    /// Makes this the place for a META, unless one has been chosen. Its `/` keeps XHTML well-formed.
    pub(super) fn begin_head(&mut self) {
        if self.output.is_in_prologue() {
            let mut meta = Vec::new();
            self.encoder
                .write_known(&format!("<meta charset=\"{}\"/>", self.encoder.name()), &mut meta);
            self.output.begin_head(meta);
        }
    }
}

pub(super) struct Rewriter<'a> {
    pub(super) page: &'a mut Page,
    pub(super) on_notice: &'a mut dyn FnMut(Notice<'_>),
}

impl EventSink for Rewriter<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        if self.page.needs_xml_declaration && event.span().is_some() {
            let written = match event {
                Event::Comment(comment) => Some(comment.source).filter(is_xml_declaration),
                _ => None,
            };
            self.xml_declaration(written)?;
            if written.is_some() {
                return Ok(());
            }
        }
        if !may_precede_head(&event) {
            self.page.begin_head();
        }
        Ok(match event {
            Event::StartTag(tag) => self.start_tag(&tag),
            Event::EndTag(tag) => self
                .tag_name(tag.source, "</")
                .and_then(|end| self.write_from(tag.source, end, Part::Ignored)),
            Event::Text(text) => self.text(&text),
            Event::Reference(reference) => self.write(reference.source, Part::Literal("reference")),
            Event::Comment(comment) => self.comment(comment.source),
            Event::Doctype(doctype) => self.write(doctype.source, Part::Literal("doctype")),
            Event::Instruction(instruction) => {
                self.write(instruction.source, Part::Literal("instruction"))
            }
            Event::Encoding(_) => Ok(()),
            Event::Notice(notice) => {
                (self.on_notice)(notice);
                Ok(())
            }
        }?)
    }

    fn skipped(&mut self, source: SourceSlice<'_>) -> Result<(), Halt> {
        match source.raw {
            BOM => {
                self.page.encoder.pass_bom(&mut self.page.output.bytes);
                return Ok(());
            }
            _ if self.page.needs_xml_declaration => self.xml_declaration(None)?,
            "</>" => {}
            _ => self.page.begin_head(),
        }
        Ok(self.write(source, Part::Ignored)?)
    }
}

impl FastPathSink for Rewriter<'_> {
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt> {
        walk.run(self)
    }
}

impl Rewriter<'_> {
    /// Starts XHTML by saying what it is encoded in, in the declaration that is `written` if any.
    fn xml_declaration(&mut self, written: Option<SourceSlice<'_>>) -> Result<(), Error> {
        const PART: Part = Part::Literal("XML declaration");
        self.page.needs_xml_declaration = false;
        let name = self.page.encoder.name();
        if let Some(source) = written
            && let Some(label) = prescan::xml_label(source.raw.as_bytes())
        {
            return self.replace(source, label, name, PART);
        }
        // XML is taken for UTF-8, and UTF-16 has its BOM.
        let attribute =
            if name.starts_with("UTF-") { String::new() } else { format!(" encoding=\"{name}\"") };
        if let Some(source) = written {
            // It belongs after the version, whose value ends at the second quote.
            let quote = source.raw.match_indices(['"', '\'']).nth(1);
            let at = quote.map_or("<?xml".len(), |(at, _)| at + 1);
            return self.replace(source, at..at, &attribute, PART);
        }
        if !attribute.is_empty() {
            let declaration = format!("<?xml version=\"1.0\"{attribute}?>");
            self.page.encoder.write_known(&declaration, &mut self.page.output.bytes);
        }
        Ok(())
    }

    fn start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        let (source, start) = (tag.source(), self.page.output.bytes.len());
        let mut at = self.tag_name(source, "<")?;
        let mut declares = false;
        self.page.raw_text = Part::inside(tag);
        for attribute in tag.attributes() {
            let [name, value] = attribute.ranges_in_tag(tag.start);
            self.write(source.slice(at..name.start), Part::Ignored)?;
            self.write(source.slice(name.start..value.start), NAME)?;
            at = value.end;
            let is_meta = tag.element() == Element::META;
            match is_meta.then(|| correction(tag, &attribute, self.page.encoder.name())).flatten() {
                Some((label, new)) => {
                    self.replace(source.slice(value), label, &new, VALUE)?;
                    declares = true;
                }
                None => self.write(source.slice(value), VALUE)?,
            }
        }
        self.write_from(source, at, Part::Ignored)?;
        if declares {
            self.page.output.declared(start);
        } else if tag.element() == Element::HEAD {
            self.page.begin_head();
        }
        Ok(())
    }

    /// Writes a tag up to the end of its name, and gives that place.
    fn tag_name(&mut self, tag: SourceSlice<'_>, opening: &str) -> Result<usize, Error> {
        let end = opening.len()
            + run_length(&tag.raw.as_bytes()[opening.len()..], |byte| !ends_tag_name(byte));
        self.write(tag.slice(0..end), NAME).map(|()| end)
    }

    fn text(&mut self, text: &Text<'_>) -> Result<(), Error> {
        let part = self.page.raw_text.for_text(text.kind(), self.page.is_xhtml);
        let [first, second] = text.raw_parts();
        if text.raw_form() == RawForm::AfterCr {
            self.page.encoder.write_known(first, &mut self.page.output.bytes);
        } else {
            self.run(SourceSlice { raw: first, start: text.start }, part)?;
        }
        self.run(SourceSlice { raw: second, start: text.start + first.len() as u64 }, part)
    }

    fn run(&mut self, source: SourceSlice<'_>, part: Part) -> Result<(), Error> {
        // White space does not begin the head, wherever the text happens to be cut.
        let blank = run_length(source.raw.as_bytes(), is_space);
        self.write(source.slice(0..blank), part)?;
        if blank < source.raw.len() {
            self.page.begin_head();
            self.write_from(source, blank, part)?;
        }
        Ok(())
    }

    /// Writes a comment, which may be an XML declaration.
    fn comment(&mut self, source: SourceSlice<'_>) -> Result<(), Error> {
        const COMMENT: Part = Part::Unread("comment");
        match prescan::xml_label(source.raw.as_bytes())
            .filter(|_| self.page.output.is_in_prologue())
        {
            Some(label) => self.replace(source, label, self.page.encoder.name(), COMMENT),
            None => self.write(source, COMMENT),
        }
    }

    fn replace(
        &mut self,
        source: SourceSlice<'_>,
        old: Range<usize>,
        new: &str,
        part: Part,
    ) -> Result<(), Error> {
        self.write(source.slice(0..old.start), part)?;
        self.page.encoder.write_known(new, &mut self.page.output.bytes);
        self.write_from(source, old.end, part)
    }

    fn write_from(&mut self, source: SourceSlice<'_>, at: usize, part: Part) -> Result<(), Error> {
        self.write(source.slice(at..source.raw.len()), part)
    }

    fn write(&mut self, source: SourceSlice<'_>, part: Part) -> Result<(), Error> {
        let Page { encoder, output, allowed, is_escaping, .. } = self.page;
        let label = encoder.name();
        let text = if encoder.allowed_controls.is_some() {
            without_lone_cr(source.raw)
        } else {
            source.raw.into()
        };
        let was_escaping = *is_escaping;
        *is_escaping = ends_escaping(&text, was_escaping);
        encoder.write(&text, &mut output.bytes, |character, at| {
            let (offset, place) = (source.start + at as u64, part.name());
            let stand_in = match part.stand_in(
                character,
                *allowed,
                ends_escaping(&text[..at], was_escaping),
            ) {
                Some(stand_in) => stand_in,
                None if allowed.marks => {
                    (self.on_notice)(Notice {
                        detail: NoticeDetail::Marked { character, context: place, offset },
                        label,
                    });
                    mark(character)
                }
                None => return Err(Error::missing_character(character, label, place, offset)),
            };
            Ok(if part == Part::Cdata { format!("]]>{stand_in}<![CDATA[") } else { stand_in })
        })
    }
}

/// A CR with no LF would let a page write over a line on a terminal. It reads as LF anyway.
fn without_lone_cr(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    text.split("\r\n").map(|line| line.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n").into()
}

fn is_xml_declaration(comment: &SourceSlice<'_>) -> bool {
    matches!(comment.raw.as_bytes().strip_prefix(b"<?xml"), Some(&[next, ..]) if is_space(next))
}

/// Whether a META belongs after `event` rather than before it. Text decides for itself.
fn may_precede_head(event: &Event<'_>) -> bool {
    match event {
        Event::StartTag(tag) => matches!(tag.element(), Element::HTML | Element::HEAD),
        Event::EndTag(_) | Event::Reference(_) => false,
        // What the page ends in the middle of would swallow the META.
        Event::Doctype(doctype) => doctype.source.raw.ends_with('>'),
        Event::Comment(comment) => match comment.source.raw.strip_prefix("<!--") {
            Some(body) => {
                matches!(body, ">" | "->") || body.ends_with("-->") || body.ends_with("--!>")
            }
            None => comment.source.raw.ends_with('>'),
        },
        _ => true,
    }
}
