//! Collects the values of named fields or items, within the size limit.

use std::fmt;

use super::{
    fields::Fields,
    values::{FieldValues, value_bytes},
};
use crate::{
    elements::{ElementSink, TagOrigin},
    select::{
        collector::{Collector, CollectorSink, ReadyMatches},
        field::FieldNames,
        items::{Item, ItemAssembler, Items},
    },
    tokenizer::{
        error::Halt,
        event::{Event, StartTag, TextKind},
        lexer::LexerSettings,
    },
    util::try_charge,
};

/// Collects the fields or the items of one page. Its methods are those of [`ElementSink`], but they
/// cannot fail. At the size limit it stops, and keeps what it has.
pub(crate) struct ValueCollector {
    /// `None` once it has stopped.
    matches: Option<Collector>,
    store: ValueStore,
}

/// The values so far.
struct ValueStore {
    kind: StoreKind,
    /// The number of bytes that may still be stored.
    budget: usize,
    is_truncated: bool,
}

enum StoreKind {
    Fields(PageFields),
    Items { assembler: ItemAssembler, names: FieldNames, items: Vec<FieldValues> },
}

/// The values of a whole page's fields.
struct PageFields {
    values: FieldValues,
    /// Whether each field takes more values.
    is_open: Vec<bool>,
    /// The fields that have closed since the collector of matches was last told.
    newly_closed: Vec<usize>,
}

impl ValueCollector {
    pub(crate) fn for_fields(fields: &Fields, settings: &LexerSettings) -> Self {
        let values = FieldValues::new(&fields.names);
        let is_open = vec![true; values.iter().len()];
        let kind = StoreKind::Fields(PageFields { values, is_open, newly_closed: Vec::new() });
        Self::new(Collector::new(&fields.compiled, settings), kind, settings)
    }

    pub(crate) fn for_items(items: &Items, settings: &LexerSettings) -> Self {
        let (assembler, names) = (items.assembler(settings.limit), items.names.clone());
        let kind = StoreKind::Items { assembler, names, items: Vec::new() };
        Self::new(Collector::new(&items.compiled, settings), kind, settings)
    }

    fn new(matches: Collector, kind: StoreKind, settings: &LexerSettings) -> Self {
        let store = ValueStore { kind, budget: settings.limit, is_truncated: false };
        Self { matches: Some(matches), store }
    }

    pub(crate) fn open(&mut self, tag: &StartTag<'_>) {
        self.run(|sink| sink.open(tag, TagOrigin::Written));
    }

    pub(crate) fn close(&mut self) {
        self.run(|sink| sink.close());
    }

    pub(crate) fn text(&mut self, text: &str, kind: TextKind) {
        self.run(|sink| if sink.wants_text() { sink.text(text, kind) } else { Ok(()) });
    }

    pub(crate) fn other_event(&mut self, event: Event<'_>) {
        self.run(|sink| sink.other_event(event));
    }

    pub(crate) fn set_quirks_mode(&mut self) {
        self.run(|sink| {
            sink.set_quirks_mode();
            Ok(())
        });
    }

    /// Ends the page, and moves the result to `fields` or to `items`. Returns whether anything was
    /// left out at the size limit.
    pub(crate) fn finish(
        mut self,
        fields: &mut Option<FieldValues>,
        items: &mut Option<Vec<FieldValues>>,
    ) -> bool {
        self.run(|sink| sink.end());
        match self.store.kind {
            StoreKind::Fields(own) => *fields = Some(own.values),
            StoreKind::Items { items: own, .. } => *items = Some(own),
        }
        self.store.is_truncated
    }

    /// Makes one call on the collector of matches, unless it has stopped.
    #[inline(always)]
    fn run(&mut self, call: impl FnOnce(&mut CollectorSink<'_>) -> Result<(), Halt>) {
        let (Some(collector), store) = (&mut self.matches, &mut self.store) else { return };
        match call(&mut CollectorSink { collector, on_ready: &mut |ready| store.add(ready) }) {
            Ok(()) => {
                while let StoreKind::Fields(fields) = &mut store.kind
                    && let Some(field) = fields.newly_closed.pop()
                {
                    collector.finish_selector(field);
                }
            }
            Err(halt) => self.stop(&halt),
        }
    }

    #[cold]
    fn stop(&mut self, halt: &Halt) {
        self.store.is_truncated |= matches!(halt, Halt::Error(_));
        self.matches = None;
    }
}

impl fmt::Debug for ValueCollector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueCollector").field("budget", &self.store.budget).finish_non_exhaustive()
    }
}

impl ValueStore {
    /// Stores the values in `ready`. Returns `Halt::Break` if no more are needed.
    fn add(&mut self, ready: ReadyMatches<'_>) -> Result<(), Halt> {
        let Self { kind, budget, is_truncated } = self;
        let mut fits = |bytes: usize| {
            let fits = try_charge(budget, bytes);
            *is_truncated |= !fits;
            fits
        };
        match kind {
            StoreKind::Fields(fields) => fields.add(&ready, fits),
            StoreKind::Items { assembler, names, items } => {
                assembler.emit_items(ready, &mut |item| {
                    let values = with_names(item, names);
                    fits(values.item_bytes()).then(|| items.push(values)).is_some()
                })
            }
        }
    }
}

impl PageFields {
    /// Stores the values in `ready`. A field closes at the first value for whose size `fits`
    /// returns `false`.
    fn add(
        &mut self,
        ready: &ReadyMatches<'_>,
        mut fits: impl FnMut(usize) -> bool,
    ) -> Result<(), Halt> {
        for at in 0..ready.queue.entries.len() {
            let Some(field) = ready.matched_selector(at).filter(|&it| self.is_open[it]) else {
                continue;
            };
            let value = ready.queue.value(at);
            if !(fits(value_bytes(value)) && self.values.push(field, value)) {
                self.is_open[field] = false;
                self.newly_closed.push(field);
            }
        }
        if self.is_open.contains(&true) { Ok(()) } else { Err(Halt::Break) }
    }
}

fn with_names(item: &Item, names: &FieldNames) -> FieldValues {
    let mut values = FieldValues::new(names);
    for field in 0..values.0.len() {
        item.all(field).for_each(|value| _ = values.push(field, value));
    }
    values
}
