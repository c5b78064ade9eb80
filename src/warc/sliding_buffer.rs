//! A buffer over part of a stream, addressed by positions in the whole stream.

use std::ops::Range;

/// The bytes of a stream that are still needed. They are appended at the end and discarded from the
/// start.
#[derive(Debug, Default)]
pub(super) struct SlidingBuffer {
    bytes: Vec<u8>,
    /// The stream position of the first byte of `bytes`.
    start: u64,
}

impl SlidingBuffer {
    pub(super) fn new(start: u64, bytes: Vec<u8>) -> Self {
        Self { bytes, start }
    }

    pub(super) fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }

    /// Returns the bytes in `range` that have arrived.
    pub(super) fn get(&self, range: Range<u64>) -> &[u8] {
        debug_assert!(range.start >= self.start, "discarded too early");
        self.bytes.get(self.index(range.start)..self.index(range.end)).unwrap_or_default()
    }

    /// Returns all buffered bytes from `position` onwards.
    pub(super) fn after(&self, position: u64) -> &[u8] {
        self.get(position..u64::MAX)
    }

    /// Returns the underlying `Vec`, with capacity for `more` bytes. It grows by a quarter or by
    /// twice `more`, instead of doubling, because a decompressor fills all the capacity that it is
    /// given.
    pub(super) fn reserve(&mut self, more: usize) -> &mut Vec<u8> {
        self.reserve_with_growth(more, 2 * more)
    }

    /// Like [`reserve`](Self::reserve), for a caller that appends exactly `more` bytes.
    pub(super) fn reserve_exact(&mut self, more: usize) -> &mut Vec<u8> {
        self.reserve_with_growth(more, more)
    }

    fn reserve_with_growth(&mut self, more: usize, min_growth: usize) -> &mut Vec<u8> {
        if self.bytes.capacity() - self.bytes.len() < more {
            self.bytes.reserve_exact(min_growth.max(self.bytes.len() / 4));
        }
        &mut self.bytes
    }

    /// Removes the bytes from `position` onwards.
    pub(super) fn truncate(&mut self, position: u64) {
        self.bytes.truncate(self.index(position));
    }

    /// Discards the bytes before `position`, but only once they are at least as many as the bytes
    /// that would have to move. This keeps the copying linear.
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

/// The result of searching the available part of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SearchResult {
    At(usize),
    /// No match starts before this index. The search resumes there when more input arrives.
    NotBefore(usize),
}

impl SearchResult {
    /// Returns the number of bytes that the search has ruled out.
    pub(super) fn index(self) -> usize {
        let (Self::At(index) | Self::NotBefore(index)) = self;
        index
    }

    pub(super) fn is_found(self) -> bool {
        matches!(self, Self::At(_))
    }
}
