//! Writes fenced code blocks. The code is buffered, because the fence must be longer than any run
//! of backticks that starts one of its lines.

use super::containers::ContainerStack;
use crate::{
    html::syntax::push_normalized,
    util::strings::{floor_char_boundary, run_length},
};

/// GitHub's parser counts at most this many backticks in a fence. A line that starts with as many
/// is indented instead, so that it cannot end the block.
const MAX_FENCE_LENGTH: usize = 255;

/// The code and the language of the open code block.
#[derive(Debug, Default)]
pub(super) struct FencedCode {
    code: String,
    language: String,
    /// Whether a line has [started](Self::start_line), and no line feed has ended it.
    is_in_line: bool,
}

impl FencedCode {
    /// Sets the language. Until the code starts, an inner element overrides an outer one.
    pub(super) fn set_language(&mut self, language: &str) {
        if self.code.is_empty() || self.language.is_empty() {
            language.clone_into(&mut self.language);
        }
    }

    pub(super) fn push(&mut self, text: &str) {
        // A CR would end a line of Markdown, so it is normalized. It can only come from a
        // reference, so each CR is handled alone and never as part of a CRLF.
        text.split_inclusive('\r').for_each(|text| push_normalized(text, &mut self.code));
        self.is_in_line = self.is_in_line && !text.contains(['\n', '\r']);
    }

    /// Starts a line that has an element of its own.
    pub(super) fn start_line(&mut self) {
        if std::mem::replace(&mut self.is_in_line, true) && !self.code.is_empty() {
            self.code.push('\n');
        }
    }

    pub(super) fn end_line(&mut self) {
        if !self.code.is_empty() && !self.code.ends_with('\n') {
            self.push("\n");
        }
    }

    /// Writes code as separate blocks until at most `limit` bytes remain. Returns whether it wrote
    /// any.
    pub(super) fn flush_excess(
        &mut self,
        limit: usize,
        containers: &mut ContainerStack,
        out: &mut String,
    ) -> bool {
        let mut rest = &*self.code;
        let limit = limit.max(char::MAX.len_utf8());
        while rest.len() > limit {
            let prefix = &rest[..floor_char_boundary(rest, limit)];
            let end =
                prefix.rfind('\n').or_else(|| prefix.rfind(' ')).map_or(prefix.len(), |at| at + 1);
            let code;
            (code, rest) = rest.split_at(end);
            containers.write_code(code, |it| self.write(code, it, out));
        }
        let flushed = self.code.len() - rest.len();
        self.code.drain(..flushed);
        flushed > 0
    }

    /// Writes the remaining code. A block of only white space is omitted, unless `keep_empty` is
    /// set. Returns whether the code had to be written outside its containers.
    pub(super) fn finish(
        self,
        keep_empty: bool,
        containers: &mut ContainerStack,
        out: &mut String,
    ) -> bool {
        (keep_empty || !self.code.trim_start().is_empty())
            && !containers.write_code(&self.code, |it| self.write(&self.code, it, out))
    }

    fn write(&self, code: &str, containers: &mut ContainerStack, out: &mut String) {
        let backticks =
            |line: &str| run_length(line.trim_ascii_start().as_bytes(), |it| it == b'`');
        let longest =
            code.split('\n').map(backticks).filter(|&it| it < MAX_FENCE_LENGTH).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        containers.start_block(out);
        out.extend([&*fence, &self.language]);
        for line in code.split_terminator('\n') {
            match backticks(line) {
                MAX_FENCE_LENGTH.. => containers.line(&["    ", line].concat(), out),
                _ => containers.line(line, out),
            }
        }
        containers.line(&fence, out);
    }
}
