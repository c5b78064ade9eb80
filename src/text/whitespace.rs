//! Writes text with its white space collapsed.

use crate::{
    elements::display::Separator,
    html::syntax::is_space,
    util::{simd_position, unlikely},
};

/// A part of a text node, after its white space has been examined.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TextPiece<'a> {
    /// White space, which collapses to a separator.
    Space,
    /// One or more words with single spaces between them.
    Words(&'a str),
    /// Text whose white space is preserved. It is not empty, and contains no NUL.
    #[cfg(feature = "page")]
    Preformatted(&'a str),
}

/// Calls `on_piece` with the words of `text` and the white space around them. NUL is dropped.
#[inline(always)]
pub(crate) fn split_words(mut text: &str, mut on_piece: impl FnMut(TextPiece<'_>)) {
    loop {
        let white_space = white_space_length(text.as_bytes());
        if white_space > 0 {
            on_piece(TextPiece::Space);
            text = &text[white_space..];
        }
        if text.is_empty() {
            return;
        }
        let length = collapsed_length(text.as_bytes());
        if length == 0 {
            unlikely();
            text = &text[1..];
        } else {
            let words;
            (words, text) = text.split_at(length);
            on_piece(TextPiece::Words(words));
        }
    }
}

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
    #[inline(never)]
    pub(crate) fn collapse(&mut self, text: &str, out: &mut String) {
        split_words(
            text,
            #[inline(always)]
            move |piece| self.push(piece, out),
        );
    }

    /// Writes `piece` after the pending separator, or makes it the pending separator.
    #[inline(always)]
    pub(crate) fn push(&mut self, piece: TextPiece<'_>, out: &mut String) {
        match piece {
            TextPiece::Space => self.separate(Separator::SPACE),
            TextPiece::Words(words) => self.write(words, out),
            #[cfg(feature = "page")]
            TextPiece::Preformatted(text) => self.write_preformatted(text, out),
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

    /// Returns the pending separator, for a caller that writes the separator and the next word
    /// itself.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn take_separator(&mut self) -> &'static str {
        match std::mem::replace(&mut self.pending, Separator::NONE) {
            Separator::SPACE => " ",
            Separator::NEWLINE => "\n",
            _ => "",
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
