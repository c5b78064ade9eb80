//! Feeds the chunks of one page to a collector.

use std::fmt;

use super::{
    collector::{Collecting, Collector, OnReady},
    compiled::Compiled,
};
use crate::{
    elements::ElementStream,
    tokenizer::{
        error::Error,
        options::Options,
        outcome::{Flow, Summary},
    },
};

/// Nothing here is generic, so that matching is compiled once, in this crate.
pub(super) struct Feeder {
    elements: ElementStream,
    pub(super) collector: Collector,
}

impl Feeder {
    pub(super) fn new(compiled: &Compiled, options: Options) -> Self {
        let collector = Collector::new(compiled, &options.lexer);
        Self { elements: ElementStream::new(options), collector }
    }

    pub(super) fn feed(&mut self, chunk: &[u8], on_ready: OnReady<'_>) -> Result<Flow, Error> {
        self.elements.feed(chunk, &mut Collecting { collector: &mut self.collector, on_ready })
    }

    pub(super) fn finish(mut self, on_ready: OnReady<'_>) -> Result<Summary, Error> {
        self.elements.finish(&mut Collecting { collector: &mut self.collector, on_ready })
    }
}

impl fmt::Debug for Feeder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feeder").field("elements", &self.elements).finish_non_exhaustive()
    }
}
