//! A block of code, which is held until its end shows how long its fence must be.

use super::containers::Margin;
use crate::{
    html::syntax::push_normalized,
    util::strings::{floor_char_boundary, run_length},
};

/// GitHub's parser counts a fence no further than this. A line that starts with as many backticks is
/// indented instead, so that it cannot end the block.
const LONGEST: usize = 255;

#[derive(Debug, Default)]
pub(super) struct Fence {
    code: String,
    language: String,
}

impl Fence {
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
    pub(super) fn spill(&mut self, limit: usize, margin: &mut Margin, out: &mut String) -> bool {
        let mut rest = &*self.code;
        let limit = limit.max(char::MAX.len_utf8());
        while rest.len() > limit {
            let most = &rest[..floor_char_boundary(rest, limit)];
            let end = most.rfind('\n').or_else(|| most.rfind(' ')).map_or(most.len(), |at| at + 1);
            self.write(&rest[..end], margin, out);
            rest = &rest[end..];
        }
        let spilt = self.code.len() - rest.len();
        self.code.drain(..spilt);
        spilt > 0
    }

    /// Writes the rest. White space alone is left out, unless the block `is_blank` by design.
    pub(super) fn finish(self, is_blank: bool, margin: &mut Margin, out: &mut String) {
        if is_blank || !self.code.trim_start().is_empty() {
            self.write(&self.code, margin, out);
        }
    }

    fn write(&self, code: &str, margin: &mut Margin, out: &mut String) {
        let ticks = |line: &str| run_length(line.trim_ascii_start().as_bytes(), |it| it == b'`');
        let longest = code.split('\n').map(ticks).filter(|&it| it < LONGEST).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        margin.start_block(out);
        out.extend([&*fence, &self.language]);
        for line in code.split_terminator('\n') {
            match ticks(line) {
                LONGEST.. => margin.line(&["    ", line].concat(), out),
                _ => margin.line(line, out),
            }
        }
        margin.line(&fence, out);
    }
}
