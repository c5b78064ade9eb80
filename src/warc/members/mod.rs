//! From the bytes of a file to runs of decoded bytes: member after member, and on after damage.
//!
//! A *member* is a gzip member, or a frame of LZ4 or Zstandard. Its bytes are held back until its
//! checksum has held. One that fails ends the run with a [`Break`], and the next is searched for from
//! just after its start, since its decoder may have run on into the members that follow.

mod decoders;
pub(super) mod probe;
mod skippable;

pub(super) use self::decoders::{Decoders, Dictionary};
use self::{probe::Likeness, skippable::Skippable};
use super::{
    codec::{Format, Status},
    decoded::{Borders, Break, Ending, Run},
    records::start,
    sliding_buffer::{Search, Tape},
};
use crate::html::signature::Signature;

/// The room that a step of decoding gets.
const STEP: usize = 256 << 10;
/// How much of the input before a failure is searched again. It is more than a block of LZ4.
const LOOKBACK: u64 = 5 << 20;
/// How much may be decoded in vain, in members that overlap one that has failed: this much at once,
/// and `WASTE_RATE` times the file's bytes so far. It keeps the search after damage linear.
const WASTE: u64 = 32 << 20;
const WASTE_RATE: u64 = 8;

const JUNK: &str = "it is not a compressed member";
const CUT: &str = "the file ends inside its compressed member";

#[derive(Debug)]
pub(super) struct Members {
    input: Tape,
    is_input_whole: bool,
    /// The next byte of the input.
    at: u64,
    state: State,
    decoders: Decoders,
    output: Tape,
    /// The end of the output that is given.
    given: u64,
    borders: Borders,
    ending: Option<Ending>,
    /// How many bytes of a member are held back at most.
    hold: u64,
    /// How far members that failed have reached in the input.
    reached: u64,
    wasted: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// It is not known whether the file is compressed. That is asked again at this length.
    Opening(u64),
    Plain,
    Between,
    Inside {
        format: Format,
        offset: u64,
        position: u64,
    },
    Skipping {
        offset: u64,
        end: u64,
    },
    Searching,
}

impl Members {
    pub(super) fn new(hold: usize) -> Self {
        Self {
            input: Tape::default(),
            is_input_whole: false,
            at: 0,
            state: State::Opening(0),
            decoders: Decoders::default(),
            output: Tape::default(),
            given: 0,
            borders: Borders::default(),
            ending: None,
            hold: hold as u64,
            reached: 0,
            wasted: 0,
        }
    }

    /// Starts again with `bytes`, which lie between members at `offset`. It keeps its buffers.
    pub(super) fn restart(self, offset: u64, bytes: Vec<u8>, dictionary: &Dictionary) -> Self {
        let Self { mut decoders, output, hold, .. } = self;
        decoders.set_dictionary(dictionary);
        let (input, given) = (Tape::new(offset, bytes), output.end());
        let fresh = Self::new(hold as usize);
        Self { input, at: offset, state: State::Between, decoders, output, given, ..fresh }
    }

    /// Takes the next chunk of the file, or `None` at its end.
    pub(super) fn feed(&mut self, chunk: Option<&[u8]>) {
        match chunk {
            Some(chunk) => self.input.room(chunk.len()).extend_from_slice(chunk),
            None => self.is_input_whole = true,
        }
    }

    /// The input that is kept, and whether the file ends with it.
    pub(super) fn input(&self) -> (&Tape, bool) {
        (&self.input, self.is_input_whole)
    }

    pub(super) fn run(&self) -> Run<'_> {
        if self.state == State::Plain {
            let ending = self.is_input_whole.then_some(Ending::File);
            return Run { tape: &self.input, end: self.input.end(), ending, borders: None };
        }
        Run {
            tape: &self.output,
            end: self.given,
            ending: self.ending,
            borders: Some(&self.borders),
        }
    }

    /// How many bytes it has decoded.
    pub(super) fn decoded(&self) -> u64 {
        self.output.end()
    }

    /// The offset of the next member, if the last one has ended well.
    pub(super) fn between(&self) -> Option<u64> {
        (self.state == State::Between && self.ending.is_none()).then_some(self.at)
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        self.decoders.dictionary()
    }

    /// Passes over members that were read elsewhere.
    pub(super) fn skip_to(&mut self, offset: u64, dictionary: &Dictionary) {
        self.at = offset;
        self.decoders.set_dictionary(dictionary);
        self.input.forget_before(offset);
    }

    /// Starts the run after a break.
    pub(super) fn resume(&mut self) {
        self.ending = None;
    }

    /// Lets go of the run before `wanted`, and takes a step. Says whether it could, without more input.
    pub(super) fn advance(&mut self, wanted: u64) -> bool {
        self.output.forget_before(wanted);
        self.borders.forget_before(wanted);
        self.input.forget_before(match self.state {
            State::Plain => wanted,
            State::Inside { offset, .. } => offset.max(self.at.saturating_sub(LOOKBACK)),
            _ => self.at,
        });
        match self.state {
            State::Opening(length) => self.open(length),
            State::Plain => false,
            State::Between => self.next_member(),
            State::Inside { format, offset, position } => self.decode(format, offset, position),
            State::Skipping { offset, end } => self.skip(offset, end),
            State::Searching => self.search(),
        }
    }

    fn open(&mut self, length: u64) -> bool {
        if self.input.end() < length && !self.is_input_whole {
            return false;
        }
        let bytes = self.input.get(0..start::WINDOW);
        let is_last = self.is_input_whole || self.input.end() >= start::WINDOW;
        self.state = if Format::of(bytes).is_some() || Skippable::of(bytes).is_some() {
            State::Between
        } else if start::is_likely(bytes) || Signature::of(bytes).is_some() {
            State::Plain
        } else if !is_last {
            State::Opening((self.input.end() * 2 + 1).min(start::WINDOW))
        } else if probe::has_members(bytes, &mut self.decoders) {
            State::Between
        } else {
            State::Plain
        };
        true
    }

    fn next_member(&mut self) -> bool {
        let (offset, bytes) = (self.at, self.input.after(self.at));
        if let Some(format) = Format::of(bytes) {
            self.decoders.get(format).restart();
            self.borders.start(self.given, offset);
            self.state = State::Inside { format, offset, position: self.given };
        } else if let Some(frame) = Skippable::of(bytes) {
            let end = offset + frame.size;
            if frame.is_dictionary {
                if self.input.end() < end && !self.is_input_whole {
                    return false;
                }
                self.decoders.set_dictionary(&skippable::dictionary(self.input.get(offset..end)));
            }
            self.state = State::Skipping { offset, end };
        } else if let [b'\r' | b'\n', ..] = bytes {
            self.at += 1;
        } else if bytes.len() < 8 && !self.is_input_whole {
            return false;
        } else if bytes.is_empty() {
            self.ending = Some(Ending::File);
        } else {
            let is_cut = Format::MAGIC.iter().any(|(magic, _)| magic.starts_with(bytes));
            self.at += 1;
            self.end_run(offset, if is_cut { CUT } else { JUNK });
        }
        true
    }

    fn decode(&mut self, format: Format, offset: u64, position: u64) -> bool {
        let mut rest = self.input.after(self.at);
        let status = self.decoders.get(format).step(&mut rest, self.output.room(STEP));
        self.at = self.input.end() - rest.len() as u64;
        self.given = self.given.max(self.output.end().saturating_sub(self.hold));
        match status {
            Status::Going => {}
            Status::Hungry if !self.is_input_whole => return false,
            Status::Hungry => self.fail(offset, position, CUT),
            Status::Failed(cause) => self.fail(offset, position, cause),
            Status::Ended => {
                (self.given, self.state) = (self.output.end(), State::Between);
                self.borders.end(self.given);
            }
        }
        true
    }

    /// Ends the run in the member that starts at `offset` in the file and at `position` in the run.
    fn fail(&mut self, offset: u64, position: u64, cause: &'static str) {
        let reach = self.at;
        if offset < self.reached {
            self.wasted += (reach - offset) + (self.output.end() - position);
        }
        self.reached = self.reached.max(if cause == CUT { self.input.end() } else { reach });
        self.at = (offset + 1).max(reach.saturating_sub(LOOKBACK));
        self.end_run(offset, cause);
    }

    fn end_run(&mut self, offset: u64, cause: &'static str) {
        let fault = Break { offset, cause, doubted: self.given, is_cut: cause == CUT };
        self.ending = Some(Ending::Break(fault));
        (self.given, self.state) = (self.output.end(), State::Searching);
    }

    fn skip(&mut self, offset: u64, end: u64) -> bool {
        self.at = end.min(self.input.end());
        if self.at == end {
            self.state = State::Between;
        } else if self.is_input_whole {
            self.end_run(offset, CUT);
        }
        self.at == end || self.is_input_whole
    }

    fn search(&mut self) -> bool {
        // When the allowance runs low it is kept for members that start with a record. When it is
        // spent, what members that failed have covered is passed over.
        let allowance = WASTE.saturating_add(self.reached.saturating_mul(WASTE_RATE));
        let (likeness, end) = match self.wasted / allowance {
            0 => (Likeness::Stream, u64::MAX),
            _ if self.at >= self.reached => (Likeness::Stream, u64::MAX),
            1 => (Likeness::Frame, self.reached),
            _ => {
                self.at = self.reached;
                return true;
            }
        };
        let bytes = self.input.get(self.at..end.saturating_add(probe::TRIED as u64 + 1));
        match probe::find(bytes, self.is_input_whole, likeness, &mut self.decoders) {
            Search::At(index) | Search::NotBefore(index) if self.at + index as u64 > end => {
                self.at = end
            }
            Search::At(index) => (self.at, self.state) = (self.at + index as u64, State::Between),
            Search::NotBefore(index) => {
                self.at += index as u64;
                self.ending = self.is_input_whole.then_some(Ending::File);
                return self.is_input_whole;
            }
        }
        true
    }
}
