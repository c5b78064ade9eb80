//! The state machine that decides a page's encoding while the page streams.
//!
//! ```text
//! Starting ──▶ AsciiOnly ──▶ Holding ──▶ Tentative or Replaying ──▶ Certain
//! ```
//!
//! The state only moves to the right, and may skip states.
//!
//! A META tag is *usable* if it declares an encoding. *Repair* is an optional check of the declared
//! encoding against the page's bytes. It overrides a declaration that the bytes contradict.

use std::{borrow::Cow, iter, mem};

use encoding_rs::UTF_8;

use super::{
    EncodingSettings, Label,
    decoder::Decoder,
    is_utf16,
    pending::{PendingInput, next_meta},
    prefix::{PagePrefix, TooShort},
    prescan,
    repair::{LabelChecker, RefutedLabels, Utf8Monitor},
    sink::{DecoderOutput, ReadProgress, TextSink},
    sources::{EncodingChoice, InitialState, SourceSearch},
    utf8::{as_valid_str, ascii_length},
};
use crate::{
    html::syntax::ESC,
    tokenizer::{
        error::Halt,
        event::{Encoding, EncodingSource, Event, Notice, NoticeDetail},
    },
};

/// A state of the diagram above.
#[derive(Debug)]
enum EncodingState {
    /// The page's first bytes, which are still too few to tell whether it has a BOM or an XML
    /// declaration.
    Starting(Vec<u8>),
    /// All input so far is ASCII. It decodes the same in every candidate encoding, so it is
    /// forwarded at once. ESC also ends this state, because it may start an ISO-2022-JP escape
    /// sequence.
    AsciiOnly(Box<PendingInput>),
    /// Input is *held*, meaning buffered, until `settings.window` bytes have arrived or the page
    /// ends. Without repair, a usable META tag also ends the wait.
    Holding(Box<PendingInput>),
    /// Input is being decoded, but a META tag can still change the encoding. With repair, it cannot
    /// change it to one of the encodings that the held bytes ruled out.
    Tentative(Decoder, RefutedLabels),
    /// A META tag in the held input has made the encoding certain. That input is now being decoded,
    /// and the tag is ignored when the sink reaches it.
    Replaying(Decoder),
    Certain(Decoder),
}

/// Decides the encoding of one page, and decodes its chunks to a [`TextSink`].
#[derive(Debug)]
pub(crate) struct EncodingMachine {
    settings: EncodingSettings,
    state: EncodingState,
    /// The latest decision. Before the first one, this is the default or the declared encoding.
    decision: Encoding,
    utf8_monitor: Utf8Monitor,
    /// The number of malformed byte sequences so far.
    malformed: u64,
}

impl EncodingMachine {
    pub(crate) fn new(settings: EncodingSettings) -> Self {
        let (codec, source) = settings.default_choice();
        Self {
            state: EncodingState::Starting(Vec::new()),
            decision: Encoding { codec, source, certain: false, restart: false },
            utf8_monitor: Utf8Monitor::new(settings.window),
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
            self.utf8_monitor.update(bytes);
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        if matches!(self.state, EncodingState::Starting(_)) {
            self.start(b"", sink)?;
        }
        if matches!(self.state, EncodingState::AsciiOnly(_) | EncodingState::Holding(_)) {
            self.decide_and_release(sink)?;
        }
        if let EncodingState::Tentative(decoder, _)
        | EncodingState::Replaying(decoder)
        | EncodingState::Certain(decoder) = self.take_state()
        {
            decoder.finish(&mut DecoderOutput {
                sink,
                seeks_meta: false,
                malformed: &mut self.malformed,
            })?;
        }
        if self.has_unchecked_legacy_label() && self.utf8_monitor.overrules(self.decision.codec) {
            let detail = NoticeDetail::LooksLikeUtf8(self.decision.source);
            sink.report(Event::Notice(Notice { detail, label: self.decision.name() }))?;
        }
        Ok(())
    }

    /// Runs the state machine over `bytes`. The method of each state returns how many bytes it
    /// consumed.
    fn run(&mut self, mut bytes: &[u8], sink: &mut dyn TextSink) -> Result<(), Halt> {
        while !bytes.is_empty() {
            let used = match self.state {
                EncodingState::Starting(_) => self.start(bytes, sink)?,
                EncodingState::AsciiOnly(_) => self.forward_ascii(bytes, sink)?,
                EncodingState::Holding(_) => self.hold(bytes, sink)?,
                _ => self.decode(bytes, sink)?,
            };
            bytes = &bytes[used..];
        }
        Ok(())
    }

    /// The `Starting` state. Empty `bytes` means the end of the page.
    fn start(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let EncodingState::Starting(buffered) = &mut self.state else { return Ok(0) };
        let new = &bytes[..bytes.len().min(prescan::PRESCAN_LENGTH - buffered.len())];
        let prefix =
            if buffered.is_empty() { Cow::from(new) } else { [buffered, new].concat().into() };
        let is_complete = bytes.is_empty() || prefix.len() == prescan::PRESCAN_LENGTH;
        let mut search =
            SourceSearch::new(&self.settings, PagePrefix { bytes: &prefix, is_complete });
        let initial_state = match search.initial_state() {
            Ok(initial_state) => initial_state,
            Err(TooShort) => {
                buffered.extend_from_slice(bytes);
                return Ok(bytes.len());
            }
        };
        search.report_notices(sink)?;

        let (buffered, mut skipped) = (mem::take(buffered), 0);
        match initial_state {
            InitialState::Refused(error) => return Err(error.into()),
            InitialState::Certain { choice, bom_length } => {
                skipped = bom_length;
                if skipped > 0 {
                    sink.skip_bom()?;
                }
                self.decide(choice, EncodingState::Certain, sink)?;
            }
            InitialState::Declared(choice) => {
                (self.decision.codec, self.decision.source) = choice;
                self.state =
                    EncodingState::AsciiOnly(Box::new(PendingInput::new(Some(choice), true)));
            }
            InitialState::AsciiOnly => {
                self.state = EncodingState::AsciiOnly(Box::new(PendingInput::new(None, true)))
            }
            InitialState::Holding => {
                self.state = EncodingState::Holding(Box::new(PendingInput::new(None, false)))
            }
        }
        self.run(buffered.get(skipped..).unwrap_or_default(), sink)?;
        Ok(skipped.saturating_sub(buffered.len()))
    }

    /// The `AsciiOnly` state.
    fn forward_ascii(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let EncodingState::AsciiOnly(pending) = &mut self.state else { return Ok(0) };
        let ascii = &bytes[..ascii_length(bytes)];
        let ascii = &ascii[..memchr::memchr(ESC, ascii).unwrap_or(ascii.len())];
        let mut text = as_valid_str(ascii);
        while pending.conflicting.is_none() {
            let ReadProgress::ToMeta { label, unread } = sink.read_to_meta(mem::take(&mut text))?
            else {
                break;
            };
            text = as_valid_str(&ascii[ascii.len() - unread..]);
            match (pending.declared, label) {
                (None, Label::Known(codec)) if self.settings.repair => {
                    (self.decision.codec, self.decision.source) = (codec, EncodingSource::Meta);
                    pending.declared = Some((codec, EncodingSource::Meta));
                }
                (None, label) => {
                    self.decide(label.into_meta_choice()?, EncodingState::Certain, sink)?;
                    return Ok(ascii.len() - unread);
                }
                (Some((declared, _)), Label::Known(codec)) if codec != declared => {
                    pending.conflicting = Some(codec)
                }
                _ => {}
            }
        }
        sink.read(text)?;
        pending.record_ascii(ascii);
        if ascii.len() < bytes.len() {
            self.state = EncodingState::Holding(mem::take(pending));
        }
        Ok(ascii.len())
    }

    /// The `Holding` state. Without repair, a chunk is copied only if it has no usable META tag.
    fn hold(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let EncodingState::Holding(pending) = &mut self.state else { return Ok(0) };
        let remaining = self.settings.window - pending.held().len();
        let bytes = &bytes[..bytes.len().min(remaining)];
        if !self.settings.repair
            && let Some(label) = next_meta(&mut &*bytes, sink)
        {
            let pending = mem::take(&mut **pending);
            self.decide(label.into_meta_choice()?, EncodingState::Replaying, sink)?;
            return self.run(pending.held(), sink).map(|()| 0);
        }
        pending.hold(bytes, remaining);
        if bytes.len() == remaining {
            self.decide_and_release(sink)?;
        }
        Ok(bytes.len())
    }

    /// Stops waiting for a META tag, chooses the encoding from the best available source, and
    /// decodes the held bytes.
    fn decide_and_release(&mut self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        let (EncodingState::AsciiOnly(pending) | EncodingState::Holding(pending)) =
            self.take_state()
        else {
            return Ok(());
        };
        let (first, mut ahead) = (pending.prescan_input(), pending.held());
        let checker = LabelChecker::new(pending.window(), &self.settings);
        let mut declared = pending.declared;
        if self.settings.repair && declared.is_none() {
            declared = next_meta(&mut ahead, sink).map(Label::into_meta_choice).transpose()?;
        }

        if let Some((codec, source)) = declared {
            let conflicting = || {
                let later = iter::from_fn(|| next_meta(&mut ahead, sink));
                let mut others =
                    later.chain(prescan::xml_declaration(&first)).filter_map(Label::known);
                pending.conflicting.or_else(|| others.find(|&other| other != codec))
            };
            let choice = with_repair((codec, source), checker.choose_encoding(codec, conflicting));
            self.decide(choice, EncodingState::Certain, sink)?;
        } else {
            let mut search =
                SourceSearch::new(&self.settings, PagePrefix { bytes: &first, is_complete: true });
            let choice = search.choose_without_meta(pending.window());
            search.report_notices(sink)?;
            let (mut choice, mut refuted) = (choice?, RefutedLabels::default());
            if self.settings.repair {
                refuted = checker.refuted();
                if matches!(choice.1, EncodingSource::Prescan | EncodingSource::Hint) {
                    choice = with_repair(choice, checker.choose_encoding(choice.0, || None));
                }
            }
            // In a page that is read as UTF-16, a META tag for any other encoding must be wrong, so
            // the choice is certain.
            let state = |decoder| {
                if is_utf16(choice.0) {
                    EncodingState::Certain(decoder)
                } else {
                    EncodingState::Tentative(decoder, refuted)
                }
            };
            self.decide(choice, state, sink)?;
        }
        self.run(pending.held(), sink)
    }

    /// The `Tentative`, `Replaying` and `Certain` states.
    fn decode(&mut self, bytes: &[u8], sink: &mut dyn TextSink) -> Result<usize, Halt> {
        let (decoder, seeks_meta) = match &mut self.state {
            EncodingState::Certain(decoder) => (decoder, false),
            EncodingState::Tentative(decoder, _) | EncodingState::Replaying(decoder) => {
                (decoder, true)
            }
            _ => return Ok(0),
        };
        match decoder.decode(
            bytes,
            &mut DecoderOutput { sink, seeks_meta, malformed: &mut self.malformed },
        )? {
            ReadProgress::All => Ok(bytes.len()),
            ReadProgress::ToMeta { label, unread } => {
                self.apply_late_meta(label, sink).map(|()| bytes.len() - unread)
            }
        }
    }

    /// Applies the first usable META tag that is found after decoding has begun.
    fn apply_late_meta(&mut self, label: Label, sink: &mut dyn TextSink) -> Result<(), Halt> {
        let (decoder, refuted) = match self.take_state() {
            EncodingState::Tentative(decoder, refuted) => (decoder, refuted),
            EncodingState::Replaying(decoder) | EncodingState::Certain(decoder) => {
                self.state = EncodingState::Certain(decoder);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let (declared, in_use) = (label.into_meta_choice()?, self.decision.codec);
        let (codec, source) =
            if refuted.includes(declared.0) { with_repair(declared, in_use) } else { declared };
        self.decision = Encoding { codec, source, certain: true, restart: codec != in_use };
        self.state =
            EncodingState::Certain(if codec == in_use { decoder } else { Decoder::new(codec) });
        sink.report(Event::Encoding(self.decision))
    }

    /// Makes and reports the first decision. `state` builds the next state from the new decoder.
    fn decide(
        &mut self,
        (codec, source): EncodingChoice,
        state: impl FnOnce(Decoder) -> EncodingState,
        sink: &mut dyn TextSink,
    ) -> Result<(), Halt> {
        self.state = state(Decoder::new(codec));
        let certain = !matches!(self.state, EncodingState::Tentative(..));
        self.decision = Encoding { codec, source, certain, restart: false };
        sink.report(Event::Encoding(self.decision))
    }

    fn take_state(&mut self) -> EncodingState {
        mem::replace(&mut self.state, EncodingState::Starting(Vec::new()))
    }

    /// Whether the page is read in a declared legacy encoding while repair is off. Such a page may
    /// really be UTF-8.
    fn has_unchecked_legacy_label(&self) -> bool {
        use EncodingSource::*;
        let Encoding { codec, source, .. } = self.decision;
        codec != UTF_8
            && !self.settings.repair
            && !is_utf16(codec)
            && matches!(source, Http | Meta | Prescan | Hint)
    }
}

/// Returns `declared` if it agrees with `checked`, the encoding that repair chose. Otherwise
/// returns `checked`, with `Repair` as its source.
fn with_repair(declared: EncodingChoice, checked: super::EncodingRef) -> EncodingChoice {
    if checked == declared.0 { declared } else { (checked, EncodingSource::Repair) }
}
