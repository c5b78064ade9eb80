//! Collects the values of named fields or items, within the size limit.

use std::fmt;

use super::{
    fields::Fields,
    stores::{FieldStore, ItemStore},
    values::FieldValues,
};
use crate::{
    elements::{ElementSink, TagOrigin},
    select::{
        collector::{Collector, CollectorSink, ReadyMatches},
        items::Items,
    },
    tokenizer::{
        error::Halt,
        event::{Event, StartTag, TextKind},
        lexer::LexerSettings,
    },
};

/// Collects the fields or the items of one page. Its methods are those of [`ElementSink`], but they
/// cannot fail. At the size limit it stops, and keeps what it has.
pub(crate) struct ValueCollector {
    /// `None` once it has stopped.
    matches: Option<Collector>,
    store: ValueStore,
}

/// The values so far.
enum ValueStore {
    Fields(FieldStore),
    Items(Box<ItemStore>),
}

impl ValueCollector {
    pub(crate) fn for_fields(fields: &Fields, settings: &LexerSettings) -> Self {
        let store = ValueStore::Fields(FieldStore::new(fields, settings.limit));
        Self::new(Collector::new(&fields.compiled, settings), store)
    }

    pub(crate) fn for_items(items: &Items, settings: &LexerSettings) -> Self {
        let store = ValueStore::Items(Box::new(ItemStore::new(items, settings.limit)));
        Self::new(Collector::new(&items.compiled, settings), store)
    }

    fn new(matches: Collector, store: ValueStore) -> Self {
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
        match self.store {
            ValueStore::Fields(store) => {
                *fields = Some(store.values);
                store.is_truncated
            }
            ValueStore::Items(store) => {
                *items = Some(store.items);
                store.is_truncated
            }
        }
    }

    /// Makes one call on the collector of matches, unless it has stopped.
    #[inline(always)]
    fn run(&mut self, call: impl FnOnce(&mut CollectorSink<'_>) -> Result<(), Halt>) {
        let (Some(collector), store) = (&mut self.matches, &mut self.store) else { return };
        match call(&mut CollectorSink { collector, on_ready: &mut |ready| store.add(ready) }) {
            Ok(()) => {
                while let ValueStore::Fields(fields) = store
                    && let Some(field) = fields.newly_closed.pop()
                {
                    collector.finish_selector(field);
                }
            }
            Err(halt) => self.stop(&halt),
        }
    }

    /// Stops matching. After an error, the fields still get the complete values that were queued.
    #[cold]
    fn stop(&mut self, halt: &Halt) {
        let (Some(collector), Halt::Error(_)) = (self.matches.take(), halt) else { return };
        match &mut self.store {
            ValueStore::Fields(fields) => {
                collector.queued_values().for_each(|(field, value)| fields.push(field, value));
                fields.is_truncated = true;
            }
            ValueStore::Items(items) => items.is_truncated = true,
        }
    }
}

impl fmt::Debug for ValueCollector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueCollector").finish_non_exhaustive()
    }
}

impl ValueStore {
    /// Stores the values in `ready`. Returns `Halt::Break` if no more are needed.
    fn add(&mut self, ready: ReadyMatches<'_>) -> Result<(), Halt> {
        match self {
            Self::Fields(fields) => fields.add(&ready),
            Self::Items(items) => items.add(ready),
        }
    }
}
