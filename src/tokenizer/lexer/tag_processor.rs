//! The lexer's state between tokens, and how tags change it. Both paths share this state.

use super::{
    attributes::{self, MAX_LINEAR_SEARCH},
    settings::{LexerSettings, StartContext},
    sink::EventSink,
    states::{tag, text::TextState},
};
use crate::{
    html::{
        dialect::Dialect,
        element::{Element, Namespace},
        syntax,
    },
    tokenizer::{
        error::{Error, Halt},
        event::{
            AttributeLayout, AttributeTable, EndTag, Event, SourceSlice, StartTag, TagInfo,
            TextKind,
        },
        open_elements::OpenElements,
    },
};

/// The minimum budget for the attribute table and the stack, whatever the size limit is, so that
/// ordinary markup always fits.
const MIN_TABLE_BUDGET: usize = 4096;
/// A scratch buffer with more capacity than this is freed at the end of each piece.
const MAX_IDLE_SCRATCH: usize = 256;

/// The parse context, and the buffers that are reused for each tag.
#[derive(Clone, Debug)]
pub(super) struct TagProcessor {
    pub(super) context: ParseContext,
    /// The attributes of the current tag.
    table: AttributeTable,
    /// The normalized text of the current token, if it needed normalizing.
    pub(super) scratch: String,
}

/// The lexer's position in the document's structure, and the rules that it follows.
#[derive(Clone, Debug)]
pub(super) struct ParseContext {
    pub(super) text_state: TextState,
    pub(super) open_elements: OpenElements,
    pub(super) dialect: Dialect,
    pub(super) limit: usize,
    /// Whether META tags must take the general path, where a sink can intercept them.
    pub(super) seeks_meta: bool,
}

impl TagProcessor {
    pub(super) fn new(settings: &LexerSettings) -> Self {
        let mut open_elements = OpenElements::new(settings.scripting, settings.xhtml);
        if settings.records_changes {
            open_elements.record_changes();
        }
        let text_state = match &settings.start {
            StartContext::Document => TextState::DATA,
            StartContext::Fragment(name, namespace) => {
                TextState::new(open_elements.start_fragment(name, *namespace), "")
            }
            #[cfg(feature = "internals")]
            StartContext::State(TextKind::Cdata, _) => {
                let mut cdata = TextState::DATA;
                cdata.set_cdata(true);
                cdata
            }
            #[cfg(feature = "internals")]
            StartContext::State(kind, end_name) => TextState::new(*kind, end_name),
        };
        let LexerSettings { dialect, limit, .. } = *settings;
        let context = ParseContext { text_state, open_elements, dialect, limit, seeks_meta: false };
        Self { context, table: AttributeTable::default(), scratch: String::new() }
    }

    /// Frees the buffers that an unusually large token has grown.
    pub(super) fn shrink(&mut self) {
        if self.table.rows.capacity() > MAX_LINEAR_SEARCH
            || self.table.normalized_names.capacity() > MAX_IDLE_SCRATCH
        {
            self.table = AttributeTable::default();
        }
        if self.scratch.capacity() > MAX_IDLE_SCRATCH {
            self.scratch = String::new();
        }
    }

    /// Returns `text` with CRs and NULs normalized. The scratch buffer is used only if it has any.
    pub(super) fn normalized<'a>(&'a mut self, text: &'a str) -> &'a str {
        if !syntax::needs_normalizing(text) {
            return text;
        }
        self.scratch.clear();
        self.scratch.reserve(text.len().max(MAX_IDLE_SCRATCH));
        syntax::push_normalized(text, &mut self.scratch);
        &self.scratch
    }

    /// Parses any complete tag, updates the context, and emits the tag's event.
    pub(super) fn tag(
        &mut self,
        source: SourceSlice<'_>,
        sink: &mut dyn EventSink,
    ) -> Result<(), Halt> {
        let Self { context, table, scratch } = self;
        let (budget, limit) = (context.budget(), context.limit);
        let too_large = |what| Error::size_limit(what, limit, source.start);
        let name_range = tag::name_range(source.raw.as_bytes());
        let name = syntax::normalized_name(&source.raw[name_range.clone()], scratch);
        let element = Element::from_name(name);
        if source.raw.starts_with("</") {
            context.text_state = TextState::DATA;
            let info = context.end_tag(name, element, source.start);
            return context.emit(Event::EndTag(EndTag { source, name, info }), sink);
        }

        if !attributes::fill_table(table, source.raw, budget) {
            return Err(too_large("table of attributes").into());
        }
        let (layout, info) = (
            AttributeLayout::Table(table),
            TagInfo::unprocessed(element).with_dialect(context.dialect),
        );
        let mut tag =
            StartTag { window: source, start: 0, end: source.raw.len(), name, layout, info };
        tag.info = context.start_tag(&tag);
        // HTML tags are exempt, because the fast path opens simple ones without this check. They
        // fill only the stack's spare capacity.
        if tag.namespace() != Namespace::Html && context.open_elements.bytes() > budget {
            return Err(too_large("nesting of SVG and MathML").into());
        }
        context.emit(Event::StartTag(tag), sink)
    }
}

impl ParseContext {
    /// Updates the context for any start tag, and returns the tag's info.
    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>) -> TagInfo {
        let info = self.open_elements.simple_start_tag(tag.element()).unwrap_or_else(|| {
            let (info, kind) = self.open_elements.start_tag(tag);
            if kind != TextKind::Data {
                self.text_state = TextState::new(kind, tag.element().name());
                self.text_state.is_xml =
                    self.open_elements.is_xml() && tag.element() != Element::NOSCRIPT;
            }
            info
        });
        info.with_dialect(self.dialect)
    }

    /// Like `start_tag`, for the fast path. Returns `None`, without changing any state, if the tag
    /// must take the general path. Only that path checks the size limit and lets a sink intercept
    /// META tags.
    #[inline(never)]
    pub(super) fn fast_start_tag(&mut self, tag: &StartTag<'_>) -> Option<TagInfo> {
        if self.open_elements.bytes() > self.budget() / 2
            || self.seeks_meta && tag.element() == Element::META
        {
            return None;
        }
        Some(self.start_tag(tag))
    }

    /// Updates the context for any end tag, which starts at `offset`, and returns the tag's info.
    #[inline(never)]
    pub(super) fn end_tag(&mut self, name: &str, element: Element, offset: u64) -> TagInfo {
        let simple = if element.key() == u64::MAX {
            None
        } else {
            self.open_elements.simple_end_tag(element.key())
        };
        simple.unwrap_or_else(|| self.open_elements.end_tag(name, element, offset))
    }

    /// Updates the context for `text` outside raw text elements. Its source starts at the offset
    /// `start`.
    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, start: u64) {
        if self.open_elements.needs_text() {
            self.open_elements.text(text, start);
        }
    }

    /// Sends `event` to `sink`, preceded by the stack changes that it implied. The context must
    /// already be updated.
    #[inline(always)]
    pub(super) fn emit(
        &mut self,
        event: Event<'_>,
        sink: &mut (impl EventSink + ?Sized),
    ) -> Result<(), Halt> {
        if let Some(changes) = self.open_elements.changes() {
            sink.changes(changes);
        }
        sink.event(event)
    }

    /// Whether `<![CDATA[` opens a CDATA section here.
    pub(super) fn allows_cdata(&self) -> bool {
        if self.text_state.kind == TextKind::Data {
            self.open_elements.allows_cdata()
        } else {
            self.text_state.is_xml
        }
    }

    fn budget(&self) -> usize {
        self.limit.max(MIN_TABLE_BUDGET)
    }
}

/// Returns `text` in ASCII lower case. The copy is in `stack_buffer` if it fits, and in `scratch`
/// otherwise.
pub(super) fn lower_case<'a>(
    text: &str,
    stack_buffer: &'a mut [u8],
    scratch: &'a mut String,
) -> &'a str {
    if let Some(stack_buffer) = stack_buffer.get_mut(..text.len()) {
        stack_buffer
            .iter_mut()
            .zip(text.bytes())
            .for_each(|(to, from)| *to = from.to_ascii_lowercase());
        if let Ok(lowered) = str::from_utf8(stack_buffer) {
            return lowered;
        }
    }
    scratch.clear();
    scratch.push_str(text);
    scratch.make_ascii_lowercase();
    scratch
}
