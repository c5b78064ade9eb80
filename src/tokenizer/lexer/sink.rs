//! Where events go.

use crate::tokenizer::{
    error::Halt,
    event::{Event, SourceSlice},
    open_elements::StackChange,
};

/// Whoever takes the events.
///
/// It is always used as a trait object, so the tokenizer is compiled once, in this crate. Only the
/// [loop of the fast path](super::Walker) is compiled again for each sink.
pub(crate) trait EventSink {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Whether the lexer is to stop after the META tag that was just given, and leave the rest.
    fn should_pause(&self) -> bool {
        false
    }

    /// Takes, out of `changes`, what the next event does to the open elements before its own effect.
    fn changes(&mut self, changes: &mut Vec<StackChange>) {
        changes.clear();
    }

    /// Takes what gives no token: a BOM, `</>`, the brackets of a CDATA section, and a tag or an
    /// instruction that the page ends in.
    fn skipped(&mut self, _source: SourceSlice<'_>) -> Result<(), Halt> {
        Ok(())
    }

    /// Takes the end of the page, which lies at `offset`.
    fn end(&mut self, _offset: u64) -> Result<(), Halt> {
        Ok(())
    }
}
