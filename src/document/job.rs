//! Runs a job over a page's elements, together with the shared state.

use super::state::Document;
use crate::{
    elements::{ElementSink, TagOrigin, display::DisplayFlags},
    text::{TextPiece, split_words},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, StartTag, TextKind},
        options::Options,
    },
};

/// A consumer of a page's elements that also gets the page's [`Document`]. The methods without a
/// comment are those of [`ElementSink`].
pub(crate) trait Job {
    /// Called after the element has opened in the `document`.
    fn open(&mut self, tag: &StartTag<'_>, document: &mut Document);

    /// Called before the current element closes in the `document`.
    fn close(&mut self, document: &mut Document);

    /// Whether the job needs [text as written](Self::text) at this point.
    fn wants_text(&self) -> bool;

    /// Receives all text as written, including that of scripts.
    #[inline]
    fn text(&mut self, _text: &str, _kind: TextKind, _document: &mut Document) {}

    /// Whether the job needs [readable text](Self::readable_text) at this point.
    fn wants_readable_text(&self) -> bool;

    /// Receives the text that is readable if no filter applies. The `document` already has it.
    fn readable_text(&mut self, piece: TextPiece<'_>, document: &mut Document);

    fn other_event(&mut self, event: Event<'_>, document: &mut Document);

    fn set_quirks_mode(&mut self) {}

    fn detach(&mut self, depth: usize, document: &mut Document);
}

/// Adapts a document and its job to an [`ElementSink`].
pub(crate) struct DocumentSink<'a, J> {
    pub(crate) document: &'a mut Document,
    pub(crate) job: &'a mut J,
}

impl<J: Job> ElementSink for DocumentSink<'_, J> {
    const WANTS_BLANK_TEXT: bool = true;

    fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.document.filtered.first_pass(page, options)
    }

    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.document.open(tag)?;
        self.job.open(tag, self.document);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.job.close(self.document);
        self.document.close();
        Ok(())
    }

    #[inline(always)]
    fn blank_text(&mut self, text: &str) -> Result<(), Halt> {
        let (document, job) = (&mut *self.document, &mut *self.job);
        if !document.filtered.display().is_normal_text()
            || job.wants_text()
            || document.wants_raw_text()
        {
            return self.text(text, TextKind::Data);
        }
        share(TextPiece::Space, document, job);
        Ok(())
    }

    #[inline(never)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let (document, job) = (&mut *self.document, &mut *self.job);
        job.text(text, kind, document);
        let is_readable = document.filtered.is_readable(kind);
        document.raw_text(text, is_readable);
        if is_readable && (job.wants_readable_text() || document.wants_readable_text()) {
            if document.filtered.display().has(DisplayFlags::PREFORMATTED) {
                share(TextPiece::Preformatted(text), document, job);
            } else {
                split_words(
                    text,
                    #[inline(always)]
                    move |piece| share(piece, document, job),
                );
            }
        }
        Ok(())
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.document.other_event(event);
        self.job.other_event(event, self.document);
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.document.filtered.set_quirks_mode();
        self.job.set_quirks_mode();
    }

    fn detach(&mut self, depth: usize) {
        self.job.detach(depth, self.document);
    }
}

/// Passes one piece of readable text to the document and to the job.
#[inline(always)]
fn share(piece: TextPiece<'_>, document: &mut Document, job: &mut impl Job) {
    document.readable_text(piece);
    job.readable_text(piece, document);
}
