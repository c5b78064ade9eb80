//! The block of a record, and whether its length is right.
//!
//! A length is not trusted. The block is searched for the start of another record as it comes, so
//! that reading can go on there if the length turns out to be wrong.

use std::{borrow::Cow, ops::Range};

use super::{
    header::{self, Head, Parsed},
    start::{self, Syntax},
};
use crate::{
    util::strings::run_length,
    warc::{
        decoded::Run,
        fields::{LARGEST_HEAD, is_line_end},
        sliding_buffer::Search,
    },
};

/// So many bytes of line ends after a block end it, whatever follows.
const MOST_BLANK: usize = 64;
/// How much of a block that is too large is kept: the head of its response, and enough to sniff.
const KEPT: u64 = LARGEST_HEAD as u64 + 2048;

#[derive(Debug)]
pub(in crate::warc) struct Block {
    pub(in crate::warc) head: Box<Head>,
    pub(super) range: Range<u64>,
    /// Whether its record is the first thing in a member.
    starts_member: bool,
    /// The most bytes that are held.
    most: u64,
    /// The first bytes of a block that has more.
    first: Option<Vec<u8>>,
    /// How far the search for the next record has come, and whether that is where one starts.
    searched: u64,
    is_found: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Sound,
    /// Its length is wrong.
    Wrong,
    /// The run has ended inside it.
    Short,
}

impl Block {
    pub(super) fn new(
        head: Box<Head>,
        range: Range<u64>,
        starts_member: bool,
        max_size: usize,
    ) -> Self {
        let most = (max_size as u64).saturating_add(KEPT);
        Self {
            head,
            searched: range.start,
            range,
            starts_member,
            most,
            first: None,
            is_found: false,
        }
    }

    /// The first position that it still needs.
    pub(super) fn wanted(&self) -> u64 {
        if self.first.is_some() { self.resumption() } else { self.range.start }
    }

    /// Where the search for the next record goes on, if its length is wrong.
    pub(super) fn resumption(&self) -> u64 {
        self.searched.min(self.range.end)
    }

    /// Where what is still to be searched starts.
    pub(super) fn unsearched(&self) -> Option<u64> {
        (!self.is_found).then_some(self.searched)
    }

    /// Its bytes, and whether those are all.
    pub(in crate::warc) fn bytes<'a>(&mut self, run: &Run<'a>) -> (Cow<'a, [u8]>, bool) {
        match self.first.take() {
            Some(first) => (first.into(), false),
            None => (run.tape.get(self.range.clone()).into(), true),
        }
    }

    /// What it is, once enough has come to say.
    pub(super) fn verdict(&mut self, run: &Run<'_>) -> Option<Verdict> {
        let Range { start, end } = self.range;
        if self.first.is_none() && end - start > self.most && run.end - start >= KEPT {
            self.first = Some(run.tape.get(start..start + KEPT).into());
        }
        if !self.is_found {
            let found =
                start::find(Some(self.head.syntax), run.after(self.searched), run.is_over());
            let (Search::At(index) | Search::NotBefore(index)) = found;
            self.searched += index as u64;
            self.is_found = found == Search::At(index);
        }
        let inner = Some(self.searched).filter(|&inner| self.is_found && inner < end);
        let is_next_member = |inner| self.starts_member && run.has_border(inner..=inner);
        if inner.is_some_and(|inner| is_next_member(inner) || end - inner > self.most) {
            return Some(Verdict::Wrong);
        }
        if run.end < end {
            return run.is_over().then_some(Verdict::Short);
        }
        if !self.is_found && self.searched < end {
            return None;
        }
        let is_sound = self.ends_well(run, inner.is_some())?
            && !inner.is_some_and(|inner| self.has_run_over_records(inner, run));
        Some(if is_sound { Verdict::Sound } else { Verdict::Wrong })
    }

    /// Whether the next record starts just after it.
    pub(super) fn is_followed(&self, run: &Run<'_>) -> bool {
        let next = run.after(self.range.end + self.blank_after(run) as u64);
        start::is_here(self.head.syntax, next) == Some(true)
    }

    /// Whether what follows bears its length out. Writers differ in the line ends that they put there,
    /// and in whether the length counts them.
    fn ends_well(&self, run: &Run<'_>, has_inner: bool) -> Option<bool> {
        let (end, after, blank) =
            (self.range.end, run.after(self.range.end), self.blank_after(run));
        let ends_member = run.has_border(end..=end + blank as u64);
        // ARC's trailer is one LF, which says little where a member should end.
        let is_telling = self.head.syntax == Syntax::Warc || !self.starts_member;
        let has_trailer = is_telling && after.starts_with(self.head.trailer);
        if !has_inner && (has_trailer || ends_member || blank == MOST_BLANK) {
            return Some(true);
        }
        // What a member that has failed puts after it does not count against it.
        let trusted =
            run.spoiler(u64::MAX).map(|fault| fault.doubted).filter(|&it| !has_inner && end <= it);
        let next = run.tape.get(end + blank as u64..trusted.unwrap_or(run.end));
        let at_the_end = run.is_over().then_some(!has_inner || next.is_empty());
        Some(start::is_here(self.head.syntax, next).or(at_the_end)? || ends_member)
    }

    /// Whether records follow each other from `inner` on, and the last one ends where this block seems
    /// to. A length that is too long has then landed there by chance. If the block held a whole archive,
    /// there would be two trailers.
    fn has_run_over_records(&self, inner: u64, run: &Run<'_>) -> bool {
        let mut rest = run.tape.get(inner..self.range.end + self.blank_after(run) as u64);
        while let Parsed::Head(head, Ok(length)) = header::parse(rest, true)
            && let Some(after) =
                usize::try_from(length).ok().and_then(|it| rest[head.size..].get(it..))
        {
            rest = &after[run_length(after, is_line_end)..];
            if rest.is_empty() {
                return after.len() < head.trailer.len() + self.head.trailer.len();
            }
        }
        false
    }

    fn blank_after(&self, run: &Run<'_>) -> usize {
        let after = run.after(self.range.end);
        run_length(after.get(..MOST_BLANK).unwrap_or(after), is_line_end)
    }
}
