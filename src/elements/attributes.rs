//! Parses a start tag's attributes once for all the jobs that read them.

#![cfg_attr(not(feature = "page"), allow(dead_code, reason = "plain text has only one job"))]

use std::borrow::Cow;

use crate::{
    html::attribute::AttributeName,
    tokenizer::event::{StartTag, ValueRange},
    util::strings::strip_prefix_ignore_case,
};

const _: () = assert!(AttributeName::COUNT <= u32::BITS as usize, "each name needs a bit");

/// The attributes of the current start tag, which are parsed when a job first asks for them.
#[derive(Debug, Default)]
pub(crate) struct AttributeCache {
    known: KnownAttributes,
    is_filled: bool,
}

impl AttributeCache {
    /// Must be called before each start tag.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.is_filled = false;
    }

    /// Returns the attributes of `tag`, which must be the current start tag.
    #[inline(always)]
    pub(crate) fn get(&mut self, tag: &StartTag<'_>) -> &KnownAttributes {
        if !std::mem::replace(&mut self.is_filled, true) {
            self.known.read(tag);
        }
        &self.known
    }
}

/// Those attributes of one tag that have an [`AttributeName`].
#[derive(Debug, Default)]
pub(crate) struct KnownAttributes {
    list: Vec<(AttributeName, ValueRange)>,
    /// One bit for each name that the tag has, including `Other`.
    names: u32,
}

impl KnownAttributes {
    #[inline(never)]
    fn read(&mut self, tag: &StartTag<'_>) {
        let mut names = 0;
        self.list.clear();
        tag.scan_attribute_names(|name, value| {
            names |= bits(&[name]);
            if name != AttributeName::Other {
                self.list.push((name, value));
            }
        });
        self.names = names;
    }

    /// Whether the tag has no attributes apart from any of `names`.
    #[inline(always)]
    pub(crate) fn has_only(&self, names: &[AttributeName]) -> bool {
        self.names & !bits(names) == 0
    }

    /// Returns the first value of the attribute `name`.
    #[inline(always)]
    pub(crate) fn get(&self, name: AttributeName) -> Option<ValueRange> {
        self.list.iter().find(|attribute| attribute.0 == name).map(|attribute| attribute.1)
    }

    /// Returns the decoded first value of the attribute `name`. These must be the attributes of
    /// `tag`.
    pub(crate) fn value<'a>(
        &self,
        name: AttributeName,
        tag: &StartTag<'a>,
    ) -> Option<Cow<'a, str>> {
        self.get(name).map(|value| tag.value(value))
    }

    /// Iterates over the attributes in the order written, including duplicates.
    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (AttributeName, ValueRange)> {
        self.list.iter().copied()
    }

    /// Whether the `type` is that of a script with JSON-LD.
    pub(crate) fn is_json_ld(&self, tag: &StartTag<'_>) -> bool {
        let Some(kind) = self.value(AttributeName::Type, tag) else { return false };
        mime_parameters(&kind, "application/ld+json").is_some()
    }

    /// Whether the `rel` has the word `canonical`.
    pub(crate) fn is_canonical(&self, tag: &StartTag<'_>) -> bool {
        let rel = self.value(AttributeName::Rel, tag).unwrap_or_default();
        rel.split_ascii_whitespace().any(|kind| kind.eq_ignore_ascii_case("canonical"))
    }
}

/// Returns the parameters of the MIME type `value`, which may be empty, if it has this `essence`.
pub(crate) fn mime_parameters<'a>(value: &'a str, essence: &str) -> Option<&'a str> {
    strip_prefix_ignore_case(value.trim_ascii(), essence)
        .filter(|rest| rest.is_empty() || rest.trim_ascii_start().starts_with(';'))
}

#[inline(always)]
fn bits(names: &[AttributeName]) -> u32 {
    names.iter().fold(0, |bits, &name| bits | 1 << name as u32)
}
