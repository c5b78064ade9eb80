//! The decompressed data that the member reader hands to the record reader.
//!
//! An *offset* counts bytes of the file, and a *position* counts bytes of the decompressed data.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::sliding_buffer::SlidingBuffer;

/// A view of the decompressed bytes that have been released, from the start of the file or the last
/// failure.
pub(super) struct DecodedData<'a> {
    pub(super) buffer: &'a SlidingBuffer,
    pub(super) end: u64,
    /// Why no more data will follow `end`, or `None` if more may come.
    pub(super) end_reason: Option<EndReason>,
    /// `None` for a file that is not compressed.
    pub(super) boundaries: Option<&'a MemberBoundaries>,
}

/// Why the decompressed data ends. After a `Failure`, reading resumes at the next valid member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EndReason {
    EndOfFile,
    Failure(MemberFailure),
}

/// A member that failed to decompress, or junk where a member should start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MemberFailure {
    /// The file offset of the member or the junk.
    pub(super) offset: u64,
    pub(super) cause: &'static str,
    /// The position of the first byte that was still held back for the member's checksum. Bytes
    /// from here on are not trusted.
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

    /// Returns the failure, if it may have corrupted any data before the position `end`.
    pub(super) fn failure_before(&self, end: u64) -> Option<MemberFailure> {
        match self.end_reason {
            Some(EndReason::Failure(failure)) if end > failure.unverified_from => Some(failure),
            _ => None,
        }
    }

    /// Returns the file offset of the member that contains `position`. In an uncompressed file,
    /// returns `position`.
    pub(super) fn offset(&self, position: u64) -> u64 {
        self.boundaries.map_or(position, |boundaries| boundaries.offset(position))
    }

    /// Whether a member starts, or a valid member ends, at one of these positions.
    pub(super) fn has_boundary(&self, positions: RangeInclusive<u64>) -> bool {
        self.first_boundary(positions).is_some()
    }

    /// Returns the first of these positions at which a member starts, or a valid member ends.
    pub(super) fn first_boundary(&self, positions: RangeInclusive<u64>) -> Option<u64> {
        self.boundaries?.first(positions)
    }
}

/// The positions at which members start and end in the decompressed data.
#[derive(Debug, Default)]
pub(super) struct MemberBoundaries {
    /// The position of each member's first byte, and the member's offset in the file.
    starts: VecDeque<(u64, u64)>,
    last_end: Option<u64>,
}

impl MemberBoundaries {
    /// The maximum number of starts kept for one record. Any further member is treated as part of
    /// the previous one.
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

    fn first(&self, positions: RangeInclusive<u64>) -> Option<u64> {
        let index = self.starts.partition_point(|start| start.0 < *positions.start());
        let start = self.starts.get(index).map(|start| start.0);
        [start, self.last_end].into_iter().flatten().filter(|it| positions.contains(it)).min()
    }

    fn last_up_to(&self, position: u64) -> Option<(u64, u64)> {
        self.starts.get(self.count_up_to(position).checked_sub(1)?).copied()
    }

    fn count_up_to(&self, position: u64) -> usize {
        self.starts.partition_point(|start| start.0 <= position)
    }
}
