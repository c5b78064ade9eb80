//! Streams a page's elements to a filter. If the filter's selectors look ahead, buffers the whole
//! page first.

use std::fmt;

use super::filter::{FilteredText, TextFilter};
use crate::{
    elements::{ElementSink, ElementStream},
    tokenizer::{error::Error, options::Options, outcome::Summary},
};

/// An [`ElementStream`] that can defer all its input to the end of the page.
#[derive(Debug)]
pub(crate) struct FilterStream {
    elements: ElementStream,
    buffered: Option<Box<BufferedPage>>,
}

/// The bytes of a page that is read twice, or the error that it exceeded the size limit.
struct BufferedPage {
    bytes: Result<Vec<u8>, Error>,
    options: Options,
}

impl FilterStream {
    pub(crate) fn new(options: Options, filter: &TextFilter) -> Self {
        let buffered =
            || Box::new(BufferedPage { bytes: Ok(Vec::new()), options: options.clone() });
        Self {
            buffered: filter.looks_ahead().then(buffered),
            elements: ElementStream::new(options),
        }
    }

    pub(crate) fn feed(&mut self, chunk: &[u8], sink: &mut impl ElementSink) -> Result<(), Error> {
        match &mut self.buffered {
            Some(buffered) => buffered.push(chunk),
            None => self.elements.feed(chunk, sink).map(drop),
        }
    }

    /// Runs the first pass of `filtered` over the page, if the page was buffered. Call this after
    /// the last chunk.
    pub(crate) fn first_pass(&self, filtered: &mut FilteredText) -> Result<(), Error> {
        match &self.buffered {
            Some(buffered) => filtered
                .first_pass(buffered.bytes.as_ref().map_err(Error::clone)?, &buffered.options),
            None => Ok(()),
        }
    }

    /// Ends the page. Call [`first_pass`](Self::first_pass) before this.
    pub(crate) fn finish(mut self, sink: &mut impl ElementSink) -> Result<Summary, Error> {
        if let Some(buffered) = self.buffered {
            self.elements.feed(&buffered.bytes?, sink)?;
        }
        self.elements.finish(sink)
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
