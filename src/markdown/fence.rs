//! A block of code, which is held until its end shows how long its fence must be.

use super::containers::ContainerStack;
use crate::{
    html::syntax::push_normalized,
    util::strings::{floor_char_boundary, run_length},
};

/// GitHub's parser counts a fence no further than this. A line that starts with as many backticks is
/// indented instead, so that it cannot end the block.
const MAX_FENCE_LENGTH: usize = 255;

#[derive(Debug, Default)]
pub(super) struct FencedCode {
    code: String,
    language: String,
}

impl FencedCode {
    /// Until the code starts, an inner element overrules an outer one.
    pub(super) fn set_language(&mut self, language: &str) {
        if self.code.is_empty() || self.language.is_empty() {
            language.clone_into(&mut self.language);
        }
    }

    pub(super) fn push(&mut self, text: &str) {
        // A CR comes from a reference, so it is a piece of its own. It would end a line of Markdown.
        text.split_inclusive('\r').for_each(|text| push_normalized(text, &mut self.code));
    }

    pub(super) fn end_line(&mut self) {
        if !self.code.is_empty() && !self.code.ends_with('\n') {
            self.code.push('\n');
        }
    }

    /// Writes what is over the `limit` as blocks of their own, and says whether there was any.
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
            self.write(&rest[..end], containers, out);
            rest = &rest[end..];
        }
        let flushed = self.code.len() - rest.len();
        self.code.drain(..flushed);
        flushed > 0
    }

    /// Writes the rest. White space alone is left out, unless the block `is_blank` by design.
    pub(super) fn finish(
        self,
        keep_empty: bool,
        containers: &mut ContainerStack,
        out: &mut String,
    ) {
        if keep_empty || !self.code.trim_start().is_empty() {
            self.write(&self.code, containers, out);
        }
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
