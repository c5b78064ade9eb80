//! The matches that wait to be given out.
//!
//! They share one copy of the text and one of the markup, so nested matches cost no more memory
//! than the outermost.

use std::{mem, ops::Range};

use super::selector_match::Match;
use crate::tokenizer::event::StartTag;

/// Buffers that grew past this many bytes are given back once their matches are out.
pub(super) const MAX_IDLE_BYTES: usize = 64 << 10;

pub(super) struct MatchQueue {
    /// In the order in which they began.
    pub(super) entries: Vec<QueuedMatch>,
    pub(super) text: String,
    pub(super) markup: String,
    /// The values of attributes, and the names and attributes of elements.
    values: String,
    /// For each element, where its name starts in `values`, and then where each part ends.
    bounds: Vec<usize>,
    /// Lent to the caller for each match in turn.
    current: Match,
}

pub(super) struct QueuedMatch {
    pub(super) output: usize,
    /// The element that it is, or has its value from, by its number among those that are held.
    pub(super) element: u32,
    /// No element lies deeper than a few hundred.
    pub(super) depth: u16,
    pub(super) buffer: BufferKind,
    pub(super) value: Range<usize>,
    /// Its part of the bounds, if it is an element.
    pub(super) tag: Range<usize>,
}

/// The buffer that a value lies in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BufferKind {
    Text,
    Markup,
    Values,
}

impl MatchQueue {
    pub(super) fn new() -> Self {
        let (entries, text, markup, values, bounds) = Default::default();
        Self { entries, text, markup, values, bounds, current: Match::new() }
    }

    /// The memory that it holds.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let buffers = self.text.len() + self.markup.len() + self.values.len();
        buffers + size_of_val(&*self.entries) + size_of_val(&*self.bounds)
    }

    /// Keeps an attribute's `value`, and gives its place.
    pub(super) fn push_value(&mut self, value: &str) -> Range<usize> {
        self.values.push_str(value);
        self.values.len() - value.len()..self.values.len()
    }

    /// Keeps the name and the attributes of `tag`, and gives the place of their bounds.
    pub(super) fn push_tag(&mut self, tag: &StartTag<'_>) -> Range<usize> {
        let first = self.bounds.len();
        self.bounds.push(self.values.len());
        let mut keep = |part: &str| {
            self.values.push_str(part);
            self.bounds.push(self.values.len());
        };
        keep(tag.name());
        for attribute in tag.attributes() {
            keep(attribute.name());
            keep(&attribute.value());
        }
        first..self.bounds.len()
    }

    /// The value of the entry at this place.
    pub(super) fn value(&self, at: usize) -> &str {
        let entry = &self.entries[at];
        let buffer = match entry.buffer {
            BufferKind::Text => &self.text,
            BufferKind::Markup => &self.markup,
            BufferKind::Values => &self.values,
        };
        &buffer[entry.value.clone()]
    }

    /// Calls `take` with the entry at this place, as a match of `selector`.
    #[inline]
    pub(super) fn with_match<R>(
        &mut self,
        at: usize,
        selector: usize,
        callback: impl FnOnce(&Match) -> R,
    ) -> R {
        let (entry, found) = (&self.entries[at], &mut self.current);
        found.reset(selector, entry.depth.into(), entry.buffer == BufferKind::Markup);
        if let [start, ref ends @ .., last] = self.bounds[entry.tag.clone()] {
            let ends = ends.iter().chain([&last]).map(|end| end - start);
            found.set_tag(&self.values[start..last], ends);
        }
        let buffer = match entry.buffer {
            BufferKind::Text => &mut self.text,
            BufferKind::Markup => &mut self.markup,
            BufferKind::Values => &mut self.values,
        };
        if entry.value.len() < buffer.len() {
            found.text.push_str(&buffer[entry.value.clone()]);
            return callback(found);
        }
        // A match that has all of a buffer can borrow it with no copy.
        mem::swap(buffer, &mut found.text);
        let reply = callback(found);
        mem::swap(buffer, &mut found.text);
        reply
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        if self.bytes() > MAX_IDLE_BYTES {
            *self = Self::new();
        }
        self.entries.clear();
        self.text.clear();
        self.markup.clear();
        self.values.clear();
        self.bounds.clear();
    }
}
