//! Writes text with its white space collapsed.

use crate::{
    elements::display::Separator,
    html::syntax::is_space,
    util::{simd_position, unlikely},
};

/// Collapses white space across pieces of text. A separator is held back until the next word.
#[derive(Clone, Debug)]
pub(crate) struct WhitespaceCollapser {
    pending: Separator,
}

impl Default for WhitespaceCollapser {
    fn default() -> Self {
        Self { pending: Separator::LINE_START }
    }
}

impl WhitespaceCollapser {
    #[inline]
    pub(crate) fn separate(&mut self, separator: Separator) {
        self.pending.0 |= separator.0;
    }

    /// Writes `text` without NUL, and with each run of white space collapsed to a pending
    /// separator.
    #[inline(always)]
    pub(crate) fn collapse(&mut self, text: &str, out: &mut String) {
        // Most runs of text are only the indentation of the next tag.
        let white_space = white_space_length(text.as_bytes());
        self.pending.0 |= u8::from(white_space > 0);
        if white_space < text.len() {
            self.collapse_words(&text[white_space..], out);
        }
    }

    fn collapse_words(&mut self, mut text: &str, out: &mut String) {
        while !text.is_empty() {
            let length = collapsed_length(text.as_bytes());
            if length == 0 {
                unlikely();
                text = &text[1..];
            } else {
                self.write(&text[..length], out);
                text = &text[length..];
            }
            let white_space = white_space_length(text.as_bytes());
            self.pending.0 |= u8::from(white_space > 0);
            text = &text[white_space..];
        }
    }

    /// Writes `text` without NUL, but with its white space preserved.
    pub(crate) fn write_preformatted(&mut self, text: &str, out: &mut String) {
        for part in text.split('\0').filter(|part| !part.is_empty()) {
            self.write(part, out);
            if part.ends_with('\n') {
                self.pending = Separator::LINE_START;
            }
        }
    }

    /// Writes the pending separator, and then `text` unchanged.
    #[inline]
    pub(crate) fn write(&mut self, text: &str, out: &mut String) {
        match self.pending {
            Separator::SPACE => out.push(' '),
            Separator::NEWLINE => out.push('\n'),
            _ => {}
        }
        self.pending = Separator::NONE;
        out.push_str(text);
    }
}

#[inline(always)]
fn white_space_length(bytes: &[u8]) -> usize {
    // Most text starts with a word or is empty, and then needs no search.
    if bytes.first().is_none_or(|&byte| byte > b' ') {
        return 0;
    }
    simd_position(bytes, |bytes, _| !bytes.is_any(b" \t\n\x0C\r"))
}

/// Returns the length of the leading words that are separated by single spaces, which can be copied
/// at once.
#[inline]
fn collapsed_length(bytes: &[u8]) -> usize {
    // Any control character ends the run. One that is neither white space nor NUL is accepted as
    // the first byte, so that it is copied by the next call.
    let first = usize::from(bytes.first().is_some_and(|&byte| byte != 0 && !is_space(byte)));
    first
        + simd_position(&bytes[first..], |bytes, next| {
            bytes.is_in(0..=0x1F) | bytes.is(b' ') & next.is_in(0..=b' ')
        })
}
