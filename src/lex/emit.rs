//! Turns a whole token into its event, and switches state as the token demands.

use std::borrow::Cow;

use super::{
    Settings, Start,
    attributes::{self, FEW, needs_renaming, push_renamed},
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
        Comment, Doctype, EndTag, Event, Instruction, Place, Reference, Sink, Slot, Source,
        Spelling, StartTag, Text, TextKind,
    },
    reference, syntax,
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
    /// The attributes of the tag in hand.
    pub(super) slots: Vec<Slot>,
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
            slots: Vec::with_capacity(FEW),
            scratch: String::new(),
        }
    }

    /// Gives back what one large token grew.
    pub(super) fn shrink(&mut self) {
        if self.slots.capacity() > FEW {
            self.slots = Vec::with_capacity(FEW);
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
        let name = tag::name(source.raw.as_bytes());
        let is_end_tag = name.start == "</".len();
        let budget = self.budget();
        self.slots.clear();
        self.scratch.clear();
        let self_closing = !is_end_tag
            && attributes::collect(
                source.raw,
                name.end,
                budget,
                &mut self.slots,
                &mut self.scratch,
            )
            .map_err(|_| Error::size_limit("table of attributes", self.limit, source.start))?;

        let (mut name, renamed_end) = (&source.raw[name], self.scratch.len());
        if needs_renaming(name) {
            push_renamed(name, &mut self.scratch);
            name = &self.scratch[renamed_end..];
        }
        let element = Element::named(name);
        if is_end_tag {
            self.content = Content::DATA;
            let place = self.context.end_tag(name, element);
            return sink.event(Event::EndTag(EndTag { source, name, place, element }));
        }
        let tag = StartTag {
            source,
            name,
            slots: &self.slots,
            renamed: &self.scratch[..renamed_end],
            place: Place::HTML,
            element,
            dialect: self.dialect,
            self_closing,
        };
        let place = follow_start_tag(&mut self.context, &mut self.content, self.limit, tag)?;
        sink.event(Event::StartTag(StartTag { place, ..tag }))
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

/// Lets a start tag change the context and the state. Gives its place.
pub(super) fn follow_start_tag(
    context: &mut Context,
    content: &mut Content,
    limit: usize,
    tag: StartTag<'_>,
) -> Result<Place, Error> {
    let (place, kind) = context.start_tag(&tag);
    if context.bytes() > limit.max(SMALLEST_BUDGET) {
        return Err(Error::size_limit("nesting of SVG and MathML", limit, tag.source.start));
    }
    *content = Content::new(kind, tag.element.name());
    Ok(place)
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
