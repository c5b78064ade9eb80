//! Combines the member reader and the record reader into one state machine that does no I/O.

use std::borrow::Cow;

use super::{
    entry::Skipped,
    error::ArchiveError,
    members::{Dictionary, MemberReader},
    options::ArchiveOptions,
    records::{RecordEvent, RecordHeader, RecordReader, start::ArchiveFormat},
};

/// Turns the bytes of one file into records and damage reports.
#[derive(Debug)]
pub(super) struct ArchiveParser {
    pub(super) members: MemberReader,
    records: RecordReader,
    /// The offset of the last sync point that was reported.
    last_sync_offset: Option<u64>,
}

/// The result of one step of the parser.
pub(super) enum ParserEvent<'a> {
    Item(ArchiveItem<'a>),
    SyncPoint(SyncPoint),
    /// This many bytes were decompressed.
    Decoded(usize),
    NeedsInput,
    End(Result<(), ArchiveError>),
}

/// A record, or a report of damage.
#[derive(Debug)]
pub(super) enum ArchiveItem<'a> {
    Record(RawRecord<'a>),
    Damage(Skipped),
}

/// A record whose length has been verified.
#[derive(Debug)]
pub(super) struct RawRecord<'a> {
    pub(super) header: Box<RecordHeader>,
    pub(super) block: Cow<'a, [u8]>,
    /// Whether `block` is the whole block. If the block is too large, it is only the start.
    pub(super) is_complete: bool,
}

/// A member boundary at which no record is partly read. The data after a sync point, up to any
/// damage, is parsed the same way whatever came before it. So another thread can read it.
#[derive(Debug)]
pub(super) struct SyncPoint {
    pub(super) offset: u64,
    pub(super) dictionary: Dictionary,
    format: Option<ArchiveFormat>,
}

impl ArchiveParser {
    pub(super) fn new(options: &ArchiveOptions) -> Self {
        let (members, records) =
            (MemberReader::new(options.max_unverified), RecordReader::new(options.max_size));
        Self { members, records, last_sync_offset: None }
    }

    /// Restarts with `bytes`, assuming a sync point at their `offset`. The buffers are reused.
    pub(super) fn restart(self, offset: u64, bytes: Vec<u8>, dictionary: &Dictionary) -> Self {
        let members = self.members.restart(offset, bytes, dictionary);
        Self {
            records: self.records.restart(members.data().end),
            members,
            last_sync_offset: Some(offset),
        }
    }

    /// Skips from the current sync point to a later one.
    pub(super) fn skip_to(&mut self, sync_point: &SyncPoint) {
        self.members.skip_to(sync_point.offset, &sync_point.dictionary);
        self.records.note_records_read_elsewhere(sync_point.format);
    }

    pub(super) fn step(&mut self) -> ParserEvent<'_> {
        loop {
            match self.records.step(&self.members.data()) {
                RecordEvent::Record(mut block) => {
                    let (bytes, is_complete) = block.bytes(&self.members.data());
                    let record = RawRecord { header: block.header, block: bytes, is_complete };
                    return ParserEvent::Item(ArchiveItem::Record(record));
                }
                RecordEvent::Damage(skipped) => {
                    return ParserEvent::Item(ArchiveItem::Damage(skipped));
                }
                RecordEvent::Continue => {}
                RecordEvent::ReachedFailure => self.members.resume(),
                RecordEvent::End(outcome) => return ParserEvent::End(outcome),
                RecordEvent::NeedsInput => return self.advance(),
            }
        }
    }

    fn advance(&mut self) -> ParserEvent<'static> {
        let boundary_offset =
            self.members.boundary_offset().filter(|&offset| self.last_sync_offset != Some(offset));
        if let Some(offset) = boundary_offset.filter(|_| self.records.is_idle(&self.members.data()))
        {
            self.last_sync_offset = boundary_offset;
            let dictionary = self.members.dictionary().clone();
            return ParserEvent::SyncPoint(SyncPoint {
                offset,
                dictionary,
                format: self.records.format(),
            });
        }
        let decoded = self.members.decoded_length();
        if self.members.advance(self.records.needed_from()) {
            ParserEvent::Decoded(self.members.decoded_length().saturating_sub(decoded) as usize)
        } else {
            ParserEvent::NeedsInput
        }
    }
}

impl ArchiveItem<'_> {
    /// The approximate memory used by an owned copy, in bytes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<RecordHeader>()
            + match self {
                Self::Record(record) => record.header.size + record.block.len(),
                Self::Damage(skipped) => skipped.uri.as_ref().map_or(0, String::len),
            }
    }

    pub(super) fn into_owned(self) -> ArchiveItem<'static> {
        match self {
            Self::Record(RawRecord { header, block, is_complete }) => {
                ArchiveItem::Record(RawRecord {
                    header,
                    block: block.into_owned().into(),
                    is_complete,
                })
            }
            Self::Damage(skipped) => ArchiveItem::Damage(skipped),
        }
    }
}
