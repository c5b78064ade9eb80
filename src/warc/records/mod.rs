//! Splits decompressed data into records, and reports each piece of damage once.

mod block;
mod header;
pub(super) mod start;

use std::mem;

pub(super) use self::{
    block::RecordBlock,
    header::{RecordHeader, RecordKind},
};
use self::{
    block::{LengthCheck, Overruns},
    header::ParsedHeader,
    start::ArchiveFormat,
};
use super::{
    codec::NO_DICTIONARY,
    decoded::{DecodedData, EndReason, MemberFailure},
    entry::{OtherKind, SkipKind, Skipped},
    error::ArchiveError,
    fields::is_line_end,
};
use crate::{
    html::signature::{FileKind, Signature},
    util::strings::run_length,
};

const JUNK: &str = "no record starts there";
const WRONG_LENGTH: &str = "its length is wrong";
const TRUNCATED: &str = "it runs past the end of the file";

/// The state machine that finds records in [`DecodedData`]. It does no I/O.
#[derive(Debug)]
pub(super) struct RecordReader {
    state: RecordState,
    /// The next position to read.
    position: u64,
    /// Parsing is not retried until the data reaches this position.
    retry_at: u64,
    overruns: Overruns,
    /// The format of the last record, if there has been one.
    format: Option<ArchiveFormat>,
    /// Damage that has not been reported yet. It is reported when the next record is found. If none
    /// is, it may mean that the file was cut off.
    damage: Option<Damage>,
    has_record_since_failure: bool,
    max_size: usize,
}

/// Where the reader is relative to the records. It is `Searching` after damage.
#[derive(Debug)]
enum RecordState {
    /// A record should start here.
    Between,
    Searching,
    Inside(RecordBlock),
}

/// A damaged record or a range of junk, waiting to be reported.
#[derive(Debug)]
struct Damage {
    skipped: Skipped,
    is_truncated: bool,
    /// Whether a member failure caused the damage. That failure is then not reported separately.
    is_member_failure: bool,
    /// Whether the damage includes a member whose dictionary is missing.
    needs_dictionary: bool,
}

/// The result of one step of the record reader.
pub(super) enum RecordEvent {
    Record(RecordBlock),
    Damage(Skipped),
    Continue,
    NeedsInput,
    /// All the data before a member failure has been read.
    ReachedFailure,
    End(Result<(), ArchiveError>),
}

impl RecordReader {
    pub(super) fn new(max_size: usize) -> Self {
        Self {
            state: RecordState::Between,
            position: 0,
            retry_at: 0,
            overruns: Overruns::default(),
            format: None,
            damage: None,
            has_record_since_failure: false,
            max_size,
        }
    }

    pub(super) fn restart(self, position: u64) -> Self {
        Self { position, ..Self::new(self.max_size) }
    }

    pub(super) fn format(&self) -> Option<ArchiveFormat> {
        self.format
    }

    /// Accounts for records that another thread has read. `format` is `None` if there were none.
    pub(super) fn note_records_read_elsewhere(&mut self, format: Option<ArchiveFormat>) {
        self.format = format.or(self.format);
        self.has_record_since_failure |= format.is_some();
    }

    /// Returns the first position that must stay buffered.
    pub(super) fn needed_from(&self) -> u64 {
        match &self.state {
            RecordState::Inside(block) => block.needed_from(),
            _ => self.position,
        }
    }

    /// Whether all available data has been read, and no record, damage or overrun is pending.
    pub(super) fn is_idle(&self, data: &DecodedData<'_>) -> bool {
        matches!(self.state, RecordState::Between)
            && self.position == data.end
            && !self.overruns.covers(self.position)
            && self.damage.is_none()
    }

    pub(super) fn step(&mut self, data: &DecodedData<'_>) -> RecordEvent {
        if data.end < self.retry_at && !data.is_ended() {
            return RecordEvent::NeedsInput;
        }
        self.retry_at = 0;
        match mem::replace(&mut self.state, RecordState::Between) {
            RecordState::Between => self.read_header(data),
            RecordState::Searching => self.search(data),
            RecordState::Inside(block) => self.read_block(block, data),
        }
    }

    fn read_header(&mut self, data: &DecodedData<'_>) -> RecordEvent {
        self.position += run_length(data.after(self.position), is_line_end) as u64;
        let bytes = data.after(self.position);
        if bytes.is_empty() {
            return data
                .end_reason
                .map_or(RecordEvent::NeedsInput, |end_reason| self.end(end_reason));
        }
        let offset = data.offset(self.position);
        let parsed = match header::parse(bytes, data.is_ended()) {
            ParsedHeader::Undecided | ParsedHeader::Unfinished(_) if !data.is_ended() => {
                return self.wait(self.position, data);
            }
            ParsedHeader::Undecided
                if self.format == Some(ArchiveFormat::Arc) && self.damage.is_none() =>
            {
                ParsedHeader::Unfinished(None)
            }
            // A decompressor with corrupt input repeats its earlier output, such as part of a
            // header. That is not a new record.
            ParsedHeader::Unfinished(_) if self.is_in_failed_member() => {
                ParsedHeader::Junk(bytes.len())
            }
            ParsedHeader::Header(header, Err(_)) if self.is_in_failed_member() => {
                ParsedHeader::Junk(header.size)
            }
            parsed => parsed,
        };
        if let Some(damage) = self
            .damage
            .take_if(|_| !matches!(parsed, ParsedHeader::Junk(_) | ParsedHeader::Undecided))
        {
            return RecordEvent::Damage(damage.skipped);
        }
        match parsed {
            ParsedHeader::Junk(size) => return self.skip_junk(size, data),
            ParsedHeader::Undecided => return self.skip_junk(1, data),
            ParsedHeader::Unfinished(uri) => {
                self.damage =
                    Some(Damage::new(uri, offset, TRUNCATED, data.failure_before(u64::MAX)));
                self.position = data.end;
            }
            ParsedHeader::Header(mut header, length) => {
                let starts_member = data.has_boundary(self.position..=self.position);
                (self.format, header.record.offset) = (Some(header.format), offset);
                self.position += header.size as u64;
                self.state = match length {
                    Ok(length) => {
                        let range = self.position..self.position.saturating_add(length);
                        RecordState::Inside(RecordBlock::new(
                            header,
                            range,
                            starts_member,
                            self.max_size,
                        ))
                    }
                    Err(cause) => {
                        self.damage =
                            Some(Damage::of(*header, cause, data.failure_before(self.position)));
                        RecordState::Searching
                    }
                };
            }
        }
        self.has_record_since_failure = true;
        RecordEvent::Continue
    }

    fn skip_junk(&mut self, size: usize, data: &DecodedData<'_>) -> RecordEvent {
        let (bytes, failure) = (data.after(self.position), data.failure_before(self.position + 1));
        if self.format.is_none() && self.damage.is_none() {
            match Signature::of(bytes) {
                None if Signature::needs_more(bytes) && !data.is_ended() => {
                    return RecordEvent::NeedsInput;
                }
                Some(other) if other.kind != FileKind::WebArchive => {
                    return RecordEvent::End(Err(ArchiveError::NotAnArchive(Some(other))));
                }
                _ => {}
            }
        }
        self.damage
            .get_or_insert_with(|| Damage::new(None, data.offset(self.position), JUNK, failure));
        (self.position, self.state) = (self.position + size as u64, RecordState::Searching);
        RecordEvent::Continue
    }

    fn search(&mut self, data: &DecodedData<'_>) -> RecordEvent {
        let found = start::find(self.format, data.after(self.position), data.is_ended());
        self.position += found.index() as u64;
        if self.position > start::DETECTION_WINDOW && self.is_all_junk() {
            return RecordEvent::End(Err(ArchiveError::NotAnArchive(None)));
        }
        if found.is_found() || data.is_ended() {
            return RecordEvent::Continue;
        }
        self.state = RecordState::Searching;
        self.wait(self.position, data)
    }

    fn read_block(&mut self, mut block: RecordBlock, data: &DecodedData<'_>) -> RecordEvent {
        let Some(check) = block.check_length(data, &self.overruns) else {
            let event = self.wait(block.search_position().unwrap_or(data.end), data);
            self.state = RecordState::Inside(block);
            return event;
        };
        let (cause, end) = match check {
            LengthCheck::Valid => {
                self.position = block.range.end;
                match data.failure_before(self.position) {
                    // A truncated archive of a single member has no checksum. In that case a record
                    // is accepted if the next one starts where it should.
                    Some(failure)
                        if !(failure.is_truncated && block.is_followed_by_record(data)) =>
                    {
                        (failure.cause, self.position)
                    }
                    _ => return RecordEvent::Record(block),
                }
            }
            LengthCheck::Wrong | LengthCheck::Overrun | LengthCheck::Incomplete => {
                if check == LengthCheck::Overrun {
                    self.overruns.add(&block.range);
                }
                (self.position, self.state) = (block.recovery_position(), RecordState::Searching);
                let is_short = check == LengthCheck::Incomplete;
                if is_short && self.position == data.end {
                    (TRUNCATED, u64::MAX)
                } else if (block.header.format, block.header.kind)
                    == (ArchiveFormat::Arc, RecordKind::Other(OtherKind::Info))
                {
                    // Writers disagree on the length of ARC's first record. It contains no page, so
                    // it is not reported as damage.
                    return RecordEvent::Continue;
                } else {
                    (if is_short { TRUNCATED } else { WRONG_LENGTH }, self.position)
                }
            }
        };
        self.damage = Some(Damage::of(*block.header, cause, data.failure_before(end)));
        RecordEvent::Continue
    }

    /// Waits for more data. The bytes after `from` will be parsed again, so the wait grows with
    /// their number, which keeps the total time linear.
    fn wait(&mut self, from: u64, data: &DecodedData<'_>) -> RecordEvent {
        self.retry_at = data.end + 1 + (data.end - from) / 16;
        RecordEvent::NeedsInput
    }

    fn end(&mut self, end_reason: EndReason) -> RecordEvent {
        let EndReason::Failure(failure) = end_reason else {
            if self.is_all_junk() {
                return RecordEvent::End(Err(ArchiveError::NotAnArchive(None)));
            }
            return match self.damage.take() {
                Some(Damage {
                    skipped: Skipped { offset, .. }, needs_dictionary: true, ..
                }) => RecordEvent::End(Err(ArchiveError::MissingDictionary { offset })),
                Some(Damage {
                    skipped: Skipped { uri, offset, .. }, is_truncated: true, ..
                }) => RecordEvent::End(Err(ArchiveError::CutOff { offset, uri })),
                Some(damage) => RecordEvent::Damage(damage.skipped),
                None => RecordEvent::End(Ok(())),
            };
        };
        let is_other = |damage: &mut Damage| {
            self.has_record_since_failure && !damage.is_member_failure
                || failure.is_truncated && !damage.is_truncated
        };
        if let Some(damage) = self.damage.take_if(is_other) {
            return RecordEvent::Damage(damage.skipped);
        }
        let damage = self
            .damage
            .get_or_insert_with(|| Damage::new(None, failure.offset, failure.cause, Some(failure)));
        damage.needs_dictionary |= failure.cause == NO_DICTIONARY;
        self.has_record_since_failure = false;
        RecordEvent::ReachedFailure
    }

    /// Whether the current data ends at a member that failed to decompress, and a record has
    /// already been found since the previous failure.
    fn is_in_failed_member(&self) -> bool {
        self.has_record_since_failure
            && self.damage.as_ref().is_some_and(|damage| damage.is_member_failure)
    }

    fn is_all_junk(&self) -> bool {
        self.format.is_none()
            && self.damage.as_ref().is_some_and(|it| !it.is_member_failure && !it.is_truncated)
    }
}

impl Damage {
    /// If a member `failure` corrupted the record, its cause replaces `cause`.
    fn new(
        uri: Option<String>,
        offset: u64,
        cause: &'static str,
        failure: Option<MemberFailure>,
    ) -> Self {
        let (cause, is_truncated) =
            failure.map_or((cause, cause == TRUNCATED), |it| (it.cause, it.is_truncated));
        let skipped = Skipped { kind: SkipKind::Damaged, uri, offset, reason: cause.into() };
        Self {
            skipped,
            is_truncated,
            is_member_failure: failure.is_some(),
            needs_dictionary: false,
        }
    }

    fn of(header: RecordHeader, cause: &'static str, failure: Option<MemberFailure>) -> Self {
        Self::new(header.record.uri, header.record.offset, cause, failure)
    }
}
