//! Writes each token again as it was written, in another encoding.

use std::ops::Range;

use super::{
    declaration::{OutputBuffer, correction},
    encoder::{Encoder, mark},
};
use crate::{
    element::Element,
    encoding::prescan,
    error::{Error, Halt},
    event::{Event, Notice, Slice, StartTag, Subject, Text, TextKind},
    lex::{Position, Sink, Walk},
    reference::numeric_character,
    syntax::{BOM, ends_tag_name, is_space, run_length},
};

/// What can stand for a missing character in some part of a page.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// References are decoded here.
    Decoded(&'static str),
    /// References are decoded once the section is closed, and it can be opened again.
    Cdata,
    /// References mean nothing here.
    Literal(&'static str),
    /// No token has this: a repeated attribute, say.
    Ignored,
}

const NAME: Part = Part::Literal("name");
const VALUE: Part = Part::Decoded("attribute value");

/// The state that lasts from chunk to chunk.
#[derive(Debug)]
pub(super) struct Page {
    pub(super) encoder: Encoder,
    pub(super) output: OutputBuffer,
    pub(super) marks_missing: bool,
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

impl Sink for Rewriter<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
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

    fn walk(&mut self, walk: Walk<'_>) -> Result<Position, Halt> {
        walk.run(self)
    }

    fn skipped(&mut self, source: Slice<'_>) -> Result<(), Halt> {
        match source.raw {
            BOM => {
                self.page.encoder.pass_bom(&mut self.page.output.bytes);
                return Ok(());
            }
            "</>" => {}
            _ => self.page.begin_head(),
        }
        Ok(self.write(source, Part::Ignored)?)
    }
}

impl Rewriter<'_> {
    fn start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        let (source, start) = (tag.source(), self.page.output.bytes.len());
        let mut at = self.tag_name(source, "<")?;
        let mut declares = false;
        for attribute in tag.attributes() {
            let [name, value] = attribute.parts_of(tag);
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
    fn tag_name(&mut self, tag: Slice<'_>, opening: &str) -> Result<usize, Error> {
        let end = opening.len()
            + run_length(&tag.raw.as_bytes()[opening.len()..], |byte| !ends_tag_name(byte));
        self.write(tag.slice(0..end), NAME).map(|()| end)
    }

    fn text(&mut self, text: &Text<'_>) -> Result<(), Error> {
        let part = match text.kind() {
            TextKind::Data | TextKind::Rcdata => Part::Decoded("text"),
            TextKind::Cdata => Part::Cdata,
            TextKind::Script => Part::Literal("script"),
            TextKind::RawText | TextKind::Plaintext => Part::Literal("style or raw text"),
        };
        let mut start = text.start;
        for raw in text.raw() {
            let source = Slice { raw, start };
            start = source.span().end;
            // White space does not begin the head, wherever the text happens to be cut.
            let blank = run_length(raw.as_bytes(), is_space);
            self.write(source.slice(0..blank), part)?;
            if blank < raw.len() {
                self.page.begin_head();
                self.write_from(source, blank, part)?;
            }
        }
        Ok(())
    }

    /// Writes a comment, which may be an XML declaration.
    fn comment(&mut self, source: Slice<'_>) -> Result<(), Error> {
        const COMMENT: Part = Part::Literal("comment");
        match prescan::xml_label(source.raw.as_bytes())
            .filter(|_| self.page.output.is_in_prologue())
        {
            Some(label) => self.replace(source, label, self.page.encoder.name(), COMMENT),
            None => self.write(source, COMMENT),
        }
    }

    fn replace(
        &mut self,
        source: Slice<'_>,
        old: Range<usize>,
        new: &str,
        part: Part,
    ) -> Result<(), Error> {
        self.write(source.slice(0..old.start), part)?;
        self.page.encoder.write_known(new, &mut self.page.output.bytes);
        self.write_from(source, old.end, part)
    }

    fn write_from(&mut self, source: Slice<'_>, at: usize, part: Part) -> Result<(), Error> {
        self.write(source.slice(at..source.raw.len()), part)
    }

    fn write(&mut self, source: Slice<'_>, part: Part) -> Result<(), Error> {
        let Page { encoder, output, marks_missing } = self.page;
        let label = encoder.name();
        encoder.write(source.raw, &mut output.bytes, |character, at| {
            // References to NUL and to most C1 controls stand for other characters.
            let has_reference = numeric_character(character.into()) == character;
            let (refers, place) = match part {
                Part::Decoded(place) => (has_reference, place),
                Part::Cdata => (has_reference, "CDATA section"),
                Part::Literal(place) => (false, place),
                // A repeated name must come out like the first, so it is marked if that was.
                Part::Ignored => (!*marks_missing, "ignored markup"),
            };
            let offset = source.start + at as u64;
            let stand_in = if refers {
                format!("&#x{:X};", u32::from(character))
            } else if *marks_missing {
                (self.on_notice)(Notice {
                    subject: Subject::Marked { character, place, offset },
                    label,
                });
                mark(character)
            } else {
                return Err(Error::missing(character, label, place, offset));
            };
            Ok(if part == Part::Cdata { format!("]]>{stand_in}<![CDATA[") } else { stand_in })
        })
    }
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
