//! The states that a page passes through until its encoding is certain.
//!
//! ```text
//! starting ──▶ open ──▶ holding ──▶ tentative
//!     │          │       │   │          │
//!     │          │       │   ▼          │
//!     │          │       │ replaying    │
//!     │          │       │   │          │
//!     └──────────┴───────┴───┴──────────┴──▶ certain
//! ```

use std::{borrow::Cow, iter, mem};

use encoding_rs::UTF_8;

use super::{
    Label, Settings,
    decoder::Decoder,
    is_utf16,
    pending::{Waiting, next_meta},
    prefix::{Head, TooShort},
    prescan,
    repair::{Evidence, Refuted, Watch},
    sink::{Output, Progress, TextSink},
    sources::{Choice, Search, Start},
    utf8::{ascii_length, known_valid},
};
use crate::tokenizer::{
    error::Halt,
    event::{Encoding, EncodingSource, Event, Notice, Subject},
};

const ESC: u8 = 0x1B;

#[derive(Debug)]
enum State {
    /// These first bytes are too few to tell whether there is a BOM or an XML declaration.
    Starting(Vec<u8>),
    /// All has been ASCII, which reads the same whatever the encoding, and so flows at once.
    Open(Box<Waiting>),
    /// Input is held back, until a META comes or the window is full.
    Holding(Box<Waiting>),
    /// A META may still change the encoding, unless repair has refuted its label.
    Tentative(Decoder, Refuted),
    /// The encoding is certain, from a META in held input that the sink has yet to come to.
    Replaying(Decoder),
    Certain(Decoder),
}

#[derive(Debug)]
pub(crate) struct Machine {
    settings: Settings,
    state: State,
    /// The latest decision. Before any, what the page is presumed or claimed to be.
    decision: Encoding,
    watch: Watch,
    malformed: u64,
}

impl Machine {
    pub(crate) fn new(settings: Settings) -> Self {
        let (codec, source) = settings.presumed();
        Self {
            state: State::Starting(Vec::new()),
            decision: Encoding { codec, source, certain: false, restart: false },
            watch: Watch::new(settings.window),
            malformed: 0,
            settings,
        }
    }

    pub(crate) fn decision(&self) -> Encoding {
        self.decision
    }

    pub(crate) fn malformed(&self) -> u64 {
        self.malformed
    }

    pub(crate) fn feed(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<(), Halt> {
        self.run(bytes, sink)?;
        if !self.decision.certain && !self.settings.repair || self.has_unchecked_legacy_label() {
            self.watch.count(bytes);
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        if matches!(self.state, State::Starting(_)) {
            self.start(b"", sink)?;
        }
        if matches!(self.state, State::Open(_) | State::Holding(_)) {
            self.settle(sink)?;
        }
        if let State::Tentative(decoder, _) | State::Replaying(decoder) | State::Certain(decoder) =
            self.take_state()
        {
            decoder.finish(&mut Output {
                sink,
                seeks_meta: false,
                malformed: &mut self.malformed,
            })?;
        }
        if self.has_unchecked_legacy_label() && self.watch.overrules(self.decision.codec) {
            let subject = Subject::LooksLikeUtf8(self.decision.source);
            sink.report(Event::Notice(Notice { subject, label: self.decision.name() }))?;
        }
        Ok(())
    }

    /// Each state gives how many of the bytes it used.
    fn run(&mut self, mut bytes: &[u8], sink: &mut dyn TextSink) -> Result<(), Halt> {
        while !bytes.is_empty() {
            let used = match self.state {
                State::Starting(_) => self.start(bytes, sink)?,
                State::Open(_) => self.pass_ascii(bytes, sink)?,
                State::Holding(_) => self.hold(bytes, sink)?,
                _ => self.decode(bytes, sink)?,
            };
            bytes = &bytes[used..];
        }
        Ok(())
    }

    /// The starting state. Empty `bytes` are the end of the page.
    fn start(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let State::Starting(first) = &mut self.state else { return Ok(0) };
        let later = &bytes[..bytes.len().min(prescan::LENGTH - first.len())];
        let known =
            if first.is_empty() { Cow::from(later) } else { [first, later].concat().into() };
        let is_all = bytes.is_empty() || known.len() == prescan::LENGTH;
        let mut search = Search::new(&self.settings, Head { bytes: &known, is_all });
        let start = match search.start() {
            Ok(start) => start,
            Err(TooShort) => {
                first.extend_from_slice(bytes);
                return Ok(bytes.len());
            }
        };
        search.report_notices(sink)?;

        let (first, mut bom) = (mem::take(first), 0);
        match start {
            Start::Refused(error) => return Err(error.into()),
            Start::Certain { choice, bom_length } => {
                bom = bom_length;
                if bom > 0 {
                    sink.skip_bom()?;
                }
                self.decide(choice, State::Certain, sink)?;
            }
            Start::Claimed(choice) => {
                (self.decision.codec, self.decision.source) = choice;
                self.state = State::Open(Box::new(Waiting::new(Some(choice), true)));
            }
            Start::Open => self.state = State::Open(Box::new(Waiting::new(None, true))),
            Start::Holding => self.state = State::Holding(Box::new(Waiting::new(None, false))),
        }
        self.run(first.get(bom..).unwrap_or_default(), sink)?;
        Ok(bom.saturating_sub(first.len()))
    }

    /// The open state.
    fn pass_ascii(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let State::Open(waiting) = &mut self.state else { return Ok(0) };
        let ascii = &bytes[..ascii_length(bytes)];
        let ascii = &ascii[..memchr::memchr(ESC, ascii).unwrap_or(ascii.len())];
        let mut text = known_valid(ascii);
        while waiting.rival.is_none() {
            let Progress::ToMeta { label, unread } = sink.read_to_meta(mem::take(&mut text))?
            else {
                break;
            };
            text = known_valid(&ascii[ascii.len() - unread..]);
            match (waiting.claim, label) {
                (None, Label::Known(codec)) if self.settings.repair => {
                    (self.decision.codec, self.decision.source) = (codec, EncodingSource::Meta);
                    waiting.claim = Some((codec, EncodingSource::Meta));
                }
                (None, label) => {
                    self.decide(label.of_meta()?, State::Certain, sink)?;
                    return Ok(ascii.len() - unread);
                }
                (Some((claim, _)), Label::Known(codec)) if codec != claim => {
                    waiting.rival = Some(codec)
                }
                _ => {}
            }
        }
        sink.read(text)?;
        waiting.pass(ascii);
        if ascii.len() < bytes.len() {
            self.state = State::Holding(mem::take(waiting));
        }
        Ok(ascii.len())
    }

    /// The holding state. Without repair, bytes are only copied if their chunk has no META.
    fn hold(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let State::Holding(waiting) = &mut self.state else { return Ok(0) };
        let room = self.settings.window - waiting.held().len();
        let bytes = &bytes[..bytes.len().min(room)];
        if !self.settings.repair
            && let Some(label) = next_meta(&mut &*bytes, sink)
        {
            let waiting = mem::take(&mut **waiting);
            self.decide(label.of_meta()?, State::Replaying, sink)?;
            return self.run(waiting.held(), sink).map(|()| 0);
        }
        waiting.hold(bytes, room);
        if bytes.len() == room {
            self.settle(sink)?;
        }
        Ok(bytes.len())
    }

    /// Stops waiting, takes the best source there is, and lets the held bytes flow.
    fn settle(&mut self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        let (State::Open(waiting) | State::Holding(waiting)) = self.take_state() else {
            return Ok(());
        };
        let (first, mut ahead) = (waiting.first(), waiting.held());
        let evidence = Evidence::new(waiting.window(), &self.settings);
        let mut claim = waiting.claim;
        if self.settings.repair && claim.is_none() {
            claim = next_meta(&mut ahead, sink).map(Label::of_meta).transpose()?;
        }

        if let Some((codec, source)) = claim {
            let rival = || {
                let later = iter::from_fn(|| next_meta(&mut ahead, sink));
                let mut others =
                    later.chain(prescan::xml_declaration(&first)).filter_map(Label::known);
                waiting.rival.or_else(|| others.find(|&other| other != codec))
            };
            let choice = repaired((codec, source), evidence.judge(codec, rival));
            self.decide(choice, State::Certain, sink)?;
        } else {
            let mut search = Search::new(&self.settings, Head { bytes: &first, is_all: true });
            let choice = search.below_meta(waiting.window());
            search.report_notices(sink)?;
            let (mut choice, mut refuted) = (choice?, Refuted::default());
            if self.settings.repair {
                refuted = evidence.refuted();
                if matches!(choice.1, EncodingSource::Prescan | EncodingSource::Hint) {
                    choice = repaired(choice, evidence.judge(choice.0, || None));
                }
            }
            // A META that reads as UTF-16 cannot be right about any other encoding.
            let state = |decoder| {
                if is_utf16(choice.0) {
                    State::Certain(decoder)
                } else {
                    State::Tentative(decoder, refuted)
                }
            };
            self.decide(choice, state, sink)?;
        }
        self.run(waiting.held(), sink)
    }

    /// The tentative, the replaying and the certain state.
    fn decode(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let (decoder, seeks_meta) = match &mut self.state {
            State::Certain(decoder) => (decoder, false),
            State::Tentative(decoder, _) | State::Replaying(decoder) => (decoder, true),
            _ => return Ok(0),
        };
        match decoder
            .decode(bytes, &mut Output { sink, seeks_meta, malformed: &mut self.malformed })?
        {
            Progress::All => Ok(bytes.len()),
            Progress::ToMeta { label, unread } => {
                self.late_meta(label, sink).map(|()| bytes.len() - unread)
            }
        }
    }

    /// Follows the first usable META in input that is being decoded.
    fn late_meta(&mut self, label: Label, sink: &mut dyn TextSink) -> Result<(), Halt> {
        let (decoder, refuted) = match self.take_state() {
            State::Tentative(decoder, refuted) => (decoder, refuted),
            State::Replaying(decoder) | State::Certain(decoder) => {
                self.state = State::Certain(decoder);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let (declared, in_use) = (label.of_meta()?, self.decision.codec);
        let (codec, source) =
            if refuted.includes(declared.0) { repaired(declared, in_use) } else { declared };
        self.decision = Encoding { codec, source, certain: true, restart: codec != in_use };
        self.state = State::Certain(if codec == in_use { decoder } else { Decoder::new(codec) });
        sink.report(Event::Encoding(self.decision))
    }

    /// Makes the first decision, and goes on in the `state` that is made of its decoder.
    fn decide(
        &mut self,
        (codec, source): Choice,
        state: impl FnOnce(Decoder) -> State,
        sink: &mut dyn TextSink,
    ) -> Result<(), Halt> {
        self.state = state(Decoder::new(codec));
        let certain = !matches!(self.state, State::Tentative(..));
        self.decision = Encoding { codec, source, certain, restart: false };
        sink.report(Event::Encoding(self.decision))
    }

    fn take_state(&mut self) -> State {
        mem::replace(&mut self.state, State::Starting(Vec::new()))
    }

    /// Whether a label from the web is obeyed that may be hiding UTF-8.
    fn has_unchecked_legacy_label(&self) -> bool {
        use EncodingSource::*;
        let Encoding { codec, source, .. } = self.decision;
        codec != UTF_8
            && !self.settings.repair
            && !is_utf16(codec)
            && matches!(source, Http | Meta | Prescan | Hint)
    }
}

/// The `claim`, or else the `verdict` that has overruled it.
fn repaired(claim: Choice, verdict: super::Codec) -> Choice {
    if verdict == claim.0 { claim } else { (verdict, EncodingSource::Repair) }
}
