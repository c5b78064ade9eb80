//! The members and the records of one file, as one machine that does no I/O.

use std::borrow::Cow;

use super::{
    entry::Skipped,
    error::ArchiveError,
    members::{Dictionary, MemberReader},
    options::ArchiveOptions,
    records::{RecordEvent, RecordHeader, RecordReader, start::ArchiveFormat},
};

#[derive(Debug)]
pub(super) struct ArchiveParser {
    pub(super) members: MemberReader,
    records: RecordReader,
    /// The offset of the last rest that was reported.
    last_sync_offset: Option<u64>,
}

pub(super) enum ParserEvent<'a> {
    Item(ArchiveItem<'a>),
    SyncPoint(SyncPoint),
    /// It has decoded this many bytes.
    Decoded(usize),
    NeedsInput,
    End(Result<(), ArchiveError>),
}

#[derive(Debug)]
pub(super) enum ArchiveItem<'a> {
    Record(RawRecord<'a>),
    Damage(Skipped),
}

/// A sound record.
#[derive(Debug)]
pub(super) struct RawRecord<'a> {
    pub(super) header: Box<RecordHeader>,
    pub(super) block: Cow<'a, [u8]>,
    /// Whether that is all of its block, and not the start of one that is too large.
    pub(super) is_complete: bool,
}

/// A place between members with nothing in hand. What follows one, up to any damage, reads the same
/// whatever came before. So it can be read on another thread.
#[derive(Clone, Debug)]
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

    /// Starts again with `bytes`, as if there were a rest before them. It keeps its buffers.
    pub(super) fn restart(self, offset: u64, bytes: Vec<u8>, dictionary: &Dictionary) -> Self {
        let members = self.members.restart(offset, bytes, dictionary);
        Self {
            records: self.records.restart(members.data().end),
            members,
            last_sync_offset: Some(offset),
        }
    }

    /// Goes from the rest where it is to a later one.
    pub(super) fn skip_to(&mut self, sync_point: &SyncPoint) {
        self.members.skip_to(sync_point.offset, &sync_point.dictionary);
        self.records.note_skipped_records(sync_point.format);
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
        let between =
            self.members.boundary_offset().filter(|&offset| self.last_sync_offset != Some(offset));
        if let Some(offset) = between.filter(|_| self.records.is_idle(&self.members.data())) {
            self.last_sync_offset = between;
            let dictionary = self.members.dictionary().clone();
            return ParserEvent::SyncPoint(SyncPoint {
                offset,
                dictionary,
                format: self.records.format(),
            });
        }
        let decoded = self.members.decoded();
        if self.members.advance(self.records.needed_from()) {
            ParserEvent::Decoded((self.members.decoded() - decoded) as usize)
        } else {
            ParserEvent::NeedsInput
        }
    }
}

impl ArchiveItem<'_> {
    /// About how much memory it takes when it is owned.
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
