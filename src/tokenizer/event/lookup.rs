//! Looks up several attributes of a tag in one pass, for selectors and links.

#![cfg_attr(
    not(feature = "page"),
    allow(dead_code, reason = "some items are used by only one feature")
)]

use std::{borrow::Cow, ops::Range};

use super::{StartTag, ValueRange, attribute::decoded};
#[cfg(feature = "select")]
use crate::html::attribute::AttributeName;

impl<'a> StartTag<'a> {
    /// Calls `callback` with each attribute, including duplicates, until it returns `true`.
    #[inline(always)]
    pub(crate) fn scan_attributes(&self, mut callback: impl FnMut(&[u8], ValueRange) -> bool) {
        let mut attributes = self.attributes();
        while let Some((name, _, range)) = attributes.next_range() {
            if callback(name, range) {
                return;
            }
        }
    }

    /// Like [`scan_attributes`](Self::scan_attributes), but looks up each name and never stops
    /// early.
    #[cfg(feature = "select")]
    #[inline(always)]
    pub(crate) fn scan_attribute_names(&self, mut callback: impl FnMut(AttributeName, ValueRange)) {
        let mut attributes = self.attributes();
        while let Some((name, key, range)) = attributes.next_range() {
            callback(AttributeName::of(name, key), range);
        }
    }

    /// Finds the first attribute with each of `names`, in one pass. The names must be in lower
    /// case.
    #[inline(always)]
    pub(crate) fn find_attributes<const N: usize>(
        &self,
        names: [&str; N],
    ) -> [Option<ValueRange>; N] {
        let mut found = [None; N];
        self.scan_attributes(
            #[inline(always)]
            |name, range| {
                for (wanted, found) in names.iter().zip(&mut found) {
                    if name == wanted.as_bytes() {
                        found.get_or_insert(range);
                    }
                }
                N == 1 && found[0].is_some()
            },
        );
        found
    }

    /// Returns the decoded value at `range`, which must come from this tag.
    #[inline(always)]
    pub(crate) fn value(&self, range: ValueRange) -> Cow<'a, str> {
        decoded(self.window.slice(range.range()).raw, range.needs_decoding(), self.info.dialect())
    }

    /// Returns the window's bytes from the start of the raw value at `range`. They extend past the
    /// value, so that SIMD code can read whole blocks.
    #[inline(always)]
    pub(crate) fn input_from(&self, range: ValueRange) -> &'a [u8] {
        &self.window.raw.as_bytes()[range.range().start..]
    }

    #[inline(always)]
    pub(crate) fn value_span(&self, range: ValueRange) -> Range<u64> {
        self.window.start + range.range().start as u64..self.window.start + range.range().end as u64
    }
}
