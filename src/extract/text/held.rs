//! Holds a page back for a filter whose selectors look ahead, since that has to read it twice.

use std::fmt;

use super::filter::{Filtered, TextFilter};
use crate::{error::Error, options::Options};

pub(crate) struct HeldPage {
    bytes: Result<Vec<u8>, Error>,
    options: Options,
}

impl HeldPage {
    /// An empty one, if `filter` needs any.
    pub(crate) fn for_filter(filter: &TextFilter, options: &Options) -> Option<Box<Self>> {
        filter.looks_ahead().then(|| Box::new(Self { bytes: Ok(vec![]), options: options.clone() }))
    }

    pub(crate) fn push(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let (bytes, limit) =
            (self.bytes.as_mut().map_err(|it| it.clone())?, self.options.lex.limit);
        if bytes.len() + chunk.len() <= limit {
            bytes.extend(chunk);
            return Ok(());
        }
        let error = Error::size_limit("page that a filter waits on", limit, 0);
        self.bytes = Err(error.clone());
        Err(error)
    }

    /// Shows the page to `filtered`, and gives it back for the second reading.
    pub(crate) fn release(self, filtered: &mut Filtered) -> Result<Vec<u8>, Error> {
        let page = self.bytes?;
        filtered.preview(&page, &self.options)?;
        Ok(page)
    }
}

impl fmt::Debug for HeldPage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("HeldPage").field(&self.bytes.as_ref().map(Vec::len)).finish()
    }
}
