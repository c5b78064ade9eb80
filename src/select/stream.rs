//! Connects a page's elements to a collector.

use std::fmt;

use super::{
    collector::{Collector, CollectorSink, OnReady},
    compiled::CompiledSelectors,
};
use crate::{
    elements::{Driver, WithNotices},
    tokenizer::{
        error::Error,
        event::NoticeHandler,
        options::Options,
        outcome::{Flow, Summary},
    },
};

/// The driver and the collector for one page. Nothing here is generic, so matching is compiled only
/// once, in this crate.
pub(super) struct MatchStream {
    driver: Driver,
    collector: Collector,
    pub(super) notices: NoticeHandler,
}

impl MatchStream {
    pub(super) fn new(compiled: &CompiledSelectors, options: Options) -> Self {
        let collector = Collector::new(compiled, &options.lexer);
        Self { driver: Driver::new(options), collector, notices: NoticeHandler::default() }
    }

    pub(super) fn feed(&mut self, chunk: &[u8], on_ready: OnReady<'_>) -> Result<Flow, Error> {
        let sink = CollectorSink { collector: &mut self.collector, on_ready };
        self.driver.feed(chunk, &mut WithNotices { sink, notices: &mut self.notices })
    }

    pub(super) fn finish(mut self, on_ready: OnReady<'_>) -> Result<Summary, Error> {
        let sink = CollectorSink { collector: &mut self.collector, on_ready };
        self.driver.finish(&mut WithNotices { sink, notices: &mut self.notices })
    }
}

impl fmt::Debug for MatchStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchStream").field("driver", &self.driver).finish_non_exhaustive()
    }
}
