//! Where decoded text goes, and what comes back from there.

use super::Label;
use crate::tokenizer::{error::Halt, event::Event};

/// How far some input was read.
#[derive(Debug)]
pub(crate) enum ReadProgress {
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
    fn read_to_meta(&mut self, text: &str) -> Result<ReadProgress, Halt>;

    /// The same without a trace. Calls go on from each other, and the first from where `read` stands.
    fn look_ahead(&mut self, text: &str) -> ReadProgress;

    /// Counts a BOM that was dropped.
    fn skip_bom(&mut self) -> Result<(), Halt>;

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt>;
}

/// A sink as a decoder sees it.
pub(super) struct DecoderOutput<'a> {
    pub(super) sink: &'a mut dyn TextSink,
    pub(super) seeks_meta: bool,
    pub(super) malformed: &'a mut u64,
}

impl DecoderOutput<'_> {
    pub(super) fn write(&mut self, text: &str) -> Result<ReadProgress, Halt> {
        match text {
            "" => Ok(ReadProgress::All),
            _ if self.seeks_meta => self.sink.read_to_meta(text),
            _ => self.sink.read(text).map(|()| ReadProgress::All),
        }
    }

    /// Hands on `text` that ends in the stand-in for a malformed sequence.
    ///
    /// That is counted only once it is read, since the bytes may yet be decoded again.
    pub(super) fn write_replacement(&mut self, text: &str) -> Result<ReadProgress, Halt> {
        let progress = self.write(text)?;
        *self.malformed += u64::from(matches!(progress, ReadProgress::All));
        Ok(progress)
    }
}
