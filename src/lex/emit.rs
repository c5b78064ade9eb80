//! Turns a whole token into its event, and switches state as the token demands.

use std::borrow::Cow;

use super::{
    Settings, Sink, Start,
    attributes::{Builder, FEW},
    context::Context,
    doctype,
    instruction::{self, Parsed},
    tag,
    text::Content,
    token::Token,
};
use crate::{
    dialect::Dialect,
    element::Element,
    error::{Error, Halt},
    event::{
        Comment, Doctype, EndTag, Event, Instruction, Place, Reference, Source, Spelling, StartTag,
        Table, Text, TextKind,
    },
    reference,
    syntax::{self, needs_renaming, push_renamed},
};

/// Tables may take this many bytes whatever the limit is, so that ordinary markup always fits.
const SMALLEST_BUDGET: usize = 4096;
/// A scratch buffer that grew past this is given back at the end of the piece.
const SCRATCH: usize = 256;

/// All that lasts from one token to the next.
#[derive(Clone, Debug)]
pub(super) struct Emitter {
    pub(super) content: Content,
    pub(super) context: Context,
    pub(super) dialect: Dialect,
    pub(super) limit: usize,
    /// Whether META tags must take the plain path, on which a sink can watch for them.
    pub(super) seeks_meta: bool,
    /// The attributes of the tag in hand.
    table: Table,
    /// What had to be rewritten in the token in hand.
    scratch: String,
}

impl Emitter {
    pub(super) fn new(settings: &Settings) -> Self {
        let mut context = Context::new(settings.scripting);
        let content = match &settings.start {
            Start::Document => Content::DATA,
            Start::Inside(name, namespace) => {
                Content::new(context.start_inside(name, *namespace), "")
            }
            #[cfg(feature = "internals")]
            Start::State(kind, end_name) => Content::new(*kind, end_name),
        };
        Self {
            content,
            context,
            dialect: settings.dialect,
            limit: settings.limit,
            seeks_meta: false,
            table: Table::default(),
            scratch: String::new(),
        }
    }

    /// Gives back what one large token grew.
    pub(super) fn shrink(&mut self) {
        if self.table.slots.capacity() > FEW || self.table.renamed.capacity() > SCRATCH {
            self.table = Table::default();
        }
        if self.scratch.capacity() > SCRATCH {
            self.scratch = String::new();
        }
    }

    pub(super) fn token(
        &mut self,
        token: Token,
        source: Source<'_>,
        sink: &mut dyn Sink,
    ) -> Result<(), Halt> {
        let raw = source.raw;
        match token {
            Token::Tag => self.tag(source, sink),
            Token::Comment { trailer } => {
                self.comment(source, &raw["<!--".len()..raw.len() - trailer], sink)
            }
            Token::BogusComment => self.bogus_comment(source, &raw["<!".len()..], sink),
            Token::Doctype => doctype(source, sink),
            Token::Instruction => self.instruction(source, sink),
            Token::Reference => self.reference(source, sink),
            Token::CdataStart | Token::CdataEnd => {
                self.content.kind =
                    if token == Token::CdataStart { TextKind::Cdata } else { TextKind::Data };
                sink.skipped(source)
            }
            Token::Text => {
                self.content.pass(raw.as_bytes());
                self.text(raw, source.start, Spelling::Verbatim, sink)
            }
            Token::Nothing => sink.skipped(source),
        }
    }

    pub(super) fn text(
        &mut self,
        text: &str,
        start: u64,
        spelling: Spelling,
        sink: &mut dyn Sink,
    ) -> Result<(), Halt> {
        let kind = self.content.kind;
        if matches!(kind, TextKind::Data | TextKind::Cdata) {
            self.context.text(text);
        }
        sink.event(Event::Text(Text { text, start, kind, spelling }))
    }

    /// Emits the reference that `source` starts with, if any, and the rest as text.
    fn reference(&mut self, source: Source<'_>, sink: &mut dyn Sink) -> Result<(), Halt> {
        let mut buffer = [0; 4];
        let mut rest = source;
        if let Some((length, text)) =
            reference::parse(source.raw.as_bytes(), self.dialect, false, &mut buffer)
        {
            if length > self.limit {
                return Err(Error::size_limit("reference", self.limit, source.start).into());
            }
            if self.content.kind == TextKind::Data {
                self.context.text(text);
            }
            sink.event(Event::Reference(Reference { source: source.slice(0..length), text }))?;
            rest = source.slice(length..source.raw.len());
        }
        match rest.raw {
            "" => Ok(()),
            text => self.text(text, rest.start, Spelling::Verbatim, sink),
        }
    }

    fn tag(&mut self, source: Source<'_>, sink: &mut dyn Sink) -> Result<(), Halt> {
        let (budget, limit) = (self.budget(), self.limit);
        let too_large = |what| Error::size_limit(what, limit, source.start);
        let spelling = tag::name(source.raw.as_bytes());
        let mut name = &source.raw[spelling.clone()];
        if needs_renaming(name) {
            self.scratch.clear();
            push_renamed(name, &mut self.scratch);
            name = &self.scratch;
        }
        let element = Element::named(name);
        if source.raw.starts_with("</") {
            self.content = Content::DATA;
            let place = self.context.end_tag(name, element);
            return sink.event(Event::EndTag(EndTag { source, name, place, element }));
        }

        let mut builder = Builder::new(&mut self.table, source.raw);
        let self_closing = tag::split(source.raw.as_bytes(), spelling.end, |name, value| {
            builder.add(name, value);
            if builder.bytes() <= budget { Ok(()) } else { Err(too_large("table of attributes")) }
        })?;
        let mut tag = StartTag {
            source,
            name,
            pairs: &[],
            table: &self.table,
            place: Place::HTML,
            element,
            dialect: self.dialect,
            self_closing,
        };
        let kind;
        (tag.place, kind) = self.context.start_tag(&tag);
        self.content = Content::new(kind, element.name());
        if self.context.bytes() > budget {
            return Err(too_large("nesting of SVG and MathML").into());
        }
        sink.event(Event::StartTag(tag))
    }

    /// Completes a start tag of the fast path that changes the state, or whose attributes need a
    /// table. Gives `None`, with nothing changed, if it has to take the plain path.
    #[cold]
    pub(super) fn start_tag<'a>(
        &'a mut self,
        mut tag: StartTag<'a>,
        needs_table: bool,
    ) -> Option<StartTag<'a>> {
        let may_pass_limit = self.context.bytes() > self.budget() / 2;
        if may_pass_limit || self.seeks_meta && tag.element == Element::META {
            return None;
        }
        if needs_table {
            let mut builder = Builder::new(&mut self.table, tag.source.raw);
            for [name, value] in tag.attributes().map(|attribute| attribute.parts()) {
                builder.add(name, value);
            }
            (tag.pairs, tag.table) = (&[], &self.table);
        }
        let kind;
        (tag.place, kind) = self.context.start_tag(&tag);
        self.content = Content::new(kind, tag.element.name());
        Some(tag)
    }

    #[cold]
    pub(super) fn end_tag(&mut self, name: &str, key: u64) -> (Element, Place) {
        let element = Element::with_key(name, key);
        (element, self.context.end_tag(name, element))
    }

    fn budget(&self) -> usize {
        self.limit.max(SMALLEST_BUDGET)
    }

    fn comment(&mut self, source: Source<'_>, text: &str, sink: &mut dyn Sink) -> Result<(), Halt> {
        sink.event(Event::Comment(Comment { source, text: self.normalized(text) }))
    }

    fn bogus_comment(
        &mut self,
        source: Source<'_>,
        body: &str,
        sink: &mut dyn Sink,
    ) -> Result<(), Halt> {
        self.comment(source, body.strip_suffix('>').unwrap_or(body), sink)
    }

    fn instruction(&mut self, source: Source<'_>, sink: &mut dyn Sink) -> Result<(), Halt> {
        match instruction::parse(&source.raw["<?".len()..]) {
            Parsed::Instruction { target, data } => sink.event(Event::Instruction(Instruction {
                source,
                target,
                data: self.normalized(data),
            })),
            Parsed::BogusComment => self.bogus_comment(source, &source.raw["<".len()..], sink),
            Parsed::Unfinished => sink.skipped(source),
        }
    }

    fn normalized<'a>(&'a mut self, text: &'a str) -> &'a str {
        if !syntax::needs_normalizing(text) {
            return text;
        }
        self.scratch.clear();
        self.scratch.reserve(text.len().max(SCRATCH));
        syntax::push_normalized(text, &mut self.scratch);
        &self.scratch
    }
}

fn doctype(source: Source<'_>, sink: &mut dyn Sink) -> Result<(), Halt> {
    let parts = doctype::parse(&source.raw["<!DOCTYPE".len()..]);
    let name = parts.name.map(|name| {
        if !needs_renaming(name) {
            return Cow::Borrowed(name);
        }
        let mut renamed = String::new();
        push_renamed(name, &mut renamed);
        Cow::Owned(renamed)
    });
    sink.event(Event::Doctype(Doctype {
        source,
        name: name.as_deref(),
        public_id: parts.public_id.map(syntax::normalized).as_deref(),
        system_id: parts.system_id.map(syntax::normalized).as_deref(),
        force_quirks: parts.force_quirks,
    }))
}
