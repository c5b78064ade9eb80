//! Connects a page's elements to a collector.

use std::fmt;

use super::{
    collector::{Collector, CollectorSink, OnReady},
    compiled::CompiledSelectors,
};
use crate::{
    elements::ElementStream,
    tokenizer::{
        error::Error,
        options::Options,
        outcome::{Flow, Summary},
    },
};

/// The tokenizer and the collector for one page. Nothing here is generic, so matching is compiled
/// only once, in this crate.
pub(super) struct MatchStream {
    elements: ElementStream,
    pub(super) collector: Collector,
}

impl MatchStream {
    pub(super) fn new(compiled: &CompiledSelectors, options: Options) -> Self {
        let collector = Collector::new(compiled, &options.lexer);
        Self { elements: ElementStream::new(options), collector }
    }

    pub(super) fn feed(&mut self, chunk: &[u8], on_ready: OnReady<'_>) -> Result<Flow, Error> {
        self.elements.feed(chunk, &mut CollectorSink { collector: &mut self.collector, on_ready })
    }

    pub(super) fn finish(mut self, on_ready: OnReady<'_>) -> Result<Summary, Error> {
        self.elements.finish(&mut CollectorSink { collector: &mut self.collector, on_ready })
    }
}

impl fmt::Debug for MatchStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchStream").field("elements", &self.elements).finish_non_exhaustive()
    }
}
