//! The trait through which the lexer emits events.

use crate::tokenizer::{
    error::Halt,
    event::{Event, SourceSlice},
    open_elements::StackChange,
};

/// A consumer of events.
///
/// The lexer takes this as a trait object, so it is compiled only once, in this crate. Only the
/// [loop of the fast path](super::FastPathSink) is compiled again for each sink.
pub(crate) trait EventSink {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Whether the lexer should stop after the META tag that it has just emitted, and leave the
    /// rest of the piece unread.
    fn should_pause(&self) -> bool {
        false
    }

    /// Receives the changes to the stack of open elements that precede the next event. The sink
    /// must leave `changes` empty.
    fn changes(&mut self, changes: &mut Vec<StackChange>) {
        changes.clear();
    }

    /// Receives input that produces no token: a BOM, `</>`, the delimiters of a CDATA section, and
    /// a tag or an instruction that is unfinished at the end of the page.
    fn skipped(&mut self, _source: SourceSlice<'_>) -> Result<(), Halt> {
        Ok(())
    }

    /// Called at the end of the page, whose decoded length is `offset`.
    fn end(&mut self, _offset: u64) -> Result<(), Halt> {
        Ok(())
    }
}
