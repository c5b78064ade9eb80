//! Two sinks of one page.

use super::sink::{ElementSink, Origin};
use crate::tokenizer::{
    error::Halt,
    event::{Event, StartTag, TextKind},
};

/// Gives everything to the first, and then to the second.
pub(crate) struct Both<'a, A, B>(pub(crate) &'a mut A, pub(crate) &'a mut B);

impl<A: ElementSink, B: ElementSink> ElementSink for Both<'_, A, B> {
    fn open(&mut self, tag: &StartTag<'_>, origin: Origin) -> Result<(), Halt> {
        self.0.open(tag, origin)?;
        self.1.open(tag, origin)
    }

    fn close(&mut self) -> Result<(), Halt> {
        self.0.close()?;
        self.1.close()
    }

    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        self.0.text(text, kind)?;
        self.1.text(text, kind)
    }

    fn other(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.0.other(event)?;
        self.1.other(event)
    }

    fn quirks(&mut self) {
        self.0.quirks();
        self.1.quirks();
    }

    fn detach(&mut self, depth: usize) {
        self.0.detach(depth);
        self.1.detach(depth);
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.0.end()?;
        self.1.end()
    }
}
