//! Decompresses a file member by member, and recovers after damage.
//!
//! A *member* is a gzip member, or an LZ4 or Zstandard frame. Its output is held back, up to a
//! limit, until its checksum has been verified. A member that fails interrupts the decompressed
//! data with a [`MemberFailure`]. Its decompressor may have read into the members that follow, so
//! the search for the next member goes back to just after the failed one's start, or by at most
//! [`LOOKBACK`] bytes.
//!
//! A gzip member of ordinary size is first tried [whole](WholeGzip), which is faster. Everything
//! else is streamed, so only the streaming decompressors ever report a failure.
//!
//! An *offset* counts bytes of the file, and a *position* counts bytes of the output.

mod decoders;
pub(super) mod probe;
mod recovery;
mod skippable;

pub(super) use self::decoders::{Decoders, Dictionary};
use self::{
    recovery::{RecoveryBudget, SearchPlan},
    skippable::SkippableFrame,
};
use super::{
    codec::{Compression, DecodeStatus, SKIPPABLE_HEADER_SIZE, WholeGzip},
    decoded::{DecodedData, EndReason, MemberBoundaries, MemberFailure},
    records::start,
    sliding_buffer::{SearchResult, SlidingBuffer},
};
use crate::{html::signature::Signature, util::strings::run_length};

/// The output capacity for one step of decompression.
const STEP_SIZE: usize = 256 << 10;
/// The maximum compressed size of a gzip member that is decompressed whole.
const MAX_WHOLE_LENGTH: u64 = 1 << 20;
/// How much of the input before a failure is searched again. A decompressor may take in a whole LZ4
/// block before it fails, so this is more than the largest one.
const LOOKBACK: u64 = 5 << 20;

const JUNK: &str = "it is not a compressed member";
const TRUNCATED: &str = "the file ends inside its compressed member";

/// Turns the bytes of a file into [`DecodedData`]. It does no I/O.
#[derive(Debug)]
pub(super) struct MemberReader {
    input: SlidingBuffer,
    is_input_complete: bool,
    /// Whether the last read was full, so that the next one is unlikely to block.
    pub(super) has_more_ready: bool,
    /// The file offset of the next byte to read.
    input_offset: u64,
    state: MemberState,
    decoders: Decoders,
    output: SlidingBuffer,
    /// The position up to which the output has been released to the record reader.
    released: u64,
    boundaries: MemberBoundaries,
    end_reason: Option<EndReason>,
    /// The maximum bytes of a member that are held back for its checksum. Earlier bytes are
    /// released unverified.
    max_unverified: u64,
    recovery: RecoveryBudget,
}

/// Where the reader is in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum MemberState {
    /// It is not yet known whether the file is compressed. Detection is retried once the input has
    /// this length.
    Detecting(u64),
    /// The file is not compressed.
    Plain,
    /// A member should start at the input offset.
    Between,
    /// Looking for the end of the gzip member at the input offset, which is not in its first
    /// `searched` bytes. With `must_wait`, the search goes on even if the source has stalled.
    AwaitingEnd { searched: usize, must_wait: bool },
    /// Streaming a member.
    Inside(StreamedMember),
    /// Passing over a skippable frame, which holds no records, from `offset` to `end`.
    Skipping { offset: u64, end: u64 },
    /// The reader is looking for the next member after damage.
    Searching,
}

/// A member that is being decompressed step by step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StreamedMember {
    format: Compression,
    offset: u64,
    /// The position at which its output starts.
    output_start: u64,
    /// Whether it is streamed only because its end had not arrived.
    is_provisional: bool,
}

impl MemberReader {
    pub(super) fn new(max_unverified: usize) -> Self {
        Self {
            input: SlidingBuffer::default(),
            is_input_complete: false,
            has_more_ready: false,
            input_offset: 0,
            state: MemberState::Detecting(0),
            decoders: Decoders::default(),
            output: SlidingBuffer::default(),
            released: 0,
            boundaries: MemberBoundaries::default(),
            end_reason: None,
            max_unverified: max_unverified as u64,
            recovery: RecoveryBudget::default(),
        }
    }

    /// Restarts at a member boundary at `offset`, with `bytes` as the input. The buffers are
    /// reused.
    pub(super) fn restart(self, offset: u64, bytes: Vec<u8>, dictionary: &Dictionary) -> Self {
        let Self { mut decoders, output, max_unverified, .. } = self;
        decoders.set_dictionary(dictionary);
        let (input, released) = (SlidingBuffer::new(offset, bytes), output.end());
        let fresh = Self::new(max_unverified as usize);
        Self {
            input,
            input_offset: offset,
            state: MemberState::Between,
            decoders,
            output,
            released,
            ..fresh
        }
    }

    /// Appends the next chunk of the file. `None` marks the end of the file.
    pub(super) fn feed(&mut self, chunk: Option<&[u8]>) {
        match chunk {
            Some(chunk) => self.input.reserve(chunk.len()).extend_from_slice(chunk),
            None => self.is_input_complete = true,
        }
    }

    /// Returns the buffered input, and whether it reaches the end of the file.
    pub(super) fn input(&self) -> (&SlidingBuffer, bool) {
        (&self.input, self.is_input_complete)
    }

    pub(super) fn data(&self) -> DecodedData<'_> {
        if self.state == MemberState::Plain {
            let end_reason = self.is_input_complete.then_some(EndReason::EndOfFile);
            return DecodedData {
                buffer: &self.input,
                end: self.input.end(),
                end_reason,
                boundaries: None,
            };
        }
        DecodedData {
            buffer: &self.output,
            end: self.released,
            end_reason: self.end_reason,
            boundaries: Some(&self.boundaries),
        }
    }

    /// Returns the number of bytes decompressed so far.
    pub(super) fn decoded_length(&self) -> u64 {
        self.output.end()
    }

    /// Returns the input offset, if the reader is between members and has no end or failure to
    /// report.
    pub(super) fn boundary_offset(&self) -> Option<u64> {
        (self.state == MemberState::Between && self.end_reason.is_none())
            .then_some(self.input_offset)
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        self.decoders.dictionary()
    }

    /// Skips to `offset`, past members that another thread has read.
    pub(super) fn skip_to(&mut self, offset: u64, dictionary: &Dictionary) {
        self.input_offset = offset;
        self.decoders.set_dictionary(dictionary);
        self.input.discard_before(offset);
    }

    /// Continues after a failure, once the record reader has handled it.
    pub(super) fn resume(&mut self) {
        self.end_reason = None;
    }

    /// Discards the data before `needed_from`, and does one step of work. Returns `false` if there
    /// is nothing to do with the input so far, which is always so in an uncompressed file.
    pub(super) fn advance(&mut self, needed_from: u64) -> bool {
        self.output.discard_before(needed_from);
        self.boundaries.discard_before(needed_from);
        self.input.discard_before(match self.state {
            MemberState::Plain => needed_from,
            MemberState::Inside(member) => {
                member.offset.max(self.input_offset.saturating_sub(LOOKBACK))
            }
            _ => self.input_offset,
        });
        match self.state {
            MemberState::Detecting(length) => self.detect_compression(length),
            MemberState::Plain => false,
            MemberState::Between => self.next_member(),
            MemberState::AwaitingEnd { searched, must_wait } => self.try_whole(searched, must_wait),
            MemberState::Inside(member) => self.decode(member),
            MemberState::Skipping { offset, end } => self.skip(offset, end),
            MemberState::Searching => self.search(),
        }
    }

    fn detect_compression(&mut self, length: u64) -> bool {
        if self.input.end() < length && !self.is_input_complete {
            return false;
        }
        let bytes = self.input.get(0..start::DETECTION_WINDOW);
        let is_last = self.is_input_complete || self.input.end() >= start::DETECTION_WINDOW;
        self.state = if Compression::of(bytes).is_some() || SkippableFrame::of(bytes).is_some() {
            MemberState::Between
        } else if start::looks_like_record(bytes) || Signature::of(bytes).is_some() {
            MemberState::Plain
        } else if !is_last {
            MemberState::Detecting((self.input.end() * 2 + 1).min(start::DETECTION_WINDOW))
        } else if probe::has_members(bytes, &mut self.decoders) {
            MemberState::Between
        } else {
            MemberState::Plain
        };
        true
    }

    fn next_member(&mut self) -> bool {
        let (offset, bytes) = (self.input_offset, self.input.after(self.input_offset));
        if let Some(format) = Compression::of(bytes) {
            self.boundaries.start(self.released, offset);
            match format {
                Compression::Gzip => return self.try_whole(0, false),
                _ => self.start_streaming(format, false),
            }
        } else if let Some(frame) = SkippableFrame::of(bytes) {
            let end = offset + frame.size;
            if frame.is_dictionary {
                if self.input.end() < end && !self.is_input_complete {
                    return false;
                }
                self.decoders.set_dictionary(&skippable::dictionary(self.input.get(offset..end)));
            }
            self.state = MemberState::Skipping { offset, end };
        } else if let padding @ 1.. = run_length(bytes, is_padding) {
            self.input_offset += padding as u64;
        } else if bytes.len() < SKIPPABLE_HEADER_SIZE && !self.is_input_complete {
            return false;
        } else if bytes.is_empty() {
            self.end_reason = Some(EndReason::EndOfFile);
        } else {
            let is_truncated = Compression::MAGIC.iter().any(|(magic, _)| magic.starts_with(bytes));
            self.input_offset += 1;
            self.end_with_failure(offset, if is_truncated { TRUNCATED } else { JUNK });
        }
        true
    }

    /// Decompresses the gzip member at the input offset whole, waits for its end, or streams it.
    fn try_whole(&mut self, searched: usize, must_wait: bool) -> bool {
        let bytes = self.input.get(self.input_offset..self.input_offset + MAX_WHOLE_LENGTH);
        let length = WholeGzip::likely_length(bytes, searched);
        let member = &bytes[..length.unwrap_or(bytes.len())];
        let size =
            || WholeGzip::declared_size(member).filter(|&it| it as u64 <= self.max_unverified);
        if length.is_none() && !self.is_input_complete && (bytes.len() as u64) < MAX_WHOLE_LENGTH {
            // Input that ends like a trailer may hold the whole member, whose records must not
            // wait.
            if must_wait || self.has_more_ready && size().is_none() {
                self.state = MemberState::AwaitingEnd { searched: bytes.len(), must_wait };
                return false;
            }
            self.start_streaming(Compression::Gzip, true);
        } else if let Some(size) = size()
            && self.decoders.whole_gzip.decode(member, size, self.output.reserve_exact(size))
        {
            self.input_offset += member.len() as u64;
            self.end_member();
        } else {
            self.start_streaming(Compression::Gzip, false);
        }
        true
    }

    fn start_streaming(&mut self, format: Compression, is_provisional: bool) {
        self.decoders.get(format).restart();
        let (offset, output_start) = (self.input_offset, self.released);
        self.state =
            MemberState::Inside(StreamedMember { format, offset, output_start, is_provisional });
    }

    fn decode(&mut self, member: StreamedMember) -> bool {
        let StreamedMember { format, offset, output_start, is_provisional } = member;
        let mut rest = self.input.after(self.input_offset);
        let status = self.decoders.get(format).step(&mut rest, self.output.reserve(STEP_SIZE));
        self.input_offset = self.input.end() - rest.len() as u64;
        self.released = self.released.max(self.output.end().saturating_sub(self.max_unverified));
        match status {
            DecodeStatus::Continue => {}
            DecodeStatus::NeedsInput if !self.is_input_complete => return false,
            DecodeStatus::NeedsInput => self.fail(member, TRUNCATED),
            // libdeflate accepts a few invalid codes that the streaming decompressor rejects. So
            // the member is tried whole too, or the result would depend on when its bytes arrived.
            DecodeStatus::Failed(_)
                if is_provisional
                    && self.released == output_start
                    && self.input_offset - offset <= MAX_WHOLE_LENGTH =>
            {
                self.output.truncate(output_start);
                self.input_offset = offset;
                self.state = MemberState::AwaitingEnd { searched: 0, must_wait: true };
            }
            DecodeStatus::Failed(cause) => self.fail(member, cause),
            DecodeStatus::Ended => self.end_member(),
        }
        true
    }

    fn end_member(&mut self) {
        (self.released, self.state) = (self.output.end(), MemberState::Between);
        self.boundaries.end(self.released);
    }

    /// Counts the work on a failed `member` against the budget, and moves back to where the search
    /// for the next member starts.
    fn fail(&mut self, member: StreamedMember, cause: &'static str) {
        let StreamedMember { offset, output_start, .. } = member;
        let failed_at = self.input_offset;
        let cost = (failed_at - offset) + (self.output.end() - output_start);
        let reached = if cause == TRUNCATED { self.input.end() } else { failed_at };
        self.recovery.record_failure(offset, reached, cost);
        self.input_offset = (offset + 1).max(failed_at.saturating_sub(LOOKBACK));
        self.end_with_failure(offset, cause);
    }

    fn end_with_failure(&mut self, offset: u64, cause: &'static str) {
        let failure = MemberFailure {
            offset,
            cause,
            unverified_from: self.released,
            is_truncated: cause == TRUNCATED,
        };
        self.end_reason = Some(EndReason::Failure(failure));
        (self.released, self.state) = (self.output.end(), MemberState::Searching);
    }

    fn skip(&mut self, offset: u64, end: u64) -> bool {
        self.input_offset = end.min(self.input.end());
        if self.input_offset == end {
            self.state = MemberState::Between;
        } else if self.is_input_complete {
            self.end_with_failure(offset, TRUNCATED);
        }
        self.input_offset == end || self.is_input_complete
    }

    fn search(&mut self) -> bool {
        let (confidence, end) = match self.recovery.plan(self.input_offset) {
            SearchPlan::Probe { confidence, end } => (confidence, end),
            SearchPlan::SkipTo(offset) => {
                self.input_offset = offset;
                return true;
            }
        };
        let bytes = self
            .input
            .get(self.input_offset..end.saturating_add(probe::PROBE_INPUT_SIZE as u64 + 1));
        match probe::find(bytes, self.is_input_complete, confidence, &mut self.decoders) {
            found if self.input_offset + found.index() as u64 > end => self.input_offset = end,
            SearchResult::At(index) => {
                (self.input_offset, self.state) =
                    (self.input_offset + index as u64, MemberState::Between)
            }
            SearchResult::NotBefore(index) => {
                self.input_offset += index as u64;
                self.end_reason = self.is_input_complete.then_some(EndReason::EndOfFile);
                return self.is_input_complete;
            }
        }
        true
    }
}

/// Whether `byte` may stand between members. Some writers add line ends, and some pad each member
/// with zeros to a whole number of disk or tape blocks.
fn is_padding(byte: u8) -> bool {
    matches!(byte, 0 | b'\r' | b'\n')
}
