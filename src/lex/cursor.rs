//! Cuts the parts of tokens off the front of a window, with the help of its index.
//!
//! A method gives `None` at a token that is unusual or that reaches the window's end. The cursor is
//! then spent.

use super::{attributes::FEW, states::tag::State};
use crate::{
    dialect::Dialect,
    event::{Pair, Slice},
    reference::{self, LONGEST_RUN},
    scan::{Index, unlikely},
    syntax::is_space,
    word,
};

/// What was found after a start tag's name.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The number of attributes.
    pub(super) count: usize,
    pub(super) self_closing: bool,
    /// Whether some name is repeated or may have to be rewritten.
    pub(super) needs_table: bool,
}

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
    pub(super) fn new(window: Slice<'a>, index: &'w Index, at: usize) -> Self {
        Self { rest: &window.raw[at..], length: window.raw.len(), end: window.span().end, index }
    }

    #[inline(always)]
    pub(super) fn offset(self) -> u64 {
        self.end - self.rest.len() as u64
    }

    /// All that was taken since `before`.
    #[inline(always)]
    pub(super) fn since(self, before: Self) -> Slice<'a> {
        Slice { raw: &before.rest[..before.rest.len() - self.rest.len()], start: before.offset() }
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

    /// Takes the rest of a start tag, and puts its attributes in `pairs`.
    #[inline(always)]
    pub(super) fn attributes(&mut self, pairs: &mut [Pair<'a>; FEW]) -> Option<Shape> {
        // Equal names set the same bit of `seen`, and the different names of one tag seldom do.
        let (mut count, mut seen) = (0, 0u64);
        let mut needs_table = false;
        let self_closing = loop {
            if !self.eat(" ") {
                if self.eat(">") {
                    break false;
                }
                unlikely();
                if self.eat("/>") {
                    break true;
                }
                self.peek(0).filter(|&byte| is_space(byte))?;
                self.rest = self.rest.trim_ascii_start();
            }
            let mut length = self.index.name.short_distance(self.position());
            if self.peek(length)? != b'=' {
                unlikely();
                let usual = length;
                length += State::AttributeName.run(self.rest.as_bytes().get(usual..)?);
                needs_table |= length > usual;
            }
            if length == 0 {
                unlikely();
                continue;
            }
            let bit = 1u64.rotate_left(u32::from(self.peek(0)?) + 4 * length as u32);
            let name = self.take(length)?;
            if seen & bit != 0 {
                needs_table |= repeats(pairs.get(..count)?, name);
            }
            let pair = pairs.get_mut(count)?;
            (count, seen) = (count + 1, seen | bit);
            pair.name = name;
            (pair.value, pair.needs_decoding) = self.value()?;
        };
        Some(Shape { count, self_closing, needs_table })
    }

    /// Takes what follows an attribute's name. Gives the value, and whether it may need decoding.
    #[inline(always)]
    fn value(&mut self) -> Option<(&'a str, bool)> {
        if self.eat("=\"") {
            return self.quoted_value("\"");
        }
        unlikely();
        if self.eat("='") {
            return self.quoted_value("'");
        }
        if !self.eat("=") {
            return Some((self.take(0)?, false));
        }
        let value = self.take(State::UnquotedValue.run(self.rest.as_bytes()))?;
        (!value.is_empty()).then_some((value, true))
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

#[cold]
fn repeats(pairs: &[Pair<'_>], name: &str) -> bool {
    pairs.iter().any(|pair| pair.name == name)
}
