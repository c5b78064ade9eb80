//! Passes a page's notices to the caller's callback, for the readers that expose no events.

use super::sink::{ElementSink, TagOrigin};
use crate::tokenizer::{
    error::{Error, Halt},
    event::{Event, NoticeHandler, StartTag, TextKind},
    options::Options,
};

/// Forwards every call to `sink`, and also passes each notice to `notices`.
///
/// A callback is not unwind-safe, so it is kept out of the sinks that `PageReader` shares.
pub(crate) struct WithNotices<'a, S> {
    pub(crate) sink: S,
    pub(crate) notices: &'a mut NoticeHandler,
}

impl<S: ElementSink> ElementSink for WithNotices<'_, S> {
    const WANTS_BLANK_TEXT: bool = S::WANTS_BLANK_TEXT;

    fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.sink.first_pass(page, options)
    }

    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, origin: TagOrigin) -> Result<(), Halt> {
        self.sink.open(tag, origin)
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.sink.close()
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        self.sink.wants_text()
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        self.sink.text(text, kind)
    }

    #[inline(always)]
    fn blank_text(&mut self, text: &str) -> Result<(), Halt> {
        self.sink.blank_text(text)
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.notices.handle(event);
        self.sink.other_event(event)
    }

    fn set_quirks_mode(&mut self) {
        self.sink.set_quirks_mode();
    }

    fn detach(&mut self, depth: usize) {
        self.sink.detach(depth);
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.sink.end()
    }
}
