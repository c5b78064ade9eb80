//! What lasts from one token to the next, and how tags change it. Both paths share this.

use super::{
    attributes::{self, FEW},
    settings::{Settings, Start},
    sink::EventSink,
    states::{tag, text::Content},
};
use crate::{
    html::{dialect::Dialect, element::Element, syntax},
    tokenizer::{
        error::{Error, Halt},
        event::{EndTag, Event, Layout, Slice, StartTag, Table, TagFacts, TextKind},
        open_elements::OpenElements,
    },
};

/// Tables may take this many bytes whatever the limit is, so that ordinary markup always fits.
const SMALLEST_BUDGET: usize = 4096;
/// A scratch buffer that grew past this is given back at the end of the piece.
const SCRATCH: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Tracker {
    pub(super) context: Context,
    /// The attributes of the tag in hand.
    table: Table,
    /// What had to be rewritten in the token in hand.
    pub(super) scratch: String,
}

/// Where in the page the lexer stands, and by what rules it reads.
#[derive(Clone, Debug)]
pub(super) struct Context {
    pub(super) content: Content,
    pub(super) open: OpenElements,
    pub(super) dialect: Dialect,
    pub(super) limit: usize,
    /// Whether META tags must take the plain path, on which a sink can watch for them.
    pub(super) seeks_meta: bool,
}

impl Tracker {
    pub(super) fn new(settings: &Settings) -> Self {
        let mut open = OpenElements::new(settings.scripting, settings.xhtml);
        if settings.keeps_changes {
            open.keep_changes();
        }
        let content = match &settings.start {
            Start::Document => Content::DATA,
            Start::Inside(name, namespace) => Content::new(open.start_inside(name, *namespace), ""),
            #[cfg(feature = "internals")]
            Start::State(TextKind::Cdata, _) => {
                let mut content = Content::DATA;
                content.set_cdata(true);
                content
            }
            #[cfg(feature = "internals")]
            Start::State(kind, end_name) => Content::new(*kind, end_name),
        };
        let Settings { dialect, limit, .. } = *settings;
        let context = Context { content, open, dialect, limit, seeks_meta: false };
        Self { context, table: Table::default(), scratch: String::new() }
    }

    /// Gives back what one large token grew.
    pub(super) fn shrink(&mut self) {
        if self.table.rows.capacity() > FEW || self.table.renamed.capacity() > SCRATCH {
            self.table = Table::default();
        }
        if self.scratch.capacity() > SCRATCH {
            self.scratch = String::new();
        }
    }

    /// `text` with its CRs and NULs rewritten, in the scratch buffer if it has any.
    pub(super) fn normalized<'a>(&'a mut self, text: &'a str) -> &'a str {
        if !syntax::needs_normalizing(text) {
            return text;
        }
        self.scratch.clear();
        self.scratch.reserve(text.len().max(SCRATCH));
        syntax::push_normalized(text, &mut self.scratch);
        &self.scratch
    }

    /// Reads, follows and emits any whole tag.
    pub(super) fn tag(&mut self, source: Slice<'_>, sink: &mut dyn EventSink) -> Result<(), Halt> {
        let Self { context, table, scratch } = self;
        let (budget, limit) = (context.budget(), context.limit);
        let too_large = |what| Error::size_limit(what, limit, source.start);
        let spelling = tag::name(source.raw.as_bytes());
        let name = syntax::normalized_name(&source.raw[spelling.clone()], scratch);
        let element = Element::from_name(name);
        if source.raw.starts_with("</") {
            context.content = Content::DATA;
            let facts = context.end_tag(name, element);
            return context.emit(Event::EndTag(EndTag { source, name, facts }), sink);
        }

        if !attributes::fill(table, source.raw, budget) {
            return Err(too_large("table of attributes").into());
        }
        let (layout, facts) =
            (Layout::Listed(table), TagFacts::of(element).in_dialect(context.dialect));
        let mut tag =
            StartTag { window: source, start: 0, end: source.raw.len(), name, layout, facts };
        tag.facts = context.start_tag(&tag);
        if context.open.bytes() > budget {
            return Err(too_large("nesting of SVG and MathML").into());
        }
        context.emit(Event::StartTag(tag), sink)
    }
}

impl Context {
    /// Follows any start tag, and gives its facts.
    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>) -> TagFacts {
        let facts = self.open.ordinary_start_tag(tag.element()).unwrap_or_else(|| {
            let (facts, kind) = self.open.start_tag(tag);
            if kind != TextKind::Data {
                self.content = Content::new(kind, tag.element().name());
                self.content.is_xml = self.open.is_xml() && tag.element() != Element::NOSCRIPT;
            }
            facts
        });
        facts.in_dialect(self.dialect)
    }

    /// Follows a start tag of the fast path. Gives `None`, with nothing changed, if it has to take
    /// the plain path, which checks the size limit and shows a META to whoever seeks one.
    #[inline(never)]
    pub(super) fn mapped_start_tag(&mut self, tag: &StartTag<'_>) -> Option<TagFacts> {
        if self.open.bytes() > self.budget() / 2
            || self.seeks_meta && tag.element() == Element::META
        {
            return None;
        }
        Some(self.start_tag(tag))
    }

    /// Follows any end tag, and gives its facts.
    #[inline(never)]
    pub(super) fn end_tag(&mut self, name: &str, element: Element) -> TagFacts {
        let ordinary = if element.key() == u64::MAX {
            None
        } else {
            self.open.ordinary_end_tag(element.key())
        };
        ordinary.unwrap_or_else(|| self.open.end_tag(name, element))
    }

    /// Follows text in which tags or references can stand, written from `start`.
    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, start: u64) {
        if self.open.watches_text() {
            self.open.text(text, start);
        }
    }

    /// Gives `sink` an event that has been followed, after the changes that it implied.
    #[inline(always)]
    pub(super) fn emit(
        &mut self,
        event: Event<'_>,
        sink: &mut (impl EventSink + ?Sized),
    ) -> Result<(), Halt> {
        if let Some(changes) = self.open.changes() {
            sink.changes(changes);
        }
        sink.event(event)
    }

    /// Whether `<![CDATA[` opens a CDATA section here.
    pub(super) fn allows_cdata(&self) -> bool {
        if self.content.kind == TextKind::Data {
            self.open.allows_cdata()
        } else {
            self.content.is_xml
        }
    }

    fn budget(&self) -> usize {
        self.limit.max(SMALLEST_BUDGET)
    }
}

/// `text` with its ASCII letters in lower case: in `short` if it fits there, or else in `scratch`.
pub(super) fn lower_case<'a>(text: &str, short: &'a mut [u8], scratch: &'a mut String) -> &'a str {
    if let Some(short) = short.get_mut(..text.len()) {
        short.iter_mut().zip(text.bytes()).for_each(|(to, from)| *to = from.to_ascii_lowercase());
        if let Ok(lowered) = str::from_utf8(short) {
            return lowered;
        }
    }
    scratch.clear();
    scratch.push_str(text);
    scratch.make_ascii_lowercase();
    scratch
}
