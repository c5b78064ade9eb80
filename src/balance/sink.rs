//! What selectors, text and the page record are built on.

use crate::tokenizer::{
    error::Halt,
    event::{Event, StartTag, TextKind},
};

/// Where the tag comes from by which an element opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Written,
    /// It is made up from a name, or is that of a formatting element which opens again.
    Implied,
}

/// Whoever takes a page's elements. Each `open` has its `close`, unless work ends early.
pub(crate) trait ElementSink {
    fn open(&mut self, tag: &StartTag<'_>, origin: Origin) -> Result<(), Halt>;

    /// Closes the current element.
    fn close(&mut self) -> Result<(), Halt>;

    /// Whether text is of any use here. If not, it is not worked out.
    #[inline]
    fn wants_text(&self) -> bool {
        true
    }

    /// Takes a piece of the current element's text. It is not empty, and has no NUL.
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt>;

    /// Takes each event that is not an element's tag or text, the start tags that open nothing too.
    fn other(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Learns that the page is in quirks mode, before any element opens.
    fn quirks(&mut self) {}

    /// Learns that the element at `depth` has ended, though it stays open around those inside it.
    fn detach(&mut self, _depth: usize) {}

    /// Takes the end of the page.
    fn end(&mut self) -> Result<(), Halt> {
        Ok(())
    }
}
