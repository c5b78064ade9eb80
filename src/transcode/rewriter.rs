//! Writes each token as it appeared in the source, but in another encoding.

use std::{borrow::Cow, ops::Range};

use super::{
    declaration::{OutputBuffer, correction},
    encoder::{Encoder, mark},
    replacement::{AllowedReplacements, MarkupContext, ends_in_escape},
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

const NAME: MarkupContext = MarkupContext::Literal("name");
const VALUE: MarkupContext = MarkupContext::Decoded("attribute value");

/// The rewriter's state between chunks.
#[derive(Debug)]
pub(super) struct RewriteState {
    pub(super) encoder: Encoder,
    pub(super) output: OutputBuffer,
    pub(super) allowed: AllowedReplacements,
    pub(super) is_xhtml: bool,
    /// Whether an XML declaration must be written before anything else.
    pub(super) needs_xml_declaration: bool,
    /// The context of raw text after the last start tag.
    pub(super) raw_text: MarkupContext,
    /// Whether the last output ends in a backslash that escapes the next character.
    pub(super) is_escaping: bool,
}

impl RewriteState {
    /// Chooses the current position for an inserted META tag, unless one has been chosen. The tag's
    /// `/` keeps XHTML well-formed.
    pub(super) fn begin_head(&mut self) {
        if self.output.is_in_prologue() {
            let mut meta = Vec::new();
            self.encoder.write_encodable(
                &format!("<meta charset=\"{}\"/>", self.encoder.name()),
                &mut meta,
            );
            self.output.begin_head(meta);
        }
    }
}

/// The event sink that writes the output. It is created anew for each chunk.
pub(super) struct Rewriter<'a> {
    pub(super) state: &'a mut RewriteState,
    pub(super) on_notice: &'a mut dyn FnMut(Notice<'_>),
}

impl EventSink for Rewriter<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        if self.state.needs_xml_declaration && event.span().is_some() {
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
            self.state.begin_head();
        }
        Ok(match event {
            Event::StartTag(tag) => self.start_tag(&tag),
            Event::EndTag(tag) => self
                .tag_name(tag.source, "</")
                .and_then(|end| self.write_from(tag.source, end, MarkupContext::Ignored)),
            Event::Text(text) => self.text(&text),
            Event::Reference(reference) => {
                self.write(reference.source, MarkupContext::Literal("reference"))
            }
            Event::Comment(comment) => self.comment(comment.source),
            Event::Doctype(doctype) => {
                self.write(doctype.source, MarkupContext::Literal("doctype"))
            }
            Event::Instruction(instruction) => {
                self.write(instruction.source, MarkupContext::Literal("instruction"))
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
                self.state.encoder.keep_bom(&mut self.state.output.bytes);
                return Ok(());
            }
            _ if self.state.needs_xml_declaration => self.xml_declaration(None)?,
            "</>" => {}
            _ => self.state.begin_head(),
        }
        Ok(self.write(source, MarkupContext::Ignored)?)
    }
}

impl FastPathSink for Rewriter<'_> {
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt> {
        walk.run(self)
    }
}

impl Rewriter<'_> {
    /// Writes an XML declaration that names the target encoding. `written` is the page's own
    /// declaration, if any.
    fn xml_declaration(&mut self, written: Option<SourceSlice<'_>>) -> Result<(), Error> {
        const CONTEXT: MarkupContext = MarkupContext::Literal("XML declaration");
        self.state.needs_xml_declaration = false;
        let name = self.state.encoder.name();
        if let Some(source) = written
            && let Some(label) = prescan::xml_label(source.raw.as_bytes())
        {
            return self.replace(source, label, name, CONTEXT);
        }
        // UTF-8 is XML's default and UTF-16 has a BOM, so neither needs to be declared.
        let attribute =
            if name.starts_with("UTF-") { String::new() } else { format!(" encoding=\"{name}\"") };
        if let Some(source) = written {
            // The attribute belongs after `version`, whose value ends at the second quote.
            let quote = source.raw.match_indices(['"', '\'']).nth(1);
            let at = quote.map_or("<?xml".len(), |(at, _)| at + 1);
            return self.replace(source, at..at, &attribute, CONTEXT);
        }
        if !attribute.is_empty() {
            let declaration = format!("<?xml version=\"1.0\"{attribute}?>");
            self.state.encoder.write_encodable(&declaration, &mut self.state.output.bytes);
        }
        Ok(())
    }

    fn start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        let (source, start) = (tag.source(), self.state.output.bytes.len());
        let mut at = self.tag_name(source, "<")?;
        let mut declares = false;
        self.state.raw_text = MarkupContext::inside(tag);
        for attribute in tag.attributes() {
            let [name, value] = attribute.ranges_in_tag(tag.start);
            self.write(source.slice(at..name.start), MarkupContext::Ignored)?;
            self.write(source.slice(name.start..value.start), NAME)?;
            at = value.end;
            let is_meta = tag.element() == Element::META;
            match is_meta.then(|| correction(tag, &attribute, self.state.encoder.name())).flatten()
            {
                Some((label, new)) => {
                    self.replace(source.slice(value), label, &new, VALUE)?;
                    declares = true;
                }
                None => self.write(source.slice(value), VALUE)?,
            }
        }
        self.write_from(source, at, MarkupContext::Ignored)?;
        if declares {
            self.state.output.found_declaration(start);
        } else if tag.element() == Element::HEAD {
            self.state.begin_head();
        }
        Ok(())
    }

    /// Writes a tag up to the end of its name, and returns that position.
    fn tag_name(&mut self, tag: SourceSlice<'_>, opening: &str) -> Result<usize, Error> {
        let end = opening.len()
            + run_length(&tag.raw.as_bytes()[opening.len()..], |byte| !ends_tag_name(byte));
        self.write(tag.slice(0..end), NAME).map(|()| end)
    }

    fn text(&mut self, text: &Text<'_>) -> Result<(), Error> {
        let context = self.state.raw_text.for_text(text.kind(), self.state.is_xhtml);
        let [first, second] = text.raw_parts();
        if text.raw_form() == RawForm::AfterCr {
            self.state.encoder.write_encodable(first, &mut self.state.output.bytes);
        } else {
            self.text_run(SourceSlice { raw: first, start: text.start }, context)?;
        }
        self.text_run(SourceSlice { raw: second, start: text.start + first.len() as u64 }, context)
    }

    fn text_run(&mut self, source: SourceSlice<'_>, context: MarkupContext) -> Result<(), Error> {
        // Leading white space is written first, so that the head begins at the same position
        // however the text was split.
        let white_space = run_length(source.raw.as_bytes(), is_space);
        self.write(source.slice(0..white_space), context)?;
        if white_space < source.raw.len() {
            self.state.begin_head();
            self.write_from(source, white_space, context)?;
        }
        Ok(())
    }

    /// Writes a comment, which may be an XML declaration.
    fn comment(&mut self, source: SourceSlice<'_>) -> Result<(), Error> {
        const COMMENT: MarkupContext = MarkupContext::Undecoded("comment");
        match prescan::xml_label(source.raw.as_bytes())
            .filter(|_| self.state.output.is_in_prologue())
        {
            Some(label) => self.replace(source, label, self.state.encoder.name(), COMMENT),
            None => self.write(source, COMMENT),
        }
    }

    fn replace(
        &mut self,
        source: SourceSlice<'_>,
        old: Range<usize>,
        new: &str,
        context: MarkupContext,
    ) -> Result<(), Error> {
        self.write(source.slice(0..old.start), context)?;
        self.state.encoder.write_encodable(new, &mut self.state.output.bytes);
        self.write_from(source, old.end, context)
    }

    fn write_from(
        &mut self,
        source: SourceSlice<'_>,
        at: usize,
        context: MarkupContext,
    ) -> Result<(), Error> {
        self.write(source.slice(at..source.raw.len()), context)
    }

    fn write(&mut self, source: SourceSlice<'_>, context: MarkupContext) -> Result<(), Error> {
        let RewriteState { encoder, output, allowed, is_escaping, .. } = self.state;
        let label = encoder.name();
        let text = if encoder.allowed_controls.is_some() {
            without_lone_cr(source.raw)
        } else {
            source.raw.into()
        };
        let was_escaping = *is_escaping;
        *is_escaping = ends_in_escape(&text, was_escaping);
        encoder.write(&text, &mut output.bytes, |character, at| {
            let (offset, context_name) = (source.start + at as u64, context.name());
            let replacement = match context.replacement(
                character,
                *allowed,
                ends_in_escape(&text[..at], was_escaping),
            ) {
                Some(replacement) => replacement,
                None if allowed.marks => {
                    (self.on_notice)(Notice {
                        detail: NoticeDetail::Marked { character, context: context_name, offset },
                        label,
                    });
                    mark(character)
                }
                None => {
                    return Err(Error::missing_character(character, label, context_name, offset));
                }
            };
            Ok(if context == MarkupContext::Cdata {
                format!("]]>{replacement}<![CDATA[")
            } else {
                replacement
            })
        })
    }
}

/// Replaces each lone CR with LF, which parses the same. On a terminal a lone CR would let a page
/// overwrite a line.
fn without_lone_cr(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    text.split("\r\n").map(|line| line.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n").into()
}

fn is_xml_declaration(comment: &SourceSlice<'_>) -> bool {
    matches!(comment.raw.as_bytes().strip_prefix(b"<?xml"), Some(&[next, ..]) if is_space(next))
}

/// Whether an inserted META tag belongs after `event` instead of before it. Text is handled by
/// `text_run`.
fn may_precede_head(event: &Event<'_>) -> bool {
    match event {
        Event::StartTag(tag) => matches!(tag.element(), Element::HTML | Element::HEAD),
        Event::EndTag(_) | Event::Reference(_) => false,
        // If the page ends inside this token, a META tag after it would become part of it.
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
