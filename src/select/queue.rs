//! The queue of matches that have not been emitted yet.
//!
//! All matches share one text buffer and one markup buffer, so nested matches need no more memory
//! than the outermost.

use std::{mem, ops::Range};

use super::selector_match::Match;
use crate::{tokenizer::event::StartTag, util::strings::append};

/// Buffers larger than this are freed once their matches have been emitted. This much may be
/// buffered whatever the size limit is.
pub(super) const MAX_IDLE_BYTES: usize = 64 << 10;

/// The queued matches and the buffers that hold their values.
pub(super) struct MatchQueue {
    /// The matches, in document order.
    pub(super) entries: Vec<QueuedMatch>,
    pub(super) text: String,
    pub(super) markup: String,
    /// Attribute values, and the names and attributes of matched elements.
    values: String,
    /// For each matched element, the start of its name in `values`, and then the end of its name
    /// and of each attribute name and value.
    bounds: Vec<usize>,
    /// The [`Match`] that the callback borrows. It is reused for each entry.
    current: Match,
}

/// One match or candidate, as ranges into the queue's buffers.
pub(super) struct QueuedMatch {
    pub(super) output: usize,
    /// The id in the buffered tree of the matched element, or of the element that has the value.
    pub(super) element: u32,
    /// The depth of the reported tree is limited to a few hundred, so 16 bits are enough.
    pub(super) depth: u16,
    pub(super) buffer: BufferKind,
    pub(super) value: Range<usize>,
    /// The range in `bounds` for an element match, or empty for a value.
    pub(super) tag: Range<usize>,
}

/// Which of the queue's buffers holds a value.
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

    /// The memory in use, in bytes.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let buffers = self.text.len() + self.markup.len() + self.values.len();
        buffers + size_of_val(&*self.entries) + size_of_val(&*self.bounds)
    }

    /// Stores an attribute's `value`, and returns its range.
    pub(super) fn push_value(&mut self, value: &str) -> Range<usize> {
        append(&mut self.values, value)
    }

    /// Stores the name and the attributes of `tag`, and returns their range in `bounds`.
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

    /// Returns the value of the entry at the index `at`.
    pub(super) fn value(&self, at: usize) -> &str {
        let entry = &self.entries[at];
        let buffer = match entry.buffer {
            BufferKind::Text => &self.text,
            BufferKind::Markup => &self.markup,
            BufferKind::Values => &self.values,
        };
        &buffer[entry.value.clone()]
    }

    /// Calls `callback` with the entry at the index `at`, as a match of `selector`.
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
        // A match that spans a whole buffer borrows that buffer instead of copying it.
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
