//! A stretch of a stream, addressed by positions in all of it.

use std::ops::Range;

/// The bytes of a stream that are still wanted. They are added at the end and forgotten at the start.
#[derive(Debug, Default)]
pub(super) struct SlidingBuffer {
    bytes: Vec<u8>,
    /// The position of the first of `bytes`.
    start: u64,
}

impl SlidingBuffer {
    pub(super) fn new(start: u64, bytes: Vec<u8>) -> Self {
        Self { bytes, start }
    }

    pub(super) fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }

    /// The bytes in `range`, as far as they have come.
    pub(super) fn get(&self, range: Range<u64>) -> &[u8] {
        debug_assert!(range.start >= self.start, "forgotten too early");
        self.bytes.get(self.index(range.start)..self.index(range.end)).unwrap_or_default()
    }

    /// The bytes that have come from `position` on.
    pub(super) fn after(&self, position: u64) -> &[u8] {
        self.get(position..u64::MAX)
    }

    /// The bytes to append to, with room for `more`. They grow by a quarter, since a codec fills all
    /// the room that it finds.
    pub(super) fn reserve(&mut self, more: usize) -> &mut Vec<u8> {
        if self.bytes.capacity() - self.bytes.len() < more {
            self.bytes.reserve_exact((2 * more).max(self.bytes.len() / 4));
        }
        &mut self.bytes
    }

    /// Lets go of the bytes before `position`, once they are as many as would have to move.
    pub(super) fn discard_before(&mut self, position: u64) {
        let discarded = self.index(position);
        if discarded >= self.bytes.len() - discarded {
            self.bytes.drain(..discarded);
            self.start += discarded as u64;
        }
    }

    fn index(&self, position: u64) -> usize {
        (position.clamp(self.start, self.end()) - self.start) as usize
    }
}

/// What a search has found in the part of a stream that has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SearchResult {
    At(usize),
    /// Nothing starts before this index. The search goes on from there when more has come.
    NotBefore(usize),
}
