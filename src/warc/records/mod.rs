//! From runs of decoded bytes to records, and to one report for each piece of damage.

mod block;
mod header;
pub(super) mod start;

use std::mem;

pub(super) use self::{
    block::Block,
    header::{Head, Kind},
};
use self::{block::Verdict, header::Parsed, start::Syntax};
use super::{
    decoded::{Break, Ending, Run},
    entry::{OtherKind, SkipKind, Skipped},
    error::ArchiveError,
    fields::is_line_end,
    sliding_buffer::Search,
};
use crate::{
    html::signature::{FileKind, Signature},
    util::strings::run_length,
};

const JUNK: &str = "no record starts there";
const WRONG_LENGTH: &str = "its length is wrong";
const SHORT: &str = "it runs past the end of the file";

#[derive(Debug)]
pub(super) struct Records {
    state: State,
    /// The next position in the run.
    at: u64,
    /// Nothing is looked at again before the run is this long.
    due: u64,
    /// That of the last record, if there has been one.
    syntax: Option<Syntax>,
    /// Damage is reported when the next record is found. If there is none, it may be a cut.
    damage: Option<Damage>,
    has_record_in_run: bool,
    max_size: usize,
}

#[derive(Debug)]
enum State {
    /// A record should start here.
    Between,
    Searching,
    Inside(Block),
}

#[derive(Debug)]
struct Damage {
    skipped: Skipped,
    is_cut: bool,
    /// Whether it comes of a break, which is then not reported again.
    is_break: bool,
}

pub(super) enum Progress {
    Record(Block),
    Damage(Skipped),
    Going,
    Hungry,
    /// All of a run that ends in a break has been read.
    RunOver,
    End(Result<(), ArchiveError>),
}

impl Records {
    pub(super) fn new(max_size: usize) -> Self {
        let (state, has_record_in_run) = (State::Between, false);
        Self { state, at: 0, due: 0, syntax: None, damage: None, has_record_in_run, max_size }
    }

    pub(super) fn restart(self, at: u64) -> Self {
        Self { at, ..Self::new(self.max_size) }
    }

    pub(super) fn syntax(&self) -> Option<Syntax> {
        self.syntax
    }

    /// Takes note of records that were read elsewhere, if there were any.
    pub(super) fn skip_records_of(&mut self, syntax: Option<Syntax>) {
        self.syntax = syntax.or(self.syntax);
        self.has_record_in_run |= syntax.is_some();
    }

    /// The first position that it still needs.
    pub(super) fn wanted(&self) -> u64 {
        match &self.state {
            State::Inside(block) => block.wanted(),
            _ => self.at,
        }
    }

    /// Whether it has read all that has come, and has nothing in hand.
    pub(super) fn is_idle(&self, run: &Run<'_>) -> bool {
        matches!(self.state, State::Between) && self.at == run.end && self.damage.is_none()
    }

    pub(super) fn step(&mut self, run: &Run<'_>) -> Progress {
        if run.end < self.due && !run.is_over() {
            return Progress::Hungry;
        }
        self.due = 0;
        match mem::replace(&mut self.state, State::Between) {
            State::Between => self.expect(run),
            State::Searching => self.search(run),
            State::Inside(block) => self.follow(block, run),
        }
    }

    fn expect(&mut self, run: &Run<'_>) -> Progress {
        self.at += run_length(run.after(self.at), is_line_end) as u64;
        let bytes = run.after(self.at);
        if bytes.is_empty() {
            return run.ending.map_or(Progress::Hungry, |ending| self.end(ending));
        }
        let offset = run.offset(self.at);
        let parsed = match header::parse(bytes, run.is_over()) {
            Parsed::Unknown | Parsed::Unfinished(_) if !run.is_over() => {
                return self.wait(self.at, run);
            }
            Parsed::Unknown if self.syntax == Some(Syntax::Arc) && self.damage.is_none() => {
                Parsed::Unfinished(None)
            }
            // A decoder that goes astray repeats what it has written, such as a part of a header.
            Parsed::Unfinished(_) if self.is_in_break() => Parsed::Junk(bytes.len()),
            Parsed::Head(head, Err(_)) if self.is_in_break() => Parsed::Junk(head.size),
            parsed => parsed,
        };
        if let Some(damage) =
            self.damage.take_if(|_| !matches!(parsed, Parsed::Junk(_) | Parsed::Unknown))
        {
            return Progress::Damage(damage.skipped);
        }
        match parsed {
            Parsed::Junk(size) => return self.junk(size, run),
            Parsed::Unknown => return self.junk(1, run),
            Parsed::Unfinished(uri) => {
                self.damage = Some(Damage::new(uri, offset, SHORT, run.spoiler(u64::MAX)));
                self.at = run.end;
            }
            Parsed::Head(mut head, length) => {
                let starts_member = run.has_border(self.at..=self.at);
                (self.syntax, head.record.offset) = (Some(head.syntax), offset);
                self.at += head.size as u64;
                self.state = match length {
                    Ok(length) => {
                        let range = self.at..self.at.saturating_add(length);
                        State::Inside(Block::new(head, range, starts_member, self.max_size))
                    }
                    Err(cause) => {
                        self.damage = Some(Damage::of(*head, cause, run.spoiler(self.at)));
                        State::Searching
                    }
                };
            }
        }
        self.has_record_in_run = true;
        Progress::Going
    }

    fn junk(&mut self, size: usize, run: &Run<'_>) -> Progress {
        let (bytes, spoiler) = (run.after(self.at), run.spoiler(self.at + 1));
        if self.syntax.is_none() && self.damage.is_none() {
            match Signature::of(bytes) {
                None if Signature::needs_more(bytes) && !run.is_over() => return Progress::Hungry,
                Some(other) if other.kind != FileKind::WebArchive => {
                    return Progress::End(Err(ArchiveError::NotAnArchive(Some(other))));
                }
                _ => {}
            }
        }
        self.damage.get_or_insert_with(|| Damage::new(None, run.offset(self.at), JUNK, spoiler));
        (self.at, self.state) = (self.at + size as u64, State::Searching);
        Progress::Going
    }

    fn search(&mut self, run: &Run<'_>) -> Progress {
        let found = start::find(self.syntax, run.after(self.at), run.is_over());
        let (Search::At(index) | Search::NotBefore(index)) = found;
        self.at += index as u64;
        if self.at > start::WINDOW && self.is_all_junk() {
            return Progress::End(Err(ArchiveError::NotAnArchive(None)));
        }
        if found == Search::At(index) || run.is_over() {
            return Progress::Going;
        }
        self.state = State::Searching;
        self.wait(self.at, run)
    }

    fn follow(&mut self, mut block: Block, run: &Run<'_>) -> Progress {
        let Some(verdict) = block.verdict(run) else {
            let progress = self.wait(block.unsearched().unwrap_or(run.end), run);
            self.state = State::Inside(block);
            return progress;
        };
        let (cause, reach) = match verdict {
            Verdict::Sound => {
                self.at = block.range.end;
                match run.spoiler(self.at) {
                    // No checksum can come for an archive of one member that is cut off. There, the
                    // next record vouches for each by starting where it should.
                    Some(fault) if !(fault.is_cut && block.is_followed(run)) => {
                        (fault.cause, self.at)
                    }
                    _ => return Progress::Record(block),
                }
            }
            Verdict::Wrong | Verdict::Short => {
                (self.at, self.state) = (block.resumption(), State::Searching);
                let is_short = verdict == Verdict::Short;
                if is_short && self.at == run.end {
                    (SHORT, u64::MAX)
                } else if (block.head.syntax, block.head.kind)
                    == (Syntax::Arc, Kind::Other(OtherKind::Info))
                {
                    // Writers disagree on the length of ARC's first record, and nothing is lost with it.
                    return Progress::Going;
                } else {
                    (if is_short { SHORT } else { WRONG_LENGTH }, self.at)
                }
            }
        };
        self.damage = Some(Damage::of(*block.head, cause, run.spoiler(reach)));
        Progress::Going
    }

    /// Waits for more. What lies after `from` will be read again, so the wait grows with that.
    fn wait(&mut self, from: u64, run: &Run<'_>) -> Progress {
        self.due = run.end + 1 + (run.end - from) / 16;
        Progress::Hungry
    }

    fn end(&mut self, ending: Ending) -> Progress {
        let Ending::Break(fault) = ending else {
            if self.is_all_junk() {
                return Progress::End(Err(ArchiveError::NotAnArchive(None)));
            }
            return match self.damage.take() {
                Some(Damage { skipped: Skipped { uri, offset, .. }, is_cut: true, .. }) => {
                    Progress::End(Err(ArchiveError::CutOff { offset, uri }))
                }
                Some(damage) => Progress::Damage(damage.skipped),
                None => Progress::End(Ok(())),
            };
        };
        let is_other = |damage: &mut Damage| {
            self.has_record_in_run && !damage.is_break || fault.is_cut && !damage.is_cut
        };
        if let Some(damage) = self.damage.take_if(is_other) {
            return Progress::Damage(damage.skipped);
        }
        self.damage
            .get_or_insert_with(|| Damage::new(None, fault.offset, fault.cause, Some(fault)));
        self.has_record_in_run = false;
        Progress::RunOver
    }

    /// Whether a record of this run has been spoilt by the break that ends it.
    fn is_in_break(&self) -> bool {
        self.has_record_in_run && self.damage.as_ref().is_some_and(|damage| damage.is_break)
    }

    fn is_all_junk(&self) -> bool {
        self.syntax.is_none() && self.damage.as_ref().is_some_and(|it| !it.is_break && !it.is_cut)
    }
}

impl Damage {
    /// If a break has spoilt it, that is the real cause.
    fn new(uri: Option<String>, offset: u64, cause: &'static str, spoiler: Option<Break>) -> Self {
        let (cause, is_cut) = spoiler.map_or((cause, cause == SHORT), |it| (it.cause, it.is_cut));
        let skipped = Skipped { kind: SkipKind::Damaged, uri, offset, reason: cause.into() };
        Self { skipped, is_cut, is_break: spoiler.is_some() }
    }

    fn of(head: Head, cause: &'static str, spoiler: Option<Break>) -> Self {
        Self::new(head.record.uri, head.record.offset, cause, spoiler)
    }
}
