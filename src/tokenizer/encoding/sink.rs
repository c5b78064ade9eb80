//! Where decoded text goes, and what comes back from there.

use super::Label;
use crate::tokenizer::{error::Halt, event::Event};

/// How far some input was read.
#[derive(Debug)]
pub(crate) enum Progress {
    All,
    /// Up to the end of a META tag with this usable label, after which `unread` bytes are left.
    ToMeta {
        label: Label,
        unread: usize,
    },
}

/// Whoever tokenizes the text.
pub(crate) trait TextSink {
    fn read(&mut self, text: &str) -> Result<(), Halt>;

    /// Like `read`, but only up to the first META with a usable label.
    fn read_to_meta(&mut self, text: &str) -> Result<Progress, Halt>;

    /// The same without a trace. Calls go on from each other, and the first from where `read` stands.
    fn look_ahead(&mut self, text: &str) -> Progress;

    /// Counts a BOM that was dropped.
    fn skip_bom(&mut self) -> Result<(), Halt>;

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt>;
}

/// A sink as a decoder sees it.
pub(super) struct Output<'a> {
    pub(super) sink: &'a mut dyn TextSink,
    pub(super) seeks_meta: bool,
    pub(super) malformed: &'a mut u64,
}

impl Output<'_> {
    pub(super) fn valid(&mut self, text: &str) -> Result<Progress, Halt> {
        match text {
            "" => Ok(Progress::All),
            _ if self.seeks_meta => self.sink.read_to_meta(text),
            _ => self.sink.read(text).map(|()| Progress::All),
        }
    }

    /// Hands on `text` that ends in the stand-in for a malformed sequence.
    ///
    /// That is counted only once it is read, since the bytes may yet be decoded again.
    pub(super) fn malformed(&mut self, text: &str) -> Result<Progress, Halt> {
        let progress = self.valid(text)?;
        *self.malformed += u64::from(matches!(progress, Progress::All));
        Ok(progress)
    }
}
