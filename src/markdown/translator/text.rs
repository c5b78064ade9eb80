//! Translates text, and the spaces and line breaks that separate it.

use super::{MarkdownSink, Translator};
use crate::{
    elements::display::Separator,
    markdown::event::MarkdownEvent,
    text::{TextPiece, WhitespaceCollapser},
};

/// What happens to the text of the current element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TextMode {
    /// It is written as the readable text has it.
    Normal,
    /// It is left out, and so are all elements.
    Skipped,
    /// It is left out as long as it consists of numbers.
    LineNumbers,
    /// It is taken from the page before its white space is collapsed.
    Raw,
}

/// What has been emitted since the last block boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineState {
    Empty,
    Content,
    /// Content, followed by a `br`.
    AfterBreak,
}

impl Translator {
    /// Whether the translator needs the [raw text](Self::raw_text) at this point.
    #[inline(always)]
    pub(in crate::markdown) fn wants_raw_text(&self) -> bool {
        self.mode != TextMode::Normal
    }

    /// Processes visible text before its white space is collapsed.
    pub(in crate::markdown) fn raw_text(&mut self, text: &str, sink: &mut impl MarkdownSink) {
        match self.mode {
            TextMode::Normal | TextMode::Skipped => {}
            TextMode::LineNumbers => self.line_numbers(text, sink),
            TextMode::Raw => self.write_raw_text(text, sink),
        }
    }

    /// Processes visible text.
    #[inline(always)]
    pub(in crate::markdown) fn text(&mut self, piece: TextPiece<'_>, sink: &mut impl MarkdownSink) {
        match piece {
            _ if self.mode != TextMode::Normal => {}
            TextPiece::Space => self.collapser.separate(Separator::SPACE),
            TextPiece::Words(words) => {
                (self.line, self.empty_depth) = (LineState::Content, None);
                sink.page_text(self.collapser.take_separator(), words);
            }
            TextPiece::Preformatted(text) if self.is_in_code() => self.code_text(text, sink),
            // Markdown preserves white space only in a code block.
            TextPiece::Preformatted(text) => self.write_collapsed(text, sink),
        }
    }

    pub(super) fn write_collapsed(&mut self, text: &str, sink: &mut impl MarkdownSink) {
        self.buffer.clear();
        self.collapser.collapse(text, &mut self.buffer);
        if !self.buffer.is_empty() {
            self.emit_text(sink);
        }
    }

    /// Emits the text in `buffer`.
    pub(super) fn emit_text(&mut self, sink: &mut impl MarkdownSink) {
        self.line = LineState::Content;
        self.empty_depth.take_if(|_| !self.buffer.trim_ascii().is_empty());
        sink.handle(MarkdownEvent::Text, &self.buffer);
    }

    #[inline(always)]
    pub(super) fn separate(&mut self, separator: Separator, sink: &mut impl MarkdownSink) {
        if separator != Separator::NEWLINE {
            self.collapser.separate(separator);
        } else if self.line != LineState::Empty {
            self.end_line(sink);
        }
    }

    #[inline(never)]
    fn end_line(&mut self, sink: &mut impl MarkdownSink) {
        self.start_line();
        sink.handle(MarkdownEvent::BlockBoundary, "");
    }

    pub(super) fn start_line(&mut self) {
        (self.collapser, self.line) = (WhitespaceCollapser::default(), LineState::Empty);
    }

    /// Processes a `br`. Two in a row end a paragraph.
    pub(super) fn line_break(&mut self, sink: &mut impl MarkdownSink) {
        self.is_in_break = true;
        if self.mode == TextMode::LineNumbers {
            self.line_numbers("\n", sink);
        } else if self.is_in_code() {
            self.write_raw_text("\n", sink);
        } else if self.line == LineState::Content {
            self.collapser.separate(Separator::NEWLINE);
            self.line = LineState::AfterBreak;
        } else {
            self.separate(Separator::NEWLINE, sink);
        }
    }

    /// Emits the pending separator before an image, a formula or an empty link.
    pub(super) fn flush_separator(&mut self, sink: &mut impl MarkdownSink) {
        self.buffer.clear();
        self.collapser.write("", &mut self.buffer);
        self.emit_text(sink);
    }
}
