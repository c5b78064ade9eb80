//! Where events go.

use super::fast::Walk;
use crate::{
    error::Halt,
    event::{Event, Slice},
    outcome::Reply,
};

/// Whoever takes the events.
///
/// It is always used as a trait object, so the tokenizer is compiled once, in this crate. Only the
/// loop of the fast path is compiled again for each sink.
pub(crate) trait Sink {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Takes all the events of `walk`, and gives how many bytes it left.
    fn walk(&mut self, walk: Walk<'_, '_>) -> Result<usize, Halt> {
        walk.run(
            #[inline(always)]
            |event| self.event(event),
        )
    }

    /// Takes what gives no token: a BOM, `</>`, the brackets of a CDATA section, and a tag or an
    /// instruction that the page ends in.
    fn skipped(&mut self, _source: Slice<'_>) -> Result<(), Halt> {
        Ok(())
    }
}

/// A caller's closure as a sink.
pub(crate) struct Callback<F>(pub(crate) F);

impl<F: FnMut(Event<'_>) -> R, R: Reply> Sink for Callback<F> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        if (self.0)(event).is_break() { Err(Halt::Break) } else { Ok(()) }
    }
}
