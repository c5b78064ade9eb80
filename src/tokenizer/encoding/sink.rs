//! The interface between the decoders and the lexer.

use super::Label;
use crate::tokenizer::{error::Halt, event::Event};

/// How much of the given input was consumed.
#[derive(Debug)]
pub(crate) enum ReadProgress {
    All,
    /// Reading stopped after a META tag with this usable label. `unread` bytes were not consumed.
    ToMeta {
        label: Label,
        unread: usize,
    },
}

/// The consumer of decoded text.
pub(crate) trait TextSink {
    fn read(&mut self, text: &str) -> Result<(), Halt>;

    /// Like `read`, but stops after the first META tag with a usable label.
    fn read_to_meta(&mut self, text: &str) -> Result<ReadProgress, Halt>;

    /// Like `read_to_meta`, but emits no events. The first call starts from the state that `read`
    /// has reached, and each later call continues from the previous one.
    fn look_ahead(&mut self, text: &str) -> ReadProgress;

    /// Accounts for a BOM that was removed from the input.
    fn skip_bom(&mut self) -> Result<(), Halt>;

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt>;
}

/// Writes a decoder's text to the sink, and counts malformed sequences.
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

    /// Writes `text` that ends in the U+FFFD for a malformed sequence.
    ///
    /// The sequence is counted only if the sink consumes it. If the sink stops at an earlier META
    /// tag, the same bytes will be decoded again.
    pub(super) fn write_replacement(&mut self, text: &str) -> Result<ReadProgress, Halt> {
        let progress = self.write(text)?;
        *self.malformed += u64::from(matches!(progress, ReadProgress::All));
        Ok(progress)
    }
}
