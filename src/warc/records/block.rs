//! Reads the block (the content) of a record, and verifies its declared length.
//!
//! The length is not trusted. The block is searched for the start of another record as it arrives,
//! so that reading can resume there if the length turns out to be wrong.

use std::{borrow::Cow, ops::Range};

use super::{
    header::{self, ParsedHeader, RecordHeader},
    start::{self, ArchiveFormat},
};
use crate::{
    util::strings::run_length,
    warc::{
        decoded::DecodedData,
        fields::{MAX_HEADER_SIZE, is_line_end},
    },
};

/// How many overlapping overruns are confirmed by parsing the records that they cover.
const MAX_NESTED_OVERRUNS: u32 = 4;
/// This many bytes of line ends after a block confirm its end, whatever follows them.
const MAX_BLANK_BYTES: usize = 64;
/// A length is corrected if the record's member ends within this many bytes of the block's declared
/// end. It covers a few missing bytes and the trailer.
const MAX_MEMBER_TAIL: u64 = 32;
/// How much of an oversized block is kept: its HTTP headers, and enough of the body to sniff its
/// type.
const OVERSIZED_PREFIX_LENGTH: u64 = MAX_HEADER_SIZE as u64 + 2048;

/// A record whose block is being read. `range` is the declared position of the block.
#[derive(Debug)]
pub(in crate::warc) struct RecordBlock {
    pub(in crate::warc) header: Box<RecordHeader>,
    pub(super) range: Range<u64>,
    /// Whether the record starts a member.
    starts_member: bool,
    /// The maximum size of a block that is kept whole.
    max_size: u64,
    /// Whether the declared length is more than `max_size`.
    is_oversized: bool,
    /// A copy of the first bytes of an oversized block. It is made only once the search has passed
    /// them, so that a series of short records with huge lengths causes no copying.
    prefix: Option<Vec<u8>>,
    /// The position that the search for the next record has reached. If `is_found`, a record starts
    /// there.
    searched: u64,
    is_found: bool,
}

/// The result of checking a block's declared length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LengthCheck {
    Valid,
    Wrong,
    /// The length is too long, and covers a series of whole records.
    Overrun,
    /// The data ended inside the block.
    Incomplete,
}

/// The latest series of [overruns](LengthCheck::Overrun) that overlap.
///
/// Finding an overrun parses every record that it covers, so nested ones would take quadratic time.
/// After [`MAX_NESTED_OVERRUNS`], any block among them in which a record starts counts as another.
#[derive(Debug, Default)]
pub(super) struct Overruns {
    /// The furthest declared end of their blocks.
    end: u64,
    count: u32,
}

impl Overruns {
    pub(super) fn add(&mut self, block: &Range<u64>) {
        self.count = if self.covers(block.start) { self.count.saturating_add(1) } else { 1 };
        self.end = self.end.max(block.end);
    }

    pub(super) fn covers(&self, position: u64) -> bool {
        position < self.end
    }

    fn is_exhausted_at(&self, position: u64) -> bool {
        self.covers(position) && self.count >= MAX_NESTED_OVERRUNS
    }
}

impl RecordBlock {
    pub(super) fn new(
        header: Box<RecordHeader>,
        range: Range<u64>,
        starts_member: bool,
        max_size: usize,
    ) -> Self {
        let max_size = (max_size as u64).saturating_add(OVERSIZED_PREFIX_LENGTH);
        Self {
            header,
            searched: range.start,
            is_oversized: range.end - range.start > max_size,
            range,
            starts_member,
            max_size,
            prefix: None,
            is_found: false,
        }
    }

    /// Returns the first position that must stay buffered.
    pub(super) fn needed_from(&self) -> u64 {
        if self.prefix.is_some() { self.recovery_position() } else { self.range.start }
    }

    /// Returns the position at which to search for the next record if the length is wrong.
    pub(super) fn recovery_position(&self) -> u64 {
        self.searched.min(self.range.end)
    }

    /// Returns the position at which the search continues, or `None` if it has found a record.
    pub(super) fn search_position(&self) -> Option<u64> {
        (!self.is_found).then_some(self.searched)
    }

    /// Returns the block's bytes, and whether they are complete.
    pub(in crate::warc) fn bytes<'a>(&mut self, data: &DecodedData<'a>) -> (Cow<'a, [u8]>, bool) {
        match self.prefix.take() {
            Some(first) => (first.into(), false),
            None if self.is_oversized => (self.buffered_prefix(data).into(), false),
            None => (data.buffer.get(self.range.clone()).into(), true),
        }
    }

    fn buffered_prefix<'a>(&self, data: &DecodedData<'a>) -> &'a [u8] {
        data.buffer.get(self.range.start..self.range.start + OVERSIZED_PREFIX_LENGTH)
    }

    /// Checks the declared length. Returns `None` if more data is needed.
    pub(super) fn check_length(
        &mut self,
        data: &DecodedData<'_>,
        overruns: &Overruns,
    ) -> Option<LengthCheck> {
        let Range { start, end } = self.range;
        if !self.is_found {
            let found =
                start::find(Some(self.header.format), data.after(self.searched), data.is_ended());
            self.searched += found.index() as u64;
            self.is_found = found.is_found();
        }
        if self.is_oversized
            && self.prefix.is_none()
            && self.searched - start >= OVERSIZED_PREFIX_LENGTH
        {
            self.prefix = Some(self.buffered_prefix(data).into());
        }
        let inner = Some(self.searched).filter(|&inner| self.is_found && inner < end);
        let is_next_member = |inner| self.starts_member && data.has_boundary(inner..=inner);
        if inner.is_some_and(|inner| is_next_member(inner) || end - inner > self.max_size) {
            return Some(LengthCheck::Wrong);
        }
        if data.end < end {
            return data.is_ended().then_some(LengthCheck::Incomplete);
        }
        if !self.is_found && self.searched < end {
            return None;
        }
        if self.starts_member && inner.is_none() {
            match data.first_boundary(end..=end + MAX_MEMBER_TAIL) {
                Some(member_end) if self.fit_to_member(data.buffer.get(end..member_end)) => {
                    return Some(LengthCheck::Valid);
                }
                None if data.end <= end + MAX_MEMBER_TAIL && !data.is_ended() => return None,
                _ => {}
            }
        }
        if !self.has_valid_end(data, inner.is_some())? {
            return Some(LengthCheck::Wrong);
        }
        let is_overrun = inner.is_some_and(|inner| {
            overruns.is_exhausted_at(start) || self.spans_other_records(inner, data)
        });
        Some(if is_overrun { LengthCheck::Overrun } else { LengthCheck::Valid })
    }

    /// Extends the block over the `tail` of its member, except for the trailer. Some writers
    /// declare a length that is a few bytes short, and the member's checksum shows that nothing is
    /// corrupt. Returns `false` if the tail is not the end of this record.
    fn fit_to_member(&mut self, tail: &[u8]) -> bool {
        let line_ends = tail.iter().rev().take_while(|&&byte| is_line_end(byte)).count();
        let next_record = start::find(Some(self.header.format), tail, true);
        // WARC's whole trailer confirms the declared length, so what follows it is junk.
        let has_junk = self.header.format == ArchiveFormat::Warc
            && tail.starts_with(self.header.trailer)
            && line_ends < tail.len();
        if line_ends == 0 || has_junk || next_record.is_found() {
            return false;
        }
        let surplus = tail.len() - line_ends.min(self.header.trailer.len());
        if line_ends == tail.len() {
            self.header.surplus_line_ends = surplus;
        } else {
            self.range.end += surplus as u64;
        }
        true
    }

    /// Whether another record starts directly after the block.
    pub(super) fn is_followed_by_record(&self, data: &DecodedData<'_>) -> bool {
        let next = data.after(self.range.end + self.blank_after(data) as u64);
        start::starts_record(self.header.format, next) == Some(true)
    }

    /// Whether the bytes after the block confirm its length. Writers differ in which line ends they
    /// put there, and in whether the length includes them. `has_inner` says that a record seems to
    /// start inside the block.
    fn has_valid_end(&self, data: &DecodedData<'_>, has_inner: bool) -> Option<bool> {
        let (end, after, blank) =
            (self.range.end, data.after(self.range.end), self.blank_after(data));
        let ends_member = data.has_boundary(end..=end + blank as u64);
        // ARC's trailer is a single LF, which is weak evidence if the record should end with its
        // member.
        let is_trailer_reliable = self.header.format == ArchiveFormat::Warc || !self.starts_member;
        let has_trailer = is_trailer_reliable && after.starts_with(self.header.trailer);
        if !has_inner && (has_trailer || ends_member || blank == MAX_BLANK_BYTES) {
            return Some(true);
        }
        // Bytes from a failed member after the block are not evidence against it.
        let trusted = data
            .failure_before(u64::MAX)
            .map(|failure| failure.unverified_from)
            .filter(|&it| !has_inner && end <= it);
        let next = data.buffer.get(end + blank as u64..trusted.unwrap_or(data.end));
        let at_the_end = data.is_ended().then_some(!has_inner || next.is_empty());
        Some(start::starts_record(self.header.format, next).or(at_the_end)? || ends_member)
    }

    /// Whether consecutive records start at `inner`, and the last of them ends where this block
    /// claims to. The declared length is then too long, and reached a record's end by chance. If
    /// the block really contained a whole archive, there would be two trailers.
    fn spans_other_records(&self, inner: u64, data: &DecodedData<'_>) -> bool {
        let mut rest = data.buffer.get(inner..self.range.end + self.blank_after(data) as u64);
        while let ParsedHeader::Header(header, Ok(length)) = header::parse(rest, true)
            && let Some(after) =
                usize::try_from(length).ok().and_then(|it| rest[header.size..].get(it..))
        {
            rest = &after[run_length(after, is_line_end)..];
            if rest.is_empty() {
                return after.len() < header.trailer.len() + self.header.trailer.len();
            }
        }
        false
    }

    fn blank_after(&self, data: &DecodedData<'_>) -> usize {
        let after = data.after(self.range.end);
        run_length(after.get(..MAX_BLANK_BYTES).unwrap_or(after), is_line_end)
    }
}
