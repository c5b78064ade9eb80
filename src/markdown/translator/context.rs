//! Tracks the open elements that change how their content is read.

use std::mem;

use super::{MarkdownSink, Translator, text::TextMode};
use crate::markdown::event::MarkdownEvent;

/// How an element changes the reading of its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    Picture,
    Heading,
    /// The element has emitted an `OpenInline` event.
    Inline,
    /// The element has replaced this mode.
    Mode(TextMode),
    CodeWrapper {
        has_language: bool,
    },
    /// A `code` element that is a line of its `pre`.
    CodeChild,
    CodeLine,
}

impl Translator {
    /// Applies `context` until the current element closes.
    pub(super) fn enter(&mut self, context: Context) {
        self.contexts.push((self.depth, context));
        self.tracked_depth = self.depth;
    }

    /// Leaves out the content of the current element.
    pub(super) fn skip(&mut self) {
        self.enter_mode(TextMode::Skipped);
    }

    pub(super) fn enter_mode(&mut self, mode: TextMode) {
        let outer = mem::replace(&mut self.mode, mode);
        self.enter(Context::Mode(outer));
    }

    pub(super) fn leave(&mut self, context: Context, sink: &mut impl MarkdownSink) {
        match context {
            Context::Picture => self.picture.clear(),
            Context::Heading => self.heading.open_count -= 1,
            Context::Inline => sink.handle(MarkdownEvent::CloseInline, ""),
            Context::Mode(outer) => self.mode = outer,
            Context::CodeWrapper { has_language } => {
                self.code.wrappers -= 1;
                self.code.line_parent_depth = None;
                self.code.languages.pop_if(|_| has_language);
            }
            Context::CodeChild => self.code.is_line_new = false,
            Context::CodeLine => (self.code.is_in_line, self.code.is_line_new) = (false, false),
        }
    }
}
