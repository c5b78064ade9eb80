//! A page's elements for a filter. One whose selectors look ahead has to see the whole page first.

use std::fmt;

use super::filter::{Filtered, TextFilter};
use crate::{
    elements::{ElementSink, ElementStream},
    tokenizer::{error::Error, options::Options, outcome::Summary},
};

#[derive(Debug)]
pub(crate) struct FilterStream {
    elements: ElementStream,
    held: Option<Box<HeldPage>>,
}

struct HeldPage {
    bytes: Result<Vec<u8>, Error>,
    options: Options,
}

impl FilterStream {
    pub(crate) fn new(options: Options, filter: &TextFilter) -> Self {
        let held = || Box::new(HeldPage { bytes: Ok(Vec::new()), options: options.clone() });
        Self { held: filter.looks_ahead().then(held), elements: ElementStream::new(options) }
    }

    pub(crate) fn feed(&mut self, chunk: &[u8], sink: &mut impl ElementSink) -> Result<(), Error> {
        match &mut self.held {
            Some(held) => held.push(chunk),
            None => self.elements.feed(chunk, sink).map(drop),
        }
    }

    /// Shows the page to `filtered`, if it was held. This comes after the last chunk.
    pub(crate) fn preview(&self, filtered: &mut Filtered) -> Result<(), Error> {
        match &self.held {
            Some(held) => {
                filtered.preview(held.bytes.as_ref().map_err(Error::clone)?, &held.options)
            }
            None => Ok(()),
        }
    }

    /// Ends the page, after its [preview](Self::preview).
    pub(crate) fn finish(mut self, sink: &mut impl ElementSink) -> Result<Summary, Error> {
        if let Some(held) = self.held {
            self.elements.feed(&held.bytes?, sink)?;
        }
        self.elements.finish(sink)
    }
}

impl HeldPage {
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

impl fmt::Debug for HeldPage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("HeldPage").field(&self.bytes.as_ref().map(Vec::len)).finish()
    }
}
