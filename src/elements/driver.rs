//! The one loop that feeds a page's chunks through the tokenizer to an [`ElementSink`].

use std::fmt;

use super::{
    balancer::{Balancer, BalancerState},
    sink::ElementSink,
};
use crate::tokenizer::{
    error::Error,
    options::Options,
    outcome::{Flow, Summary},
    pipeline::Pipeline,
};

/// A tokenizer whose events go to an [`ElementSink`]. Every reader of elements is a driver and a
/// sink.
///
/// The sink is passed to each call, so it can borrow the caller's callback or output.
#[derive(Debug)]
pub(crate) struct Driver {
    pipeline: Pipeline,
    balancer: BalancerState,
    /// The input so far, if the sink needs a [first pass](ElementSink::first_pass).
    buffered: Option<Box<BufferedPage>>,
}

/// The bytes of a page that is read twice, or the error that it exceeded the size limit.
struct BufferedPage {
    bytes: Result<Vec<u8>, Error>,
    options: Options,
}

impl Driver {
    pub(crate) fn new(options: Options) -> Self {
        Self::with_first_pass(options, false)
    }

    /// With `has_first_pass`, creates a driver that buffers the page and reads it only at its end.
    pub(crate) fn with_first_pass(mut options: Options, has_first_pass: bool) -> Self {
        options.lexer.records_changes = true;
        let buffered = has_first_pass
            .then(|| Box::new(BufferedPage { bytes: Ok(Vec::new()), options: options.clone() }));
        let balancer = BalancerState::new(&options.lexer);
        Self { pipeline: Pipeline::new(options), balancer, buffered }
    }

    /// Takes the buffers of an `old` driver. The tokenizer's few small ones are not worth taking.
    #[cfg(feature = "page")]
    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        self.balancer.reuse_buffers(old.balancer);
    }

    /// Reads a whole `page` that is in memory.
    #[cfg(feature = "select")]
    pub(crate) fn read(
        page: &[u8],
        options: Options,
        sink: &mut impl ElementSink,
    ) -> Result<Summary, Error> {
        let mut driver = Self::new(options);
        driver.feed(page, sink)?;
        driver.finish(sink)
    }

    pub(crate) fn feed(
        &mut self,
        chunk: &[u8],
        sink: &mut impl ElementSink,
    ) -> Result<Flow, Error> {
        match &mut self.buffered {
            Some(buffered) => buffered.push(chunk).map(|()| Flow::Continue),
            None => self.pipeline.feed(chunk, &mut Balancer { state: &mut self.balancer, sink }),
        }
    }

    /// Ends the page. The driver must not be fed afterwards.
    pub(crate) fn finish(&mut self, sink: &mut impl ElementSink) -> Result<Summary, Error> {
        if let Some(buffered) = self.buffered.take() {
            let page = buffered.bytes?;
            sink.first_pass(&page, &buffered.options)?;
            self.feed(&page, sink)?;
        }
        self.pipeline.finish(&mut Balancer { state: &mut self.balancer, sink })
    }
}

impl BufferedPage {
    fn push(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let (bytes, limit) =
            (self.bytes.as_mut().map_err(|it| it.clone())?, self.options.lexer.limit);
        if bytes.len() + chunk.len() <= limit {
            bytes.extend(chunk);
            return Ok(());
        }
        let error = Error::size_limit("page that a filter waits on", limit, 0);
        self.bytes = Err(error.clone());
        Err(error)
    }
}

impl fmt::Debug for BufferedPage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BufferedPage").field(&self.bytes.as_ref().map(Vec::len)).finish()
    }
}
