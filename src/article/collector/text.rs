//! Records the readable text and its lines.

use super::state::{AT_EDGE, ArticleCollector, LINES_AFTER_PARAGRAPH};
use crate::{
    article::snapshot::{EDGE, EDGE_AND_SPACE, Line, Snapshot},
    elements::display::Separator,
    text::{TextPiece, split_words},
    util::strings::truncate,
};

impl ArticleCollector {
    #[inline(always)]
    pub(crate) fn wants_readable_text(&self) -> bool {
        self.ignored_depth == 0 && !self.is_skipping()
    }

    #[inline(always)]
    pub(crate) fn readable_text(&mut self, piece: TextPiece<'_>) {
        match piece {
            _ if self.ignored_depth > 0 => {}
            TextPiece::Space => self.pending |= Separator::SPACE.0,
            TextPiece::Words(words) => self.write(words),
            TextPiece::Preformatted(text) => self.write_preformatted(text),
        }
    }

    #[inline(never)]
    fn write_preformatted(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            self.pending |= if index > 0 { Separator::NEWLINE.0 } else { 0 };
            split_words(line, |piece| match piece {
                TextPiece::Words(words) => self.write(words),
                _ => self.pending |= Separator::SPACE.0,
            });
        }
    }

    /// Appends the pending separator and `words` to the text.
    #[inline(never)]
    fn write(&mut self, words: &str) {
        if self.is_truncated || self.is_skipping() {
            return;
        }
        let (limit, Snapshot { text, lines, .. }) = (self.text_limit(), &mut self.snapshot);
        let start = text.len();
        let is_at_edge = self.pending & AT_EDGE != 0;
        match Separator(self.pending & !AT_EDGE) {
            Separator::NONE if is_at_edge => text.push(EDGE),
            Separator::NONE => {}
            Separator::SPACE => text.push(if is_at_edge { EDGE_AND_SPACE } else { ' ' }),
            _ => {
                text.push('\n');
                let (start, first) = (text.len() as u32, Line { start: 1, paragraphs: 0 });
                let line = lines.last().map_or(first, |last| last.next(start));
                if lines.last().is_some_and(|last| last.paragraphs < line.paragraphs) {
                    self.wanted_lines = self.wanted_lines.max(lines.len() + LINES_AFTER_PARAGRAPH);
                }
                lines.push(line);
            }
        }
        self.pending = Separator::NONE.0;
        // The line after the last wanted one stays empty, however its text is split into pieces.
        let words = if lines.len() > self.wanted_lines { "" } else { words };
        text.push_str(words);
        if text.len() + size_of::<Line>() > limit {
            self.truncate_text(start);
        }
    }

    /// Cuts the text at the limit, but not before `start`. The place does not depend on how the
    /// text was split into pieces.
    #[cold]
    fn truncate_text(&mut self, start: usize) {
        let (limit, Snapshot { text, lines, .. }) = (self.text_limit(), &mut self.snapshot);
        self.is_truncated = truncate(text, limit.max(start));
        lines.pop_if(|line| line.start as usize > text.len());
    }
}
