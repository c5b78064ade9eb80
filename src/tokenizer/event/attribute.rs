//! Attributes, whose values are decoded only when they are read.

use std::{borrow::Cow, fmt, ops::Range};

use super::SourceSlice;
use crate::html::{dialect::Dialect, reference};

/// One attribute of a [`StartTag`](super::StartTag).
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    /// A slice of input that contains the attribute.
    pub(super) window: SourceSlice<'a>,
    pub(super) name: &'a str,
    /// The name as it was written.
    pub(super) raw_name: &'a str,
    /// The raw value. For an attribute without a value, this is the empty slice after the name.
    pub(super) value: &'a str,
    /// Whether the value may contain a `&`, a CR or a NUL.
    pub(super) needs_decoding: bool,
    pub(super) dialect: Dialect,
}

impl<'a> Attribute<'a> {
    /// The name, with ASCII letters in lower case. This applies in SVG too, as in `viewbox`.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The value, with references decoded, line ends as LF and NUL as U+FFFD. It is empty if the
    /// attribute has no value.
    ///
    /// The result is borrowed unless decoding changes it. In that case each call decodes the value
    /// again.
    #[inline(always)]
    pub fn value(&self) -> Cow<'a, str> {
        decoded(self.value, self.needs_decoding, self.dialect)
    }

    /// The value as it was written, without its quotes.
    #[inline]
    pub fn raw_value(&self) -> &'a str {
        self.value
    }

    /// Its [byte range](crate::Event::span) in the decoded page, from the name to the closing
    /// quote.
    pub fn span(&self) -> Range<u64> {
        let [name, value] = self.ranges();
        let is_quoted = self.window.raw[name.end..value.start].ends_with(['"', '\'']);
        self.window.slice(name.start..value.end + usize::from(is_quoted)).span()
    }

    /// The [span](crate::Event::span) of the [raw value](Self::raw_value).
    pub fn value_span(&self) -> Range<u64> {
        let [_, value] = self.ranges();
        self.window.slice(value).span()
    }

    /// Returns the ranges of the name and the value relative to the tag's `<`, which is at `start`
    /// in the window.
    pub(crate) fn ranges_in_tag(&self, start: usize) -> [Range<usize>; 2] {
        self.ranges().map(|part| part.start - start..part.end - start)
    }

    /// Returns the ranges of the name and the value in the window.
    #[inline(always)]
    fn ranges(&self) -> [Range<usize>; 2] {
        [self.raw_name, self.value].map(|part| {
            let start = part.as_ptr().addr() - self.window.raw.as_ptr().addr();
            start..start + part.len()
        })
    }
}

#[inline(always)]
pub(super) fn decoded(raw: &str, needs_decoding: bool, dialect: Dialect) -> Cow<'_, str> {
    if needs_decoding && let Some(decoded) = reference::decode_value(raw, dialect) {
        return Cow::Owned(decoded);
    }
    Cow::Borrowed(raw)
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

/// The range of an attribute's value in its window, and whether the value needs decoding, packed
/// into one word. Unlike an [`Attribute`], it fits in a register. The size limit keeps each offset
/// below 2 GiB.
#[cfg(any(feature = "select", feature = "url"))]
#[derive(Clone, Copy, Debug)]
pub(crate) struct ValueRange(std::num::NonZeroU64);

#[cfg(any(feature = "select", feature = "url"))]
impl ValueRange {
    #[inline]
    pub(super) fn new(value: Range<usize>, needs_decoding: bool) -> Self {
        let word =
            (value.start as u64) << 33 | (value.end as u64) << 2 | u64::from(needs_decoding) << 1;
        Self(std::num::NonZeroU64::MIN | word)
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        (self.0.get() >> 33) as usize..(self.0.get() >> 2) as usize & 0x7FFF_FFFF
    }

    #[inline]
    pub(crate) fn needs_decoding(self) -> bool {
        self.0.get() & 2 != 0
    }
}
