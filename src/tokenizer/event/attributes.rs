//! Cuts the attributes out of a tag, one at a time and only when they are asked for.

use std::{fmt, iter::FusedIterator, ops::Range};

use super::{Attribute, Slice, Table};
use crate::{
    html::{dialect::Dialect, syntax},
    tokenizer::simd::{Bitmap, WINDOW},
    util::strings::substring,
};

/// What tells where a tag's attributes are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Layout<'a> {
    /// The stops of the window in which a tag of the usual shape lies.
    Mapped(&'a Bitmap),
    /// The same, for a tag with capitals in its names.
    Lowered(&'a Lowered<'a>),
    Listed(&'a Table),
}

#[derive(Debug)]
pub(crate) struct Lowered<'a> {
    pub(crate) stops: &'a Bitmap,
    /// A copy of the tag in lower case, from which names are cut.
    pub(crate) tag: &'a str,
    /// Where the tag starts in its window.
    pub(crate) start: usize,
}

/// The iterator of [`StartTag::attributes`](super::StartTag::attributes).
#[derive(Clone)]
pub struct Attributes<'a> {
    pub(super) window: Slice<'a>,
    pub(super) layout: Layout<'a>,
    /// Where the tag's name ends, where the last attribute did, and where the tag does. With a
    /// table they count rows, as if each took one byte and `/>` followed.
    pub(super) first: usize,
    pub(super) at: usize,
    pub(super) end: usize,
    /// A bit for each name so far. Equal names set the same one, and different names seldom do.
    pub(super) seen: u64,
    pub(super) dialect: Dialect,
}

/// Where the parts of an attribute lie in its window.
struct Parts<'a> {
    name: &'a str,
    spelling: Range<usize>,
    value: Range<usize>,
    needs_decoding: bool,
    end: usize,
}

impl<'a> Attributes<'a> {
    /// The next attribute, even if it repeats a name.
    #[inline(always)]
    pub(super) fn next_written(&mut self) -> Option<Attribute<'a>> {
        if self.at + "/>".len() >= self.end {
            return None;
        }
        let text = self.window.raw;
        if let Some(parts) = quoted(text, self.layout, self.at) {
            return Some(self.take(parts));
        }
        any(text, self.layout, self.at).map(|parts| self.take(parts))
    }

    /// The name of the next attribute, even if it repeats one, and where its value lies. With bytes
    /// and a range, the common case has no boundary of a character to check.
    #[cfg(any(feature = "select", feature = "url"))]
    #[inline(always)]
    pub(super) fn next_range(&mut self) -> Option<(&'a [u8], super::ValueRange)> {
        if self.at + "/>".len() >= self.end {
            return None;
        }
        let text = self.window.raw;
        let (name, parts) = match quoted(text, self.layout, self.at) {
            Some(parts) => (&text.as_bytes()[parts.spelling.clone()], parts),
            None => any(text, self.layout, self.at).map(|parts| (parts.name.as_bytes(), parts))?,
        };
        self.at = parts.end;
        Some((name, super::ValueRange::new(parts.value, parts.needs_decoding)))
    }

    #[inline(always)]
    fn take(&mut self, parts: Parts<'a>) -> Attribute<'a> {
        let Self { window, dialect, .. } = *self;
        let Parts { name, needs_decoding, .. } = parts;
        self.at = parts.end;
        let (spelling, value) =
            (substring(window.raw, parts.spelling), substring(window.raw, parts.value));
        Attribute { window, name, spelling, value, needs_decoding, dialect }
    }
}

/// The attribute after `at`, if it has a quoted value that needs no decoding, as nearly all have.
#[inline(always)]
fn quoted<'a>(text: &'a str, layout: Layout<'_>, at: usize) -> Option<Parts<'a>> {
    let Layout::Mapped(stops) = layout else { return None };
    // The remainder changes nothing, but shows the compiler that no sum below can overflow.
    let from = (at + 1) % WINDOW;
    let first = stops.bits_from(from);
    let second = first & first.wrapping_sub(1);
    if second == 0 {
        return None;
    }
    let name = from + first.trailing_zeros() as usize..from + second.trailing_zeros() as usize;
    let start = name.end + "=\"".len();
    let end = start + stops.distance_to_next(start);
    let quote @ (b'"' | b'\'') = *text.as_bytes().get(end)? else { return None };
    // No name is empty, but the test spares the later ones that would have to allow for that.
    if name.is_empty()
        || text.as_bytes()[name.end] != b'='
        || text.as_bytes()[name.end + 1] != quote
    {
        return None;
    }
    Some(Parts {
        name: substring(text, name.clone()),
        spelling: name,
        value: start..end,
        needs_decoding: false,
        end: end + 1,
    })
}

/// The attribute after `at`, of whatever kind.
///
/// Each way out of [`quoted`] leads straight to this call, and that it is cold is how the compiler
/// learns to give its registers to the common case.
#[cold]
fn any<'a>(text: &'a str, layout: Layout<'a>, at: usize) -> Option<Parts<'a>> {
    let (stops, names, names_start) = match layout {
        Layout::Mapped(stops) => (stops, text, 0),
        Layout::Lowered(lowered) => (lowered.stops, lowered.tag, lowered.start),
        Layout::Listed(table) => {
            let row = table.rows.get(at)?;
            let ([spelling, value], name) = (row.parts(), table.name(row, text));
            return Some(Parts { name, spelling, value, needs_decoding: true, end: at + 1 });
        }
    };
    let bytes = text.as_bytes();
    let stop_from = |at: usize| at + stops.distance_to_next(at);
    let start = stop_from(at + 1);
    if matches!(bytes.get(start)?, b'/' | b'>') {
        return None;
    }
    let spelling = start..stop_from(start + 1);
    let (start, quotes) = match bytes.get(spelling.end..)? {
        [b'=', b'"' | b'\'', ..] => (spelling.end + 2, 1),
        [b'=', next, ..] if *next != b'>' => (spelling.end + 1, 0),
        _ => (spelling.end, 0),
    };
    let (mut end, mut needs_decoding) = (stop_from(start), false);
    while matches!((bytes.get(end)?, quotes), (b'&' | 0, _) | (b'\r', 1)) {
        (end, needs_decoding) = (stop_from(end + 1), true);
    }
    let lowered = substring(names, spelling.start - names_start..spelling.end - names_start);
    let name = if matches!(layout, Layout::Lowered(_)) {
        syntax::borrowed_if_same(lowered, substring(text, spelling.clone()))
    } else {
        lowered
    };
    Some(Parts { name, spelling, value: start..end, needs_decoding, end: end + quotes })
}

/// Whether an attribute from `at` to `end` has this `name`.
#[cold]
fn is_repeat(text: &str, layout: Layout<'_>, mut at: usize, end: usize, name: &str) -> bool {
    // A table has no repeats.
    while !matches!(layout, Layout::Listed(_))
        && at < end
        && let Some(other) = quoted(text, layout, at).or_else(|| any(text, layout, at))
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
            let (before, attribute) = (self.at, self.next_written()?);
            let name = attribute.name;
            let bit = 1u64.rotate_left(u32::from(*name.as_bytes().last()?) + 5 * name.len() as u32);
            if self.seen & bit == 0
                || !is_repeat(self.window.raw, self.layout, self.first, before, name)
            {
                self.seen |= bit;
                return Some(attribute);
            }
        }
    }

    /// Unless the tag has a table, this cuts the attributes that are left in order to count them.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = match self.layout {
            Layout::Listed(table) => table.rows.len() - self.at,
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
