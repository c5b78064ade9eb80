//! A caller's closure as a sink.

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

/// Gets a caller's closure inlined, however large it is.
///
/// The compiler does that for a function which is called from one place in its own codegen unit.
/// So all events pass through one call, and that stands in a method of the closure's own type,
/// which is compiled with the closure and not with this module. An event is then never built: each
/// kind jumps to its arm of the caller's `match`, and what the arm does not read is not worked out.
trait Callback {
    /// Takes the `single` event or all those of `walk`. Gives `None` if the closure broke off.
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
