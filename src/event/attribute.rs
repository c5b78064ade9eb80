//! Attributes, whose values are decoded only when they are read.

use std::{borrow::Cow, fmt, iter::FusedIterator, ops::Range, slice};

use super::Slice;
use crate::{dialect::Dialect, reference, syntax};

/// An attribute whose name is just as it was written, sliced from its tag.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pair<'a> {
    pub(crate) name: &'a str,
    /// If there is no value, the empty slice after the name.
    pub(crate) value: &'a str,
    /// Whether the value may have a `&`, a CR or a NUL.
    pub(crate) needs_decoding: bool,
}

/// Attributes in a form that borrows nothing, so that it can be large or be kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) slots: Vec<Slot>,
    /// The names that differ from their spelling, one after another.
    pub(crate) renamed: String,
}

/// Where an attribute lies, in bytes from its tag's `<`. The size limit keeps that below 4 GiB.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    name: Range<u32>,
    value: Range<u32>,
    /// Where the name lies in [`Table::renamed`]; empty if it reads as it was written.
    renamed: Range<u32>,
}

impl Table {
    pub(crate) const EMPTY: &Self = &Self { slots: Vec::new(), renamed: String::new() };

    /// Adds the attribute written at `name` and `value` in `tag`.
    pub(crate) fn push(&mut self, tag: &str, name: Range<usize>, value: Range<usize>) {
        let (spelling, start) = (&tag[name.clone()], self.renamed.len());
        if syntax::needs_renaming(spelling) {
            syntax::push_renamed(spelling, &mut self.renamed);
        }
        if self.slots.capacity() == 0 {
            self.slots.reserve_exact(8);
        }
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        self.slots.push(Slot {
            name: narrow(name),
            value: narrow(value),
            renamed: narrow(start..self.renamed.len()),
        });
    }

    pub(crate) fn pop(&mut self) {
        if let Some(slot) = self.slots.pop() {
            self.renamed.truncate(slot.renamed.start as usize);
        }
    }

    pub(crate) fn name<'a>(&'a self, slot: &Slot, tag: &'a str) -> &'a str {
        if slot.renamed.is_empty() {
            part(tag, &slot.name)
        } else {
            part(&self.renamed, &slot.renamed)
        }
    }
}

fn part<'a>(text: &'a str, range: &Range<u32>) -> &'a str {
    &text[range.start as usize..range.end as usize]
}

/// One attribute of a [`StartTag`](super::StartTag).
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    tag: Slice<'a>,
    pair: Pair<'a>,
    spelling: &'a str,
    dialect: Dialect,
}

impl<'a> Attribute<'a> {
    /// The name, with ASCII letters in lower case. That holds in SVG too: `viewbox`.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.pair.name
    }

    /// The value, with references decoded, line ends as LF and NUL as U+FFFD; empty if it has none.
    ///
    /// It is borrowed unless one of those changes it, in which case each call decodes it anew.
    #[inline(always)]
    pub fn value(&self) -> Cow<'a, str> {
        if self.pair.needs_decoding
            && let Some(decoded) = reference::decode_value(self.pair.value, self.dialect)
        {
            return Cow::Owned(decoded);
        }
        Cow::Borrowed(self.pair.value)
    }

    /// The value as it was written, without its quotes.
    #[inline]
    pub fn raw_value(&self) -> &'a str {
        self.pair.value
    }

    /// Its [span](crate::Event::span), from the name to the closing quote.
    pub fn span(&self) -> Range<u64> {
        let [name, value] = self.parts();
        let is_quoted = self.tag.raw[name.end..value.start].ends_with(['"', '\'']);
        self.tag.slice(name.start..value.end + usize::from(is_quoted)).span()
    }

    /// The [span](crate::Event::span) of the [raw value](Self::raw_value).
    pub fn value_span(&self) -> Range<u64> {
        let [_, value] = self.parts();
        self.tag.slice(value).span()
    }

    /// Where the name and the value were written, in bytes from the tag's `<`.
    pub(crate) fn parts(&self) -> [Range<usize>; 2] {
        [self.spelling, self.pair.value].map(|part| {
            let start = part.as_ptr().addr() - self.tag.raw.as_ptr().addr();
            start..start + part.len()
        })
    }
}

impl PartialEq for Attribute<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), self.value(), self.span()) == (other.name(), other.value(), other.span())
    }
}

impl Eq for Attribute<'_> {}

impl fmt::Debug for Attribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Attribute")
            .field("name", &self.name())
            .field("value", &self.value())
            .field("span", &self.span())
            .finish()
    }
}

/// The iterator of [`StartTag::attributes`](super::StartTag::attributes).
#[derive(Clone)]
pub struct Attributes<'a> {
    pub(super) tag: Slice<'a>,
    pub(super) pairs: slice::Iter<'a, Pair<'a>>,
    pub(super) table: &'a Table,
    /// What is left of the table.
    pub(super) slots: Range<usize>,
    pub(super) dialect: Dialect,
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Attribute<'a>> {
        let (pair, spelling) = match self.pairs.next() {
            Some(&pair) => (pair, pair.name),
            None => {
                let (slot, tag) = (self.table.slots.get(self.slots.next()?)?, self.tag.raw);
                let pair = Pair {
                    name: self.table.name(slot, tag),
                    value: part(tag, &slot.value),
                    needs_decoding: true,
                };
                (pair, part(tag, &slot.name))
            }
        };
        Some(Attribute { tag: self.tag, pair, spelling, dialect: self.dialect })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.pairs.len() + self.slots.len();
        (length, Some(length))
    }
}

impl ExactSizeIterator for Attributes<'_> {}

impl FusedIterator for Attributes<'_> {}

impl fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
