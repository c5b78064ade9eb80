//! The states that a page passes through until its encoding is certain.
//!
//! ```text
//! starting ──▶ open ──▶ holding ──▶ tentative
//!     │          │         │            │
//!     └──────────┴─────────┴────────────┴──▶ certain
//! ```

use std::mem;

use super::{
    Codec, Label, Settings,
    decoder::Decoder,
    guess,
    head::{self, Head, TooShort},
    is_utf16,
    output::Output,
    prescan,
    sources::{Choice, Search},
};
use crate::{
    dialect::Dialect,
    error::{Error, Halt},
    event::{Encoding, EncodingSource, Event},
};

const ESC: u8 = 0x1B;
/// How much the look-ahead is given at a time. It stops at the META, which is usually near.
const LOOK_AHEAD: usize = 2048;

/// A META tag with a usable label, after which reading broke off.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub(crate) label: Label,
    /// How many bytes of the text come after the tag.
    pub(crate) unread: usize,
}

/// Whoever tokenizes the text.
pub(crate) trait Reader {
    fn read(&mut self, text: &str) -> Result<(), Halt>;

    /// Like `read`, but breaks off after the first META with a usable label.
    fn read_to_meta(&mut self, text: &str) -> Result<Option<Declaration>, Halt>;

    /// Seeks that META in `text` without a trace. Calls go on from each other, and the first from
    /// where `read` stands.
    fn look_ahead(&mut self, text: &str) -> Option<Label>;

    /// Counts a BOM that was dropped.
    fn skip_bom(&mut self) -> Result<(), Halt>;

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt>;
}

#[derive(Debug)]
enum State {
    /// Too few bytes have come to tell whether there is a BOM. They wait in `first`.
    Starting,
    /// All has been ASCII, which reads the same whatever the encoding.
    Open,
    /// Input is held back, after `context` bytes that have been read already.
    Holding { held: Vec<u8>, context: usize },
    /// Tentative or certain, as `decision` says.
    Decoding(Decoder),
}

#[derive(Debug)]
pub(crate) struct Machine {
    settings: Settings,
    dialect: Dialect,
    state: State,
    /// The bytes to prescan, as far as they have been read in the open state.
    first: Vec<u8>,
    /// The last bytes read in the open state, which help a guess.
    latest: [u8; guess::CONTEXT],
    /// Whether the reader has yet to come to the META that counts.
    seek_meta: bool,
    decision: Encoding,
    malformed: u64,
}

impl Machine {
    pub(crate) fn new(settings: Settings, dialect: Dialect) -> Self {
        let (codec, source) = settings.presumed();
        Self {
            settings,
            dialect,
            state: State::Starting,
            first: Vec::new(),
            latest: [b' '; _],
            seek_meta: true,
            decision: Encoding { codec, source, certain: false, restart: false },
            malformed: 0,
        }
    }

    /// The latest decision; before any, the presumed one.
    pub(crate) fn decision(&self) -> Encoding {
        self.decision
    }

    pub(crate) fn malformed(&self) -> u64 {
        self.malformed
    }

    pub(crate) fn feed(&mut self, mut bytes: &[u8], reader: &mut dyn Reader) -> Result<(), Halt> {
        while !bytes.is_empty() {
            let used = match self.state {
                State::Starting => self.start(bytes, reader)?,
                State::Open => self.pass_ascii(bytes, reader)?,
                State::Holding { .. } => self.hold(bytes, reader)?,
                State::Decoding(_) => self.decode(bytes, reader)?,
            };
            bytes = &bytes[used..];
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, reader: &mut dyn Reader) -> Result<(), Halt> {
        if matches!(self.state, State::Starting) {
            self.start(b"", reader)?;
        }
        if !matches!(self.state, State::Decoding(_)) {
            self.settle(reader)?;
        }
        if let State::Decoding(decoder) = mem::replace(&mut self.state, State::Open) {
            let read = &mut |text: &str| reader.read(text).map(|()| None);
            decoder.finish(&mut Output { read, malformed: &mut self.malformed })?;
        }
        Ok(())
    }

    /// The starting state. Empty `bytes` are the end of the page. Like the other states, it gives
    /// how many bytes it used.
    fn start(&mut self, bytes: &[u8], reader: &mut dyn Reader) -> Result<usize, Halt> {
        let mut buffer = [0; head::LENGTH];
        let length = buffer
            .iter_mut()
            .zip(self.first.iter().chain(bytes))
            .map(|(to, from)| *to = *from)
            .count();
        let head = Head { bytes: &buffer[..length], is_all: bytes.is_empty() };
        let mut search = Search::new(&self.settings, self.dialect, head);
        let Ok(first_state) = FirstState::of(&mut search, head) else {
            self.first.extend_from_slice(bytes);
            return Ok(bytes.len());
        };
        search.notices.into_iter().try_for_each(|notice| reader.report(Event::Notice(notice)))?;

        let waiting = mem::take(&mut self.first);
        let mut bom = 0;
        match first_state {
            FirstState::Certain(choice, bom_length) => {
                let (codec, source) = choice?;
                (bom, self.seek_meta) = (bom_length, false);
                if bom > 0 {
                    reader.skip_bom()?;
                }
                self.decide(codec, source, true, reader)?;
            }
            FirstState::Holding => self.state = State::Holding { held: Vec::new(), context: 0 },
            FirstState::Open => self.state = State::Open,
        }
        self.feed(waiting.get(bom..).unwrap_or_default(), reader)?;
        Ok(bom.saturating_sub(waiting.len()))
    }

    /// The open state.
    fn pass_ascii(&mut self, bytes: &[u8], reader: &mut dyn Reader) -> Result<usize, Halt> {
        let ascii = &bytes[..encoding_rs::Encoding::ascii_valid_up_to(bytes)];
        let ascii = &ascii[..memchr::memchr(ESC, ascii).unwrap_or(ascii.len())];
        let text = simdutf8::basic::from_utf8(ascii).unwrap_or_default();
        if let Some(Declaration { label, unread }) = reader.read_to_meta(text)? {
            self.seek_meta = false;
            self.obey(label, reader)?;
            return Ok(ascii.len() - unread);
        }
        self.first.extend(ascii.iter().take(prescan::LENGTH - self.first.len()));
        for &byte in &ascii[ascii.len().saturating_sub(guess::CONTEXT)..] {
            self.latest.rotate_left(1);
            self.latest[guess::CONTEXT - 1] = byte;
        }
        if ascii.len() < bytes.len() {
            self.state = State::Holding { held: self.latest.to_vec(), context: guess::CONTEXT };
        }
        Ok(ascii.len())
    }

    /// The holding state. Bytes are only copied if their chunk does not have the META.
    fn hold(&mut self, bytes: &[u8], reader: &mut dyn Reader) -> Result<usize, Halt> {
        let State::Holding { held, context } = &mut self.state else { return Ok(0) };
        let room = self.settings.window - (held.len() - *context);
        let bytes = &bytes[..bytes.len().min(room)];
        if let Some(label) = look_ahead(bytes, reader) {
            let (held, context) = (mem::take(held), *context);
            self.obey(label, reader)?;
            self.feed(&held[context..], reader)?;
            return Ok(0);
        }
        held.extend_from_slice(bytes);
        if bytes.len() == room {
            self.settle(reader)?;
        }
        Ok(bytes.len())
    }

    /// Stops waiting for a META, takes the best source below it, and lets the held bytes flow.
    fn settle(&mut self, reader: &mut dyn Reader) -> Result<(), Halt> {
        let (held, context) = match mem::replace(&mut self.state, State::Open) {
            State::Holding { held, context } => (held, context),
            _ => (Vec::new(), 0),
        };
        let mut first = mem::take(&mut self.first);
        first.extend(held[context..].iter().take(prescan::LENGTH - first.len()));
        let mut search =
            Search::new(&self.settings, self.dialect, Head { bytes: &first, is_all: true });
        let prescanned = prescan::prescan(&first);
        let choice = search.below_meta(&prescanned, &held);
        search.notices.into_iter().try_for_each(|notice| reader.report(Event::Notice(notice)))?;
        let (codec, source) = choice?;
        // A META that reads as UTF-16 cannot be right about any other encoding.
        self.seek_meta = !is_utf16(codec);
        self.decide(codec, source, !self.seek_meta, reader)?;
        self.feed(&held[context..], reader)
    }

    /// The tentative and the certain state.
    fn decode(&mut self, bytes: &[u8], reader: &mut dyn Reader) -> Result<usize, Halt> {
        let State::Decoding(decoder) = &mut self.state else { return Ok(0) };
        let (decision, seek_meta) = (&mut self.decision, &mut self.seek_meta);
        let mut switch = None;
        let read = &mut |text: &str| {
            if !*seek_meta {
                return reader.read(text).map(|()| None);
            }
            let Some(Declaration { label, unread }) = reader.read_to_meta(text)? else {
                return Ok(None);
            };
            *seek_meta = false;
            if !decision.certain {
                if label != Label::Known(decision.codec) {
                    switch = Some(label);
                    return Ok(Some(unread));
                }
                (decision.source, decision.certain) = (EncodingSource::Meta, true);
                reader.report(Event::Encoding(*decision))?;
            }
            reader.read(&text[text.len() - unread..]).map(|()| None)
        };
        let unread = decoder.decode(bytes, &mut Output { read, malformed: &mut self.malformed })?;
        if let Some(label) = switch {
            self.obey(label, reader)?;
        }
        Ok(bytes.len() - unread.unwrap_or(0))
    }

    /// Follows the usable label of a META.
    fn obey(&mut self, label: Label, reader: &mut dyn Reader) -> Result<(), Halt> {
        match label {
            Label::Known(codec) => self.decide(codec, EncodingSource::Meta, true, reader),
            label => Err(Error::unsupported(label.quoted()).into()),
        }
    }

    fn decide(
        &mut self,
        codec: Codec,
        source: EncodingSource,
        certain: bool,
        reader: &mut dyn Reader,
    ) -> Result<(), Halt> {
        let restart = matches!(self.state, State::Decoding(_));
        self.decision = Encoding { codec, source, certain, restart };
        self.state = State::Decoding(Decoder::new(codec));
        self.first = Vec::new();
        reader.report(Event::Encoding(self.decision))
    }
}

/// The state that follows the starting one.
enum FirstState {
    /// With the length of the BOM to drop.
    Certain(Choice, usize),
    Holding,
    Open,
}

impl FirstState {
    fn of(search: &mut Search<'_>, head: Head<'_>) -> Result<Self, TooShort> {
        Ok(match search.above_meta()? {
            Some(choice) => {
                let bom_length =
                    choice.as_ref().map_or(Ok(0), |(codec, _)| head.bom_length(codec))?;
                Self::Certain(choice, bom_length)
            }
            None if search.may_be_utf16()? => Self::Holding,
            None => Self::Open,
        })
    }
}

/// Seeks a META in `bytes` of an unknown encoding.
///
/// Markup is ASCII, so every other byte can read as DEL, which like them has no part in it.
fn look_ahead(bytes: &[u8], reader: &mut dyn Reader) -> Option<Label> {
    let mut buffer = [0; LOOK_AHEAD];
    bytes.chunks(LOOK_AHEAD).find_map(|part| {
        let ascii = &mut buffer[..part.len()];
        ascii.iter_mut().zip(part).for_each(|(to, &from)| *to = from.min(0x7F));
        reader.look_ahead(simdutf8::basic::from_utf8(ascii).unwrap_or_default())
    })
}
