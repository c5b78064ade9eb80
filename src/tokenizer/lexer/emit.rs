//! Converts a complete token of the general path to an event.

use super::{
    sink::EventSink,
    states::{
        doctype,
        instruction::{self, ParsedInstruction},
        token::Token,
    },
    tag_processor::{ParseContext, TagProcessor},
};
use crate::{
    html::{reference, syntax},
    tokenizer::{
        error::{Error, Halt},
        event::{
            Comment, Doctype, Event, Instruction, RawForm, Reference, SourceSlice, Text, TextKind,
        },
    },
};

/// Updates the lexer's state for a token, and sends the token's event to the sink.
pub(super) struct Emitter<'a> {
    pub(super) processor: &'a mut TagProcessor,
    pub(super) sink: &'a mut dyn EventSink,
}

impl Emitter<'_> {
    pub(super) fn token(&mut self, token: Token, source: SourceSlice<'_>) -> Result<(), Halt> {
        let raw = source.raw;
        match token {
            Token::Tag => self.processor.tag(source, self.sink),
            Token::Comment { closing_length } => {
                self.comment(source, &raw["<!--".len()..raw.len() - closing_length])
            }
            Token::BogusComment => self.bogus_comment(source, &raw["<!".len()..]),
            Token::Doctype => self.doctype(source),
            Token::Instruction => self.instruction(source),
            Token::Reference => self.reference(source),
            Token::CdataStart | Token::CdataEnd => {
                self.processor.context.text_state.set_cdata(token == Token::CdataStart);
                self.sink.skipped(source)
            }
            Token::Text => {
                self.processor.context.text_state.track_script_state(raw.as_bytes());
                self.text(raw, source.start, RawForm::Verbatim)
            }
            Token::Ignored => self.sink.skipped(source),
        }
    }

    pub(super) fn text(&mut self, text: &str, start: u64, raw_form: RawForm) -> Result<(), Halt> {
        let kind = self.processor.context.text_state.kind;
        if matches!(kind, TextKind::Data | TextKind::Cdata | TextKind::Plaintext) {
            self.processor.context.text(text, start);
        }
        self.processor.context.emit(Event::Text(Text::new(text, start, kind, raw_form)), self.sink)
    }

    /// Emits the reference at the start of `source`, if there is one, and the remainder as text.
    fn reference(&mut self, source: SourceSlice<'_>) -> Result<(), Halt> {
        let ParseContext { dialect, limit, text_state, .. } = self.processor.context;
        let (mut rest, mut buffer) = (source, [0; 4]);
        if let Some((length, text)) =
            reference::parse(source.raw.as_bytes(), dialect, false, &mut buffer)
        {
            if length > limit {
                return Err(Error::size_limit("reference", limit, source.start).into());
            }
            if text_state.kind == TextKind::Data {
                self.processor.context.text(text, source.start);
            }
            let reference = Reference { source: source.slice(0..length), text };
            self.processor.context.emit(Event::Reference(reference), self.sink)?;
            rest = source.slice(length..source.raw.len());
        }
        match rest.raw {
            "" => Ok(()),
            text => self.text(text, rest.start, RawForm::Verbatim),
        }
    }

    fn comment(&mut self, source: SourceSlice<'_>, text: &str) -> Result<(), Halt> {
        self.sink.event(Event::Comment(Comment { source, text: self.processor.normalized(text) }))
    }

    fn bogus_comment(&mut self, source: SourceSlice<'_>, body: &str) -> Result<(), Halt> {
        self.comment(source, body.strip_suffix('>').unwrap_or(body))
    }

    fn instruction(&mut self, source: SourceSlice<'_>) -> Result<(), Halt> {
        match instruction::parse(&source.raw["<?".len()..]) {
            ParsedInstruction::Instruction { target, data } => {
                let data = self.processor.normalized(data);
                self.sink.event(Event::Instruction(Instruction { source, target, data }))
            }
            ParsedInstruction::BogusComment => self.bogus_comment(source, &source.raw["<".len()..]),
            ParsedInstruction::Unfinished => self.sink.skipped(source),
        }
    }

    fn doctype(&mut self, source: SourceSlice<'_>) -> Result<(), Halt> {
        let is_xml = self.processor.context.open_elements.is_xml();
        let (parts, mut buffer) =
            (doctype::parse(&source.raw["<!DOCTYPE".len()..], is_xml), String::new());
        let [public_id, system_id] =
            [parts.public_id, parts.system_id].map(|id| id.map(syntax::normalized));
        let doctype = Doctype {
            source,
            name: parts.name.map(|name| syntax::normalized_name(name, &mut buffer)),
            public_id: public_id.as_deref(),
            system_id: system_id.as_deref(),
            force_quirks: parts.force_quirks,
        };
        self.processor.context.open_elements.doctype(&doctype);
        self.processor.context.emit(Event::Doctype(doctype), self.sink)
    }
}
