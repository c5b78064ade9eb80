//! The block of a record, and whether its length is right.
//!
//! A length is not trusted. The block is searched for the start of another record as it comes, so
//! that reading can go on there if the length turns out to be wrong.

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
        sliding_buffer::SearchResult,
    },
};

/// So many bytes of line ends after a block end it, whatever follows.
const MAX_BLANK_BYTES: usize = 64;
/// How much of a block that is too large is kept: the head of its response, and enough to sniff.
const OVERSIZED_PREFIX_LENGTH: u64 = MAX_HEADER_SIZE as u64 + 2048;

#[derive(Debug)]
pub(in crate::warc) struct RecordBlock {
    pub(in crate::warc) header: Box<RecordHeader>,
    pub(super) range: Range<u64>,
    /// Whether its record is the first thing in a member.
    starts_member: bool,
    /// The most bytes that are held.
    max_size: u64,
    /// The first bytes of a block that has more.
    prefix: Option<Vec<u8>>,
    /// How far the search for the next record has come, and whether that is where one starts.
    searched: u64,
    is_found: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LengthCheck {
    Valid,
    /// Its length is wrong.
    Wrong,
    /// The run has ended inside it.
    Incomplete,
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
            range,
            starts_member,
            max_size,
            prefix: None,
            is_found: false,
        }
    }

    /// The first position that it still needs.
    pub(super) fn needed_from(&self) -> u64 {
        if self.prefix.is_some() { self.recovery_position() } else { self.range.start }
    }

    /// Where the search for the next record goes on, if its length is wrong.
    pub(super) fn recovery_position(&self) -> u64 {
        self.searched.min(self.range.end)
    }

    /// Where what is still to be searched starts.
    pub(super) fn search_position(&self) -> Option<u64> {
        (!self.is_found).then_some(self.searched)
    }

    /// Its bytes, and whether those are all.
    pub(in crate::warc) fn bytes<'a>(&mut self, data: &DecodedData<'a>) -> (Cow<'a, [u8]>, bool) {
        match self.prefix.take() {
            Some(first) => (first.into(), false),
            None => (data.buffer.get(self.range.clone()).into(), true),
        }
    }

    /// What it is, once enough has come to say.
    pub(super) fn check_length(&mut self, data: &DecodedData<'_>) -> Option<LengthCheck> {
        let Range { start, end } = self.range;
        if self.prefix.is_none()
            && end - start > self.max_size
            && data.end - start >= OVERSIZED_PREFIX_LENGTH
        {
            self.prefix = Some(data.buffer.get(start..start + OVERSIZED_PREFIX_LENGTH).into());
        }
        if !self.is_found {
            let found =
                start::find(Some(self.header.format), data.after(self.searched), data.is_ended());
            let (SearchResult::At(index) | SearchResult::NotBefore(index)) = found;
            self.searched += index as u64;
            self.is_found = found == SearchResult::At(index);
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
        let is_valid = self.has_valid_end(data, inner.is_some())?
            && !inner.is_some_and(|inner| self.spans_other_records(inner, data));
        Some(if is_valid { LengthCheck::Valid } else { LengthCheck::Wrong })
    }

    /// Whether the next record starts just after it.
    pub(super) fn is_followed_by_record(&self, data: &DecodedData<'_>) -> bool {
        let next = data.after(self.range.end + self.blank_after(data) as u64);
        start::starts_record(self.header.format, next) == Some(true)
    }

    /// Whether what follows bears its length out. Writers differ in the line ends that they put there,
    /// and in whether the length counts them.
    fn has_valid_end(&self, data: &DecodedData<'_>, has_inner: bool) -> Option<bool> {
        let (end, after, blank) =
            (self.range.end, data.after(self.range.end), self.blank_after(data));
        let ends_member = data.has_boundary(end..=end + blank as u64);
        // ARC's trailer is one LF, which says little where a member should end.
        let is_trailer_reliable = self.header.format == ArchiveFormat::Warc || !self.starts_member;
        let has_trailer = is_trailer_reliable && after.starts_with(self.header.trailer);
        if !has_inner && (has_trailer || ends_member || blank == MAX_BLANK_BYTES) {
            return Some(true);
        }
        // What a member that has failed puts after it does not count against it.
        let trusted = data
            .failure_before(u64::MAX)
            .map(|failure| failure.unverified_from)
            .filter(|&it| !has_inner && end <= it);
        let next = data.buffer.get(end + blank as u64..trusted.unwrap_or(data.end));
        let at_the_end = data.is_ended().then_some(!has_inner || next.is_empty());
        Some(start::starts_record(self.header.format, next).or(at_the_end)? || ends_member)
    }

    /// Whether records follow each other from `inner` on, and the last one ends where this block seems
    /// to. A length that is too long has then landed there by chance. If the block held a whole archive,
    /// there would be two trailers.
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
