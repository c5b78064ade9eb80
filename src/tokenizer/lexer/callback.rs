//! Adapts a caller's closure to an event sink.

use super::{
    fast::{FastPathSink, Walk},
    sink::EventSink,
};
use crate::{
    tokenizer::{error::Halt, event::Event, outcome::Reply, simd::IndexCursor},
    util::unlikely,
};

impl<F: FnMut(Event<'_>) -> R, R: Reply> EventSink for F {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.dispatch(Some(&event), None).map(drop).ok_or(Halt::Break)
    }
}

impl<F: FnMut(Event<'_>) -> R, R: Reply> FastPathSink for F {
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt> {
        self.dispatch(None, Some(walk)).ok_or(Halt::Break)
    }
}

/// Makes the compiler inline a caller's closure, however large it is.
///
/// The compiler always inlines a function that has a single call site in its own codegen unit. So
/// all events go through one call, and that call is in a method of the closure's type, which is
/// compiled with the closure instead of with this module. After inlining, no `Event` value is
/// built: each kind of token jumps to its arm of the caller's `match`, and fields that the arm does
/// not read are never computed.
trait Callback {
    /// Passes either the `single` event or all events of `walk` to the closure. Returns `None` if
    /// the closure asked to stop.
    fn dispatch(
        &mut self,
        single: Option<&Event<'_>>,
        walk: Option<Walk<'_>>,
    ) -> Option<IndexCursor>;
}

impl<F: FnMut(Event<'_>) -> R, R: Reply> Callback for F {
    #[inline(never)]
    fn dispatch(
        &mut self,
        mut single: Option<&Event<'_>>,
        mut walk: Option<Walk<'_>>,
    ) -> Option<IndexCursor> {
        let (mut walk, mut buffer) = (walk.as_mut().map(Walk::reborrow), [0; 4]);
        loop {
            let event = if let Some(walk) = &mut walk {
                let Some(event) = walk.next(&mut buffer) else {
                    if walk.read_rare_markup(self).ok()? {
                        continue;
                    }
                    return Some(walk.cursor());
                };
                event
            } else {
                unlikely();
                let Some(&event) = single.take() else { return Some(IndexCursor::default()) };
                event
            };
            if self(event).is_break() {
                return None;
            }
        }
    }
}
