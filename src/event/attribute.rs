//! Attributes, which are sliced and decoded only when they are read.

use std::{borrow::Cow, fmt, iter::FusedIterator, ops::Range, slice};

use super::Source;
use crate::{dialect::Dialect, reference, syntax};

/// Where an attribute lies, in bytes from its tag's `<`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub(crate) name_start: u32,
    pub(crate) name_end: u32,
    pub(crate) value_start: u32,
    pub(crate) value_end: u32,
    /// Where the name starts among the tag's renamed names, if `is_renamed`.
    pub(crate) renamed_at: u32,
    pub(crate) is_renamed: bool,
    pub(crate) is_quoted: bool,
    /// Whether the value has a `&`, a CR or a NUL.
    pub(crate) needs_decoding: bool,
}

impl Slot {
    /// The offsets fit, since the size limit is below 4 GiB.
    #[inline]
    pub(crate) fn new(name: Range<usize>, value: Range<usize>) -> Self {
        Self {
            name_start: name.start as u32,
            name_end: name.end as u32,
            value_start: value.start as u32,
            value_end: value.end as u32,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn name<'a>(&self, tag: &'a str, renamed: &'a str) -> &'a str {
        if self.is_renamed {
            return first_word(&renamed[self.renamed_at as usize..]);
        }
        &tag[self.name_start as usize..self.name_end as usize]
    }

    #[inline]
    fn value(&self) -> Range<usize> {
        self.value_start as usize..self.value_end as usize
    }
}

#[cold]
fn first_word(names: &str) -> &str {
    &names[..syntax::run_length(names.as_bytes(), |byte| byte != b' ')]
}

/// One attribute of a [`StartTag`](super::StartTag).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Attribute<'a> {
    tag: Source<'a>,
    renamed: &'a str,
    slot: &'a Slot,
    dialect: Dialect,
}

impl<'a> Attribute<'a> {
    /// The name, with ASCII letters in lower case. That holds in SVG too: `viewbox`.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.slot.name(self.tag.raw, self.renamed)
    }

    /// The value, with references decoded, line ends as LF and NUL as U+FFFD; empty if it has none.
    ///
    /// It is borrowed unless one of those changes it, in which case each call decodes it anew.
    #[inline]
    pub fn value(&self) -> Cow<'a, str> {
        if self.slot.needs_decoding {
            return decode(self.raw_value(), self.dialect);
        }
        Cow::Borrowed(self.raw_value())
    }

    /// The value as it was written, without its quotes.
    #[inline]
    pub fn raw_value(&self) -> &'a str {
        &self.tag.raw[self.slot.value()]
    }

    /// Its [span](crate::Event::span), from the name to the closing quote.
    pub fn span(&self) -> Range<u64> {
        let end = u64::from(self.slot.value_end) + u64::from(self.slot.is_quoted);
        self.tag.start + u64::from(self.slot.name_start)..self.tag.start + end
    }

    /// The [span](crate::Event::span) of the [raw value](Self::raw_value).
    pub fn value_span(&self) -> Range<u64> {
        self.tag.slice(self.slot.value()).span()
    }

    /// Where the name and the value were written, in bytes from the tag's `<`.
    pub(crate) fn parts(&self) -> [Range<usize>; 2] {
        [self.slot.name_start as usize..self.slot.name_end as usize, self.slot.value()]
    }
}

fn decode(raw: &str, dialect: Dialect) -> Cow<'_, str> {
    match syntax::normalized(raw) {
        Cow::Borrowed(raw) => reference::decode(raw, dialect, true),
        Cow::Owned(raw) => Cow::Owned(reference::decode(&raw, dialect, true).into_owned()),
    }
}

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
    tag: Source<'a>,
    renamed: &'a str,
    slots: slice::Iter<'a, Slot>,
    dialect: Dialect,
}

impl<'a> Attributes<'a> {
    #[inline]
    pub(super) fn new(
        tag: Source<'a>,
        slots: &'a [Slot],
        renamed: &'a str,
        dialect: Dialect,
    ) -> Self {
        Self { tag, renamed, slots: slots.iter(), dialect }
    }
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline]
    fn next(&mut self) -> Option<Attribute<'a>> {
        let Self { tag, renamed, dialect, .. } = *self;
        self.slots.next().map(|slot| Attribute { tag, renamed, slot, dialect })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.slots.size_hint()
    }
}

impl ExactSizeIterator for Attributes<'_> {}

impl FusedIterator for Attributes<'_> {}

impl fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
