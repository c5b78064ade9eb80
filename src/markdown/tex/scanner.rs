//! Replaces the TeX in a stream of text events with formula events.

use super::{
    delimiters::{Formulas, find_opener},
    normalize,
};
use crate::{
    markdown::event::{BlockKind, Emit, MarkdownEvent, Styles},
    util::strings::floor_char_boundary,
};

/// At most this much text is buffered. A formula of up to half this length is always found.
const WINDOW: usize = 64 << 10;

/// Buffers text from the first possible delimiter until an event that is not text.
#[derive(Debug, Default)]
pub(in crate::markdown) struct TexScanner {
    buffer: String,
    is_in_code_span: bool,
    is_in_code_block: bool,
}

impl TexScanner {
    #[inline(always)]
    pub(in crate::markdown) fn is_idle(&self) -> bool {
        self.buffer.is_empty()
    }

    /// Returns whether `event` can be written without a call to [`handle`](Self::handle).
    #[inline(always)]
    pub(in crate::markdown) fn passes(&mut self, event: MarkdownEvent, string: &str) -> bool {
        match event {
            _ if !self.is_idle() => return false,
            MarkdownEvent::Text => {
                return self.is_in_code_span
                    || self.is_in_code_block
                    || find_opener(string.as_bytes()).is_none();
            }
            MarkdownEvent::Styles(styles) => self.is_in_code_span = styles.has(Styles::CODE),
            MarkdownEvent::Open(block) => self.is_in_code_block = block == BlockKind::Code,
            MarkdownEvent::Close { .. } => self.is_in_code_block = false,
            _ => {}
        }
        true
    }

    /// Processes an event that does not [pass](Self::passes). Of a long text, it takes only enough to
    /// fill the buffer, and returns the rest.
    pub(in crate::markdown) fn handle<'a>(
        &mut self,
        event: MarkdownEvent,
        mut string: &'a str,
        emit: &mut Emit<'_>,
    ) -> &'a str {
        if event != MarkdownEvent::Text {
            self.write(self.buffer.len(), emit);
            self.passes(event, string);
            emit(event, string);
            return "";
        }
        if self.buffer.is_empty() {
            let before;
            (before, string) = string.split_at(find_opener(string.as_bytes()).unwrap_or(0));
            emit(MarkdownEvent::Text, before);
        }
        let (taken, rest) =
            string.split_at(floor_char_boundary(string, WINDOW - self.buffer.len()));
        self.buffer.push_str(taken);
        if !rest.is_empty() {
            self.write(WINDOW / 2, emit);
        }
        rest
    }

    /// Writes the buffered formulas that start before `last_start`, and the text up to the next
    /// possible delimiter after them.
    fn write(&mut self, last_start: usize, emit: &mut Emit<'_>) {
        let (text, mut written) = (&*self.buffer, 0);
        let mut formulas = Formulas::starting_before(text, last_start);
        for found in &mut formulas {
            let tex = normalize(found.tex);
            if !tex.is_empty() {
                emit(MarkdownEvent::Text, &text[written..found.range.start]);
                emit(MarkdownEvent::Formula { is_display: found.is_display }, &tex);
                written = found.range.end;
            }
        }
        let searched = formulas.position.max(last_start);
        let end = find_opener(&text.as_bytes()[searched..]).map_or(text.len(), |at| searched + at);
        emit(MarkdownEvent::Text, &text[written..end]);
        self.buffer.drain(..end);
    }
}
