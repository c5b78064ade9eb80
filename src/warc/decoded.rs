//! What the members of a file hand to the reader of records.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::sliding_buffer::SlidingBuffer;

/// The decoded bytes from the start of the file, or from its last break, as far as they are given.
pub(super) struct DecodedData<'a> {
    pub(super) buffer: &'a SlidingBuffer,
    pub(super) end: u64,
    /// Why it ends at `end`, if it does.
    pub(super) end_reason: Option<EndReason>,
    /// `None` for a file that is not compressed.
    pub(super) boundaries: Option<&'a MemberBoundaries>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EndReason {
    EndOfFile,
    Failure(MemberFailure),
}

/// A member that has failed, or junk where a member should start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MemberFailure {
    /// Where that starts in the file.
    pub(super) offset: u64,
    pub(super) cause: &'static str,
    /// The bytes of the run from here on may be wrong.
    pub(super) unverified_from: u64,
    /// Whether the file ended inside the member.
    pub(super) is_truncated: bool,
}

impl<'a> DecodedData<'a> {
    pub(super) fn after(&self, position: u64) -> &'a [u8] {
        self.buffer.get(position..self.end)
    }

    pub(super) fn is_ended(&self) -> bool {
        self.end_reason.is_some()
    }

    /// The break that spoils something that ends at `end`.
    pub(super) fn failure_before(&self, end: u64) -> Option<MemberFailure> {
        match self.end_reason {
            Some(EndReason::Failure(failure)) if end > failure.unverified_from => Some(failure),
            _ => None,
        }
    }

    /// Where in the file the byte at `position` is, or the member that it is in.
    pub(super) fn offset(&self, position: u64) -> u64 {
        self.boundaries.map_or(position, |boundaries| boundaries.offset(position))
    }

    /// Whether a member starts, or a sound one ends, at one of these positions.
    pub(super) fn has_boundary(&self, positions: RangeInclusive<u64>) -> bool {
        self.boundaries.is_some_and(|boundaries| boundaries.has(positions))
    }
}

/// Where members start and end among the decoded bytes.
#[derive(Debug, Default)]
pub(super) struct MemberBoundaries {
    /// The position of each member's first byte, and the member's offset in the file.
    starts: VecDeque<(u64, u64)>,
    last_end: Option<u64>,
}

impl MemberBoundaries {
    /// Past this many within one record, a member counts as a part of the one before it.
    const MAX_STARTS: usize = 1 << 18;

    pub(super) fn start(&mut self, position: u64, offset: u64) {
        if self.starts.back().is_some_and(|empty| empty.0 == position) {
            self.starts.pop_back();
        }
        if self.starts.len() < Self::MAX_STARTS {
            self.starts.push_back((position, offset));
        }
    }

    pub(super) fn end(&mut self, position: u64) {
        self.last_end = Some(position);
    }

    pub(super) fn discard_before(&mut self, position: u64) {
        self.starts.drain(..self.count_up_to(position).saturating_sub(1));
    }

    fn offset(&self, position: u64) -> u64 {
        self.last_up_to(position).map_or(0, |start| start.1)
    }

    fn has(&self, positions: RangeInclusive<u64>) -> bool {
        let start = self.last_up_to(*positions.end()).map(|start| start.0);
        [start, self.last_end].into_iter().flatten().any(|boundary| positions.contains(&boundary))
    }

    fn last_up_to(&self, position: u64) -> Option<(u64, u64)> {
        self.starts.get(self.count_up_to(position).checked_sub(1)?).copied()
    }

    fn count_up_to(&self, position: u64) -> usize {
        self.starts.partition_point(|start| start.0 <= position)
    }
}
