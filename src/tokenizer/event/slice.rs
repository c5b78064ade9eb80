//! A slice of the decoded page, with its offset.

use std::ops::Range;

use crate::util::strings::substring;

/// Source text as it was written, and its offset in the decoded page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SourceSlice<'a> {
    pub(crate) raw: &'a str,
    pub(crate) start: u64,
}

impl SourceSlice<'_> {
    #[inline]
    pub(crate) fn span(&self) -> Range<u64> {
        self.start..self.start + self.raw.len() as u64
    }

    /// Returns the part at `range`, whose ends must be character boundaries.
    #[inline]
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start as u64, raw: substring(self.raw, range) }
    }
}
