//! Where a decoder's text goes.

use crate::error::Halt;

/// `Some` if reading broke off after a tag's `>`, with the number of bytes left unread.
pub(super) type Step = Result<Option<usize>, Halt>;

pub(super) struct Output<'a> {
    pub(super) read: &'a mut dyn FnMut(&str) -> Step,
    pub(super) malformed: &'a mut u64,
}

impl Output<'_> {
    pub(super) fn valid(&mut self, text: &str) -> Step {
        if text.is_empty() { Ok(None) } else { (self.read)(text) }
    }

    /// Hands on `text` that ends in the stand-in for a malformed sequence.
    ///
    /// That is counted only once it is read, since the bytes may yet be decoded again.
    pub(super) fn malformed(&mut self, text: &str) -> Step {
        let unread = (self.read)(text)?;
        *self.malformed += u64::from(unread.is_none());
        Ok(unread)
    }
}
