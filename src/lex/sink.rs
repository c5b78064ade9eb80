//! Where events go.

use super::fast::{Cursor, Walk};
use crate::{
    error::Halt,
    event::{Event, Slice},
    nesting::Change,
    outcome::Reply,
    scan::unlikely,
};

/// Whoever takes the events.
///
/// It is always used as a trait object, so the tokenizer is compiled once, in this crate. Only the
/// loop of the fast path is compiled again for each sink.
pub(crate) trait EventSink {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Takes all the events of `walk`, and gives the cursor that it came to.
    ///
    /// Unless a sink has a better way, this is [`Walk::run`].
    fn walk(&mut self, walk: Walk<'_>) -> Result<Cursor, Halt>;

    /// Whether the lexer is to stop after the META tag that was just given, and leave the rest.
    fn pauses(&self) -> bool {
        false
    }

    /// Takes, out of `changes`, what the next event does to the open elements before its own effect.
    fn changes(&mut self, changes: &mut Vec<Change>) {
        changes.clear();
    }

    /// Takes what gives no token: a BOM, `</>`, the brackets of a CDATA section, and a tag or an
    /// instruction that the page ends in.
    fn skipped(&mut self, _source: Slice<'_>) -> Result<(), Halt> {
        Ok(())
    }

    /// Takes the end of the page, which lies at `offset`.
    fn end(&mut self, _offset: u64) -> Result<(), Halt> {
        Ok(())
    }
}

impl<F: FnMut(Event<'_>) -> R, R: Reply> EventSink for F {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.take(Some(&event), None).map(drop).ok_or(Halt::Break)
    }

    fn walk(&mut self, walk: Walk<'_>) -> Result<Cursor, Halt> {
        self.take(None, Some(walk)).ok_or(Halt::Break)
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
    fn take(&mut self, single: Option<&Event<'_>>, walk: Option<Walk<'_>>) -> Option<Cursor>;
}

impl<F: FnMut(Event<'_>) -> R, R: Reply> Callback for F {
    #[inline(never)]
    fn take(
        &mut self,
        mut single: Option<&Event<'_>>,
        mut walk: Option<Walk<'_>>,
    ) -> Option<Cursor> {
        let (mut walk, mut buffer) = (walk.as_mut().map(Walk::in_registers), [0; 4]);
        loop {
            let event = if let Some(walk) = &mut walk {
                let Some(event) = walk.next(&mut buffer) else {
                    if walk.rare_markup(self).ok()? {
                        continue;
                    }
                    return Some(walk.cursor());
                };
                event
            } else {
                unlikely();
                let Some(&event) = single.take() else { return Some(Cursor::default()) };
                event
            };
            if self(event).is_break() {
                return None;
            }
        }
    }
}
