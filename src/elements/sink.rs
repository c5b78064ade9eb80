//! What selectors, text and the page record are built on.

use crate::tokenizer::{
    error::Halt,
    event::{Event, StartTag, TextKind},
};

/// Where the tag comes from by which an element opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagOrigin {
    Written,
    /// It is made up from a name, or is that of a formatting element which opens again.
    Implied,
}

/// Whoever takes a page's elements. Each `open` has its `close`, unless work ends early.
pub(crate) trait ElementSink {
    fn open(&mut self, tag: &StartTag<'_>, origin: TagOrigin) -> Result<(), Halt>;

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
    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Learns that the page is in quirks mode, before any element opens.
    fn set_quirks_mode(&mut self) {}

    /// Learns that the element at `depth` has ended, though it stays open around those inside it.
    fn detach(&mut self, _depth: usize) {}

    /// Takes the end of the page.
    fn end(&mut self) -> Result<(), Halt> {
        Ok(())
    }
}

/// Gives everything to the first, and then to the second.
#[cfg(feature = "page")]
pub(crate) struct TeeSink<'a, A, B>(pub(crate) &'a mut A, pub(crate) &'a mut B);

#[cfg(feature = "page")]
impl<A: ElementSink, B: ElementSink> ElementSink for TeeSink<'_, A, B> {
    fn open(&mut self, tag: &StartTag<'_>, origin: TagOrigin) -> Result<(), Halt> {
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

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.0.other_event(event)?;
        self.1.other_event(event)
    }

    fn set_quirks_mode(&mut self) {
        self.0.set_quirks_mode();
        self.1.set_quirks_mode();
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
