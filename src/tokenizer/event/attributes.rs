//! Iterates over a tag's attributes. Each one is parsed only when it is requested.

use std::{fmt, iter::FusedIterator, ops::Range};

use super::{Attribute, AttributeTable, SourceSlice};
use crate::{
    html::{dialect::Dialect, syntax},
    tokenizer::simd::{Bitmap, WINDOW},
    util::strings::substring,
};

/// How to find a tag's attributes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AttributeLayout<'a> {
    /// From the boundaries of the window that contains this regular tag.
    Indexed(&'a Bitmap),
    /// The same, for a tag with upper-case letters in its names.
    Lowercased(&'a Lowercased<'a>),
    Table(&'a AttributeTable),
}

/// The boundaries of a regular tag, with a lower-case copy of the tag.
#[derive(Debug)]
pub(crate) struct Lowercased<'a> {
    pub(crate) boundaries: &'a Bitmap,
    /// The lower-case copy, from which names are sliced.
    pub(crate) tag: &'a str,
    /// Where the tag starts in its window.
    pub(crate) start: usize,
}

/// The iterator of [`StartTag::attributes`](super::StartTag::attributes).
#[derive(Clone)]
pub struct Attributes<'a> {
    pub(super) window: SourceSlice<'a>,
    pub(super) layout: AttributeLayout<'a>,
    /// The end of the tag's name, where the attributes start.
    ///
    /// If `layout` is a table, this and the next two fields count its rows instead of bytes, as if
    /// each row took one byte and `/>` followed.
    pub(super) first: usize,
    /// The end of the previous attribute.
    pub(super) at: usize,
    /// The end of the tag.
    pub(super) end: usize,
    /// A one-word Bloom filter of the names so far. Only a name whose bit is already set can be a
    /// duplicate.
    pub(super) seen: u64,
    pub(super) dialect: Dialect,
}

/// The position of an attribute's parts in its window.
struct AttributeRanges<'a> {
    name: &'a str,
    raw_name: Range<usize>,
    value: Range<usize>,
    needs_decoding: bool,
    end: usize,
}

impl<'a> Attributes<'a> {
    /// Returns the next attribute, even if its name is a duplicate.
    #[inline(always)]
    pub(super) fn next_with_duplicates(&mut self) -> Option<Attribute<'a>> {
        if self.at + "/>".len() >= self.end {
            return None;
        }
        let text = self.window.raw;
        if let Some(ranges) = next_quoted(text, self.layout, self.at) {
            return Some(self.consume(ranges));
        }
        next_general(text, self.layout, self.at).map(|ranges| self.consume(ranges))
    }

    /// Returns the next attribute's name, its packed first bytes and the range of its
    /// value, even if the name is a duplicate. Returning bytes and a range avoids checking
    /// character boundaries in the common case.
    #[cfg(any(feature = "select", feature = "url"))]
    #[inline(always)]
    pub(super) fn next_range(&mut self) -> Option<(&'a [u8], u64, super::ValueRange)> {
        use crate::util::swar;

        if self.at + "/>".len() >= self.end {
            return None;
        }
        let text = self.window.raw;
        let (name, head, ranges) = match next_quoted(text, self.layout, self.at) {
            Some(ranges) => {
                let head =
                    text.as_bytes().get(ranges.raw_name.start..).and_then(<[u8]>::first_chunk);
                (&text.as_bytes()[ranges.raw_name.clone()], head, ranges)
            }
            None => next_general(text, self.layout, self.at)
                .map(|ranges| (ranges.name.as_bytes(), None, ranges))?,
        };
        self.at = ranges.end;
        // This cannot panic, so the compiler removes it for a caller that ignores the key.
        let key = head
            .map_or_else(|| swar::pack(name), |&head| swar::pack_masked(head, name.len().min(8)));
        Some((name, key, super::ValueRange::new(ranges.value, ranges.needs_decoding)))
    }

    #[inline(always)]
    fn consume(&mut self, ranges: AttributeRanges<'a>) -> Attribute<'a> {
        let Self { window, dialect, .. } = *self;
        let AttributeRanges { name, needs_decoding, .. } = ranges;
        self.at = ranges.end;
        let (raw_name, value) =
            (substring(window.raw, ranges.raw_name), substring(window.raw, ranges.value));
        Attribute { window, name, raw_name, value, needs_decoding, dialect }
    }
}

/// Parses the attribute after `at` if it has a quoted value that needs no decoding, which nearly
/// all do.
#[inline(always)]
fn next_quoted<'a>(
    text: &'a str,
    layout: AttributeLayout<'_>,
    at: usize,
) -> Option<AttributeRanges<'a>> {
    let AttributeLayout::Indexed(boundaries) = layout else { return None };
    // The remainder does not change the value. It proves to the compiler that no sum below can
    // overflow.
    let from = (at + 1) % WINDOW;
    let first = boundaries.bits_from(from);
    let second = first & first.wrapping_sub(1);
    if second == 0 {
        return None;
    }
    let name = from + first.trailing_zeros() as usize..from + second.trailing_zeros() as usize;
    let start = name.end + "=\"".len();
    let end = start + boundaries.distance_to_next(start);
    let quote @ (b'"' | b'\'') = *text.as_bytes().get(end)? else { return None };
    // A name is never empty, but this test lets the compiler drop later checks for that case.
    if name.is_empty()
        || text.as_bytes()[name.end] != b'='
        || text.as_bytes()[name.end + 1] != quote
    {
        return None;
    }
    Some(AttributeRanges {
        name: substring(text, name.clone()),
        raw_name: name,
        value: start..end,
        needs_decoding: false,
        end: end + 1,
    })
}

/// Parses the attribute after `at`, in any syntax and layout.
///
/// Every failure of [`next_quoted`] leads directly to this function. Marking it cold makes the
/// compiler allocate registers for the common case.
#[cold]
fn next_general<'a>(
    text: &'a str,
    layout: AttributeLayout<'a>,
    at: usize,
) -> Option<AttributeRanges<'a>> {
    let (boundaries, names, names_start) = match layout {
        AttributeLayout::Indexed(boundaries) => (boundaries, text, 0),
        AttributeLayout::Lowercased(lowered) => (lowered.boundaries, lowered.tag, lowered.start),
        AttributeLayout::Table(table) => {
            let row = table.rows.get(at)?;
            let ([raw_name, value], name) = (row.ranges(), table.name(row, text));
            return Some(AttributeRanges {
                name,
                raw_name,
                value,
                needs_decoding: true,
                end: at + 1,
            });
        }
    };
    let bytes = text.as_bytes();
    let next_boundary = |at: usize| at + boundaries.distance_to_next(at);
    let start = next_boundary(at + 1);
    if matches!(bytes.get(start)?, b'/' | b'>') {
        return None;
    }
    let raw_name = start..next_boundary(start + 1);
    let (start, quotes) = match bytes.get(raw_name.end..)? {
        [b'=', b'"' | b'\'', ..] => (raw_name.end + 2, 1),
        [b'=', next, ..] if *next != b'>' => (raw_name.end + 1, 0),
        _ => (raw_name.end, 0),
    };
    let (mut end, mut needs_decoding) = (next_boundary(start), false);
    while matches!((bytes.get(end)?, quotes), (b'&' | 0, _) | (b'\r', 1)) {
        (end, needs_decoding) = (next_boundary(end + 1), true);
    }
    let lowered = substring(names, raw_name.start - names_start..raw_name.end - names_start);
    let name = if matches!(layout, AttributeLayout::Lowercased(_)) {
        syntax::borrowed_if_same(lowered, substring(text, raw_name.clone()))
    } else {
        lowered
    };
    Some(AttributeRanges { name, raw_name, value: start..end, needs_decoding, end: end + quotes })
}

/// Whether an attribute between `at` and `end` is called `name`.
#[cold]
fn is_duplicate(
    text: &str,
    layout: AttributeLayout<'_>,
    mut at: usize,
    end: usize,
    name: &str,
) -> bool {
    // A table has no duplicates.
    while !matches!(layout, AttributeLayout::Table(_))
        && at < end
        && let Some(other) =
            next_quoted(text, layout, at).or_else(|| next_general(text, layout, at))
    {
        if other.name == name {
            return true;
        }
        at = other.end;
    }
    false
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Attribute<'a>> {
        loop {
            let (before, attribute) = (self.at, self.next_with_duplicates()?);
            let name = attribute.name;
            let bit = 1u64.rotate_left(u32::from(*name.as_bytes().last()?) + 5 * name.len() as u32);
            if self.seen & bit == 0
                || !is_duplicate(self.window.raw, self.layout, self.first, before, name)
            {
                self.seen |= bit;
                return Some(attribute);
            }
        }
    }

    /// Unless the tag has a table, this parses the remaining attributes in order to count them.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = match self.layout {
            AttributeLayout::Table(table) => table.rows.len() - self.at,
            _ => self.clone().count(),
        };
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
