//! What lasts from one token to the next, and how tags change it. Both paths share this.

use super::{
    attributes::{Builder, FEW},
    context::Context,
    settings::{Settings, Start},
    states::{tag, text::Content},
};
use crate::{
    dialect::Dialect,
    element::Element,
    error::Error,
    event::{EndTag, Event, Layout, Place, Slice, StartTag, Table},
    syntax,
};

/// Tables may take this many bytes whatever the limit is, so that ordinary markup always fits.
const SMALLEST_BUDGET: usize = 4096;
/// A scratch buffer that grew past this is given back at the end of the piece.
const SCRATCH: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Tracker {
    pub(super) content: Content,
    pub(super) context: Context,
    pub(super) dialect: Dialect,
    pub(super) limit: usize,
    /// Whether META tags must take the plain path, on which a sink can watch for them.
    pub(super) seeks_meta: bool,
    /// The attributes of the tag in hand.
    table: Table,
    /// What had to be rewritten in the token in hand.
    pub(super) scratch: String,
}

impl Tracker {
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

    /// Reads and follows any whole tag.
    pub(super) fn tag<'a>(&'a mut self, source: Slice<'a>) -> Result<Event<'a>, Error> {
        let (budget, limit) = (self.budget(), self.limit);
        let too_large = |what| Error::size_limit(what, limit, source.start);
        let spelling = tag::name(source.raw.as_bytes());
        let name = syntax::renamed(&source.raw[spelling.clone()], &mut self.scratch);
        let element = Element::named(name);
        if source.raw.starts_with("</") {
            self.content = Content::DATA;
            let place = self.context.end_tag(name, element);
            return Ok(Event::EndTag(EndTag { source, name, place }));
        }

        let mut builder = Builder::new(&mut self.table, source.raw);
        let self_closing = tag::split(source.raw.as_bytes(), spelling.end, |name, value| {
            builder.add(name, value);
            if builder.bytes() <= budget { Ok(()) } else { Err(too_large("table of attributes")) }
        })?;
        self.table.self_closing = self_closing;
        let mut tag = StartTag {
            window: source,
            start: 0,
            end: source.raw.len(),
            name,
            layout: Layout::Listed(&self.table),
            place: Place::html(element).in_dialect(self.dialect),
        };
        tag.place = self.context.start_tag(&tag, &mut self.content).in_dialect(self.dialect);
        if self.context.bytes() > budget {
            return Err(too_large("nesting of SVG and MathML"));
        }
        Ok(Event::StartTag(tag))
    }

    /// Whether one more open element might pass the size limit, which the plain path checks.
    pub(super) fn may_pass_limit(&self) -> bool {
        self.context.bytes() > self.budget() / 2
    }

    fn budget(&self) -> usize {
        self.limit.max(SMALLEST_BUDGET)
    }
}

/// `text` with its ASCII letters in lower case, in `scratch`.
pub(super) fn lower_case<'a>(text: &str, scratch: &'a mut String) -> &'a str {
    scratch.clear();
    scratch.reserve(text.len().max(SCRATCH));
    scratch.push_str(text);
    scratch.make_ascii_lowercase();
    scratch
}
