//! The members and the records of one file, as one machine that does no I/O.

use std::borrow::Cow;

use super::{
    entry::Skipped,
    error::ArchiveError,
    members::{Dictionary, Members},
    options::ArchiveOptions,
    records::{Head, Progress, Records, start::Syntax},
};

#[derive(Debug)]
pub(super) struct Archive {
    pub(super) members: Members,
    records: Records,
    /// The offset of the last rest that was reported.
    rested: Option<u64>,
}

pub(super) enum Step<'a> {
    Found(Found<'a>),
    Rest(Rest),
    /// It has decoded this many bytes.
    Decoded(usize),
    Hungry,
    End(Result<(), ArchiveError>),
}

#[derive(Debug)]
pub(super) enum Found<'a> {
    Record(Stored<'a>),
    Damage(Skipped),
}

/// A sound record.
#[derive(Debug)]
pub(super) struct Stored<'a> {
    pub(super) head: Box<Head>,
    pub(super) block: Cow<'a, [u8]>,
    /// Whether that is all of its block, and not the start of one that is too large.
    pub(super) is_whole: bool,
}

/// A place between members with nothing in hand. What follows one, up to any damage, reads the same
/// whatever came before. So it can be read on another thread.
#[derive(Clone, Debug)]
pub(super) struct Rest {
    pub(super) offset: u64,
    pub(super) dictionary: Dictionary,
    syntax: Option<Syntax>,
}

impl Archive {
    pub(super) fn new(options: &ArchiveOptions) -> Self {
        let (members, records) = (Members::new(options.hold), Records::new(options.max_size));
        Self { members, records, rested: None }
    }

    /// Starts again with `bytes`, as if there were a rest before them. It keeps its buffers.
    pub(super) fn restart(self, offset: u64, bytes: Vec<u8>, dictionary: &Dictionary) -> Self {
        let members = self.members.restart(offset, bytes, dictionary);
        Self { records: self.records.restart(members.run().end), members, rested: Some(offset) }
    }

    /// Goes from the rest where it is to a later one.
    pub(super) fn skip_to(&mut self, rest: &Rest) {
        self.members.skip_to(rest.offset, &rest.dictionary);
        self.records.skip_records_of(rest.syntax);
    }

    pub(super) fn step(&mut self) -> Step<'_> {
        loop {
            match self.records.step(&self.members.run()) {
                Progress::Record(mut block) => {
                    let (bytes, is_whole) = block.bytes(&self.members.run());
                    let stored = Stored { head: block.head, block: bytes, is_whole };
                    return Step::Found(Found::Record(stored));
                }
                Progress::Damage(skipped) => return Step::Found(Found::Damage(skipped)),
                Progress::Going => {}
                Progress::RunOver => self.members.resume(),
                Progress::End(outcome) => return Step::End(outcome),
                Progress::Hungry => return self.advance(),
            }
        }
    }

    fn advance(&mut self) -> Step<'static> {
        let between = self.members.between().filter(|&offset| self.rested != Some(offset));
        if let Some(offset) = between.filter(|_| self.records.is_idle(&self.members.run())) {
            self.rested = between;
            let dictionary = self.members.dictionary().clone();
            return Step::Rest(Rest { offset, dictionary, syntax: self.records.syntax() });
        }
        let decoded = self.members.decoded();
        if self.members.advance(self.records.wanted()) {
            Step::Decoded((self.members.decoded() - decoded) as usize)
        } else {
            Step::Hungry
        }
    }
}

impl Found<'_> {
    /// About how much memory it takes when it is owned.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Head>()
            + match self {
                Self::Record(stored) => stored.head.size + stored.block.len(),
                Self::Damage(skipped) => skipped.uri.as_ref().map_or(0, String::len),
            }
    }

    pub(super) fn into_owned(self) -> Found<'static> {
        match self {
            Self::Record(Stored { head, block, is_whole }) => {
                Found::Record(Stored { head, block: block.into_owned().into(), is_whole })
            }
            Self::Damage(skipped) => Found::Damage(skipped),
        }
    }
}
