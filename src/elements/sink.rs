//! The trait on which selectors, filtered text, Markdown and the page record are built.

use crate::tokenizer::{
    error::{Error, Halt},
    event::{Event, StartTag, TextKind},
    options::Options,
};

/// Whether an element's start tag was written in the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagOrigin {
    Written,
    /// The element is implied, or is a reopened formatting element.
    Implied,
}

/// A consumer of a page's elements and text. Each `open` is matched by a `close`, unless processing
/// stops early.
pub(crate) trait ElementSink {
    /// Whether the sink has its own [`blank_text`](Self::blank_text). If not, the caller saves the
    /// test for it.
    const WANTS_BLANK_TEXT: bool = false;

    /// Receives the whole `page` before any other call, if the driver was created [with a first
    /// pass](super::Driver::with_first_pass).
    fn first_pass(&mut self, _page: &[u8], _options: &Options) -> Result<(), Error> {
        Ok(())
    }

    fn open(&mut self, tag: &StartTag<'_>, origin: TagOrigin) -> Result<(), Halt>;

    /// Closes the current element.
    fn close(&mut self) -> Result<(), Halt>;

    /// Whether the sink needs text at this point. If not, the caller may skip calls to `text`.
    #[inline]
    fn wants_text(&self) -> bool {
        true
    }

    /// Receives a piece of the current element's text. It is not empty, and contains no NUL.
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt>;

    /// Receives ordinary text that is all white space. Such text may also arrive through `text`.
    #[inline(always)]
    fn blank_text(&mut self, text: &str) -> Result<(), Halt> {
        self.text(text, TextKind::Data)
    }

    /// Receives each event that is neither an element's tag nor text. This includes ignored start
    /// tags.
    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt>;

    /// Called before any element opens, if the page is in quirks mode.
    fn set_quirks_mode(&mut self) {}

    /// Called when the element at `depth` has ended but stays open until its descendants close.
    fn detach(&mut self, _depth: usize) {}

    /// Called at the end of the page.
    fn end(&mut self) -> Result<(), Halt> {
        Ok(())
    }
}
