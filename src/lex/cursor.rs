//! Cuts the parts of tokens off the front of a window, with the help of its index.
//!
//! A method gives `None` at a token that is unusual or that reaches the window's end. The cursor is
//! then spent.

use super::attributes::FEW;
use crate::{
    dialect::Dialect,
    event::{Pair, Source},
    reference::{self, LONGEST_RUN},
    scan::{Index, unlikely},
    syntax::run_length,
    word,
};

/// What is left of a window.
///
/// It is kept as a string, not as a position, because taking a known prefix off a string needs no
/// check of bounds or of character boundaries beyond the comparison itself.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a, 'w> {
    pub(super) rest: &'a str,
    /// The length of the whole window, and the offset of its end in the page.
    length: usize,
    end: u64,
    index: &'w Index,
}

impl<'a, 'w> Cursor<'a, 'w> {
    pub(super) fn new(window: Source<'a>, index: &'w Index, at: usize) -> Self {
        Self { rest: &window.raw[at..], length: window.raw.len(), end: window.span().end, index }
    }

    #[inline(always)]
    pub(super) fn offset(self) -> u64 {
        self.end - self.rest.len() as u64
    }

    /// All that was taken since `before`.
    #[inline(always)]
    pub(super) fn since(self, before: Self) -> Source<'a> {
        Source { raw: &before.rest[..before.rest.len() - self.rest.len()], start: before.offset() }
    }

    #[inline(always)]
    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    #[inline(always)]
    fn peek(self, ahead: usize) -> Option<u8> {
        self.rest.as_bytes().get(ahead).copied()
    }

    #[inline(always)]
    fn take(&mut self, length: usize) -> Option<&'a str> {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(length)?;
        Some(taken)
    }

    #[inline(always)]
    fn position(self) -> usize {
        self.length - self.rest.len()
    }

    /// How far it is to the first byte that may end text or a value, with `skip` bytes passed over.
    #[inline(always)]
    fn content_length(self, skip: usize) -> usize {
        skip + self.index.content.distance(self.position() + skip)
    }

    /// Takes a name, or as much of it as is usual.
    #[inline(always)]
    fn name(&mut self) -> Option<&'a str> {
        self.take(self.index.name.short_distance(self.position()))
    }

    /// Takes text, whatever its first byte is.
    #[inline(always)]
    pub(super) fn text(&mut self) -> Option<&'a str> {
        let mut length = self.content_length(1);
        while self.peek(length)? != b'<' {
            unlikely();
            if matches!(self.peek(length)?, b'&' | b'\r') {
                break;
            }
            length = self.content_length(length + 1);
        }
        self.take(length)
    }

    /// Takes a reference, and gives what it stands for.
    #[inline(always)]
    pub(super) fn reference<'b>(
        &mut self,
        dialect: Dialect,
        buffer: &'b mut [u8; 4],
    ) -> Option<&'b str> {
        // With any name and its `;` in sight, the window's end cannot change what is found.
        let ahead = self.rest.as_bytes().get(..LONGEST_RUN + 2)?;
        let (length, text) = reference::parse(ahead, dialect, false, buffer)
            .filter(|found| found.0 < ahead.len())?;
        self.take(length).map(|_| text)
    }

    /// Takes a tag's name, or as much of it as is usual, and gives it with its key.
    #[inline(always)]
    pub(super) fn tag_name(&mut self) -> Option<(&'a str, u64)> {
        let head =
            *self.rest.as_bytes().first_chunk().filter(|head| head[0].is_ascii_lowercase())?;
        let name = self.name()?;
        Some((name, word::cut(head, name.len())))
    }

    /// Takes what follows `</`.
    #[inline(always)]
    pub(super) fn end_tag(&mut self) -> Option<(&'a str, u64)> {
        self.tag_name().filter(|_| self.eat(">"))
    }

    /// Takes the rest of a start tag. Gives how many `pairs` it filled, and whether it ends in `/>`.
    #[inline(always)]
    pub(super) fn attributes(&mut self, pairs: &mut [Pair<'a>; FEW]) -> Option<(usize, bool)> {
        let (mut count, mut seen) = (0, 0);
        while !self.eat(">") {
            let before = self.rest.len();
            let mut name = if self.eat(" ") { self.name()? } else { "" };
            if name.is_empty() {
                unlikely();
                self.rest = self.rest.trim_ascii_start();
                match self.rest.as_bytes() {
                    [b'/', b'>', ..] => return self.take(2).map(|_| (count, true)),
                    [b'>', ..] => continue,
                    _ if self.rest.len() == before => return None,
                    _ => name = self.name().filter(|name| !name.is_empty())?,
                }
            }
            // Equal names share this bit, and the different names of one tag seldom do.
            let bit = 1u64.rotate_left(u32::from(name.as_bytes()[0]) + 4 * name.len() as u32);
            if seen & bit != 0 && repeats(pairs.get(..count)?, name) {
                return None;
            }
            let pair = pairs.get_mut(count)?;
            pair.name = name;
            (pair.value, pair.needs_decoding) = self.value()?;
            (count, seen) = (count + 1, seen | bit);
        }
        Some((count, false))
    }

    /// Takes what follows an attribute's name. Gives the value, and whether it needs decoding.
    #[inline(always)]
    fn value(&mut self) -> Option<(&'a str, bool)> {
        if self.eat("=\"") {
            return self.quoted_value("\"");
        }
        unlikely();
        if self.eat("='") {
            return self.quoted_value("'");
        }
        let length = if self.eat("=") { unquoted_length(self.rest)? } else { 0 };
        Some((self.take(length)?, false))
    }

    #[inline(always)]
    fn quoted_value(&mut self, quote: &str) -> Option<(&'a str, bool)> {
        let mut needs_decoding = false;
        let mut length = self.content_length(0);
        while self.peek(length)? != quote.as_bytes()[0] {
            unlikely();
            needs_decoding |= matches!(self.peek(length)?, b'&' | b'\r' | 0);
            length = self.content_length(length + 1);
        }
        let value = self.take(length)?;
        self.eat(quote).then_some((value, needs_decoding))
    }
}

/// The length of an unquoted value, or of as much of it as needs no decoding, if that is any.
#[cold]
fn unquoted_length(rest: &str) -> Option<usize> {
    let is_plain = |byte| byte > b' ' && !matches!(byte, b'>' | b'&');
    Some(run_length(rest.as_bytes(), is_plain)).filter(|&length| length > 0)
}

#[cold]
fn repeats(pairs: &[Pair<'_>], name: &str) -> bool {
    pairs.iter().any(|pair| pair.name == name)
}
