//! The second stage: walks the SIMD index through text, references and well-formed tags.
//!
//! This is a shortcut, not a second tokenizer. It only takes what lies whole in the window and
//! needs no rewriting. At anything else it stops, with nothing changed, and the plain path reads
//! that token.

use fearless_simd::Level;

use super::{
    attributes::FEW,
    emit::{Emitter, follow_start_tag},
};
use crate::{
    element::{Element, SHORT_NAME},
    error::Halt,
    event::{
        EndTag, Event, Place, Reference, Sink, Slot, Source, Spelling, StartTag, Text, TextKind,
    },
    reference::{self, LONGEST_RUN},
    scan::{Index, WINDOW},
    syntax::is_space,
};

/// A shorter piece is not worth indexing.
pub(super) const SHORTEST_PIECE: usize = 16;

/// The index of a window that slides along one piece.
pub(super) struct Walker {
    level: Level,
    index: Index,
    start: usize,
    end: usize,
}

/// Why a walk through a window ended.
#[derive(PartialEq)]
enum Exit {
    /// What comes next is for the plain path.
    Handover,
    /// What comes next is odd, or else only cut by the window's end.
    Declined,
}

impl Walker {
    #[inline]
    pub(super) fn new(level: Level) -> Self {
        Self { level, index: Index::new(), start: 0, end: 0 }
    }

    /// Reads `piece` from `at`, in the data state, as far as it can. Gives the place it came to.
    #[inline]
    pub(super) fn walk(
        &mut self,
        piece: Source<'_>,
        mut at: usize,
        emitter: &mut Emitter,
        sink: &mut impl Sink,
    ) -> Result<usize, Halt> {
        if at >= self.end {
            self.slide(piece.raw, at);
        }
        loop {
            let source = piece.slice(self.start..self.end);
            let (stop, exit) =
                Window { source, index: &self.index }.walk(at - self.start, emitter, sink)?;
            at = self.start + stop;
            // Sliding by at least half a window means that no byte is indexed more than twice.
            if exit == Exit::Handover || stop < WINDOW / 2 || self.end == piece.raw.len() {
                return Ok(at);
            }
            self.slide(piece.raw, at);
        }
    }

    fn slide(&mut self, text: &str, start: usize) {
        let mut end = text.len().min(start + WINDOW);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        self.index.fill(self.level, &text.as_bytes()[start..end]);
        (self.start, self.end) = (start, end);
    }
}

/// Some text with its index. Positions count from its start.
#[derive(Clone, Copy)]
struct Window<'a> {
    source: Source<'a>,
    index: &'a Index,
}

impl<'a> Window<'a> {
    #[inline(never)]
    fn walk(
        self,
        mut at: usize,
        emitter: &mut Emitter,
        sink: &mut impl Sink,
    ) -> Result<(usize, Exit), Halt> {
        loop {
            match self.byte(at) {
                None => return Ok((at, Exit::Declined)),
                Some(b'<') => {}
                Some(b'&') => {
                    let mut buffer = [0; 4];
                    let Some(reference) = self.reference(at, emitter, &mut buffer) else {
                        return Ok((at, Exit::Handover));
                    };
                    emitter.context.text(reference.text);
                    at += reference.source.raw.len();
                    sink.event(Event::Reference(reference))?;
                    continue;
                }
                Some(first) => {
                    let Some((text, end)) = self.text(at, first) else {
                        return Ok((at, Exit::Declined));
                    };
                    emitter.context.text(text.text);
                    sink.event(Event::Text(text))?;
                    at = end;
                    if self.byte(at) != Some(b'<') {
                        continue;
                    }
                }
            }
            match self.byte(at + 1) {
                Some(b'/') => {
                    let Some(mut tag) = self.end_tag(at) else {
                        return Ok((at, Exit::Declined));
                    };
                    tag.place = emitter.context.end_tag(tag.name, tag.element);
                    at += tag.source.raw.len();
                    sink.event(Event::EndTag(tag))?;
                }
                Some(b'a'..=b'z') => {
                    let Some(mut tag) = self.start_tag(at, &mut emitter.slots, emitter.dialect)
                    else {
                        return Ok((at, Exit::Declined));
                    };
                    if !emitter.context.ordinary_start_tag(tag.element) {
                        tag.place = follow_start_tag(
                            &mut emitter.context,
                            &mut emitter.content,
                            emitter.limit,
                            tag,
                        )?;
                    }
                    at += tag.source.raw.len();
                    sink.event(Event::StartTag(tag))?;
                    if emitter.content.kind != TextKind::Data {
                        return Ok((at, Exit::Handover));
                    }
                }
                _ => return Ok((at, Exit::Handover)),
            }
        }
    }

    #[inline(always)]
    fn bytes(self) -> &'a [u8] {
        self.source.raw.as_bytes()
    }

    #[inline(always)]
    fn byte(self, at: usize) -> Option<u8> {
        self.bytes().get(at).copied()
    }

    /// The text at `at`, whose byte is `first`, and where it ends.
    #[inline(always)]
    fn text(self, at: usize, first: u8) -> Option<(Text<'a>, usize)> {
        let (from, spelling) = match first {
            b'\r' if self.byte(at + 1)? == b'\n' => (at + 1, Spelling::AfterCr),
            b'\r' => return None,
            _ => (at, Spelling::Verbatim),
        };
        let end = self.index.text.next(at + 1);
        self.byte(end)?;
        let start = self.source.start + at as u64;
        Some((
            Text { text: self.source.raw.get(from..end)?, start, kind: TextKind::Data, spelling },
            end,
        ))
    }

    #[inline(always)]
    fn reference<'b>(
        self,
        at: usize,
        emitter: &Emitter,
        buffer: &'b mut [u8; 4],
    ) -> Option<Reference<'b>>
    where
        'a: 'b,
    {
        // With any name and its `;` in sight, the window's end cannot change what is found.
        let ahead = self.bytes().get(at..at + LONGEST_RUN + 2)?;
        let (length, text) = reference::parse(ahead, emitter.dialect, false, buffer)?;
        (length < ahead.len())
            .then(|| Reference { source: self.source.slice(at..at + length), text })
    }

    /// The tag name at `at`, whose first byte is a small letter. It may end at a capital.
    #[inline(always)]
    fn name(self, at: usize) -> Option<(&'a str, Element)> {
        let name = self.source.raw.get(at..self.index.name.next(at + 1))?;
        let element = match self.bytes()[at..].first_chunk() {
            Some(&word) if name.len() <= SHORT_NAME => Element::from_key(
                u64::from_le_bytes(word) & u64::MAX >> (8 * (SHORT_NAME - name.len()) % 64),
            ),
            _ => Element::named(name),
        };
        Some((name, element))
    }

    #[inline(always)]
    fn end_tag(self, at: usize) -> Option<EndTag<'a>> {
        if !self.byte(at + 2)?.is_ascii_lowercase() {
            return None;
        }
        let (name, element) = self.name(at + 2)?;
        let close = at + 2 + name.len();
        (self.byte(close)? == b'>').then(|| EndTag {
            source: self.source.slice(at..close + 1),
            name,
            place: Place::HTML,
            element,
        })
    }

    #[inline(always)]
    fn start_tag<'b>(
        self,
        open: usize,
        slots: &'b mut Vec<Slot>,
        dialect: crate::Dialect,
    ) -> Option<StartTag<'b>>
    where
        'a: 'b,
    {
        let (name, element) = self.name(open + 1)?;
        let mut at = open + 1 + name.len();
        let mut seen = 0u64;
        slots.clear();
        let self_closing = loop {
            match self.byte(at)? {
                b'>' => break false,
                b'/' if self.byte(at + 1)? == b'>' => break true,
                byte if is_space(byte) => at += 1,
                _ => return None,
            }
            let name_end = self.index.name.next(at);
            if name_end == at {
                continue;
            }
            let name = self.bytes().get(at..name_end)?;
            let bit = 1u64
                << (usize::from(name[0]) + 5 * usize::from(name[name.len() - 1]) + 11 * name.len())
                    % 64;
            if seen & bit != 0 && self.repeats(open, slots, name) || slots.len() >= FEW {
                return None;
            }
            seen |= bit;
            let slot = self.attribute(open, at, name_end)?;
            at = open + slot.value_end as usize + usize::from(slot.is_quoted);
            slots.push(slot);
        };
        Some(StartTag {
            source: self.source.slice(open..at + 1 + usize::from(self_closing)),
            name,
            slots,
            renamed: "",
            place: Place::HTML,
            element,
            dialect,
            self_closing,
        })
    }

    #[inline(always)]
    fn attribute(self, open: usize, start: usize, name_end: usize) -> Option<Slot> {
        let slot = |value: std::ops::Range<usize>| {
            Slot::new(start - open..name_end - open, value.start - open..value.end - open)
        };
        match *self.bytes().get(name_end..)?.first_chunk()? {
            [b'=', quote @ (b'"' | b'\'')] => {
                let mut needs_decoding = false;
                let mut end = self.index.value.next(name_end + 2);
                while self.byte(end)? != quote {
                    needs_decoding |= !matches!(self.byte(end)?, b'"' | b'\'');
                    end = self.index.value.next(end + 1);
                }
                Some(Slot { is_quoted: true, needs_decoding, ..slot(name_end + 2..end) })
            }
            [b'=', _] => {
                let value = &self.bytes()[name_end + 1..];
                let length = crate::syntax::run_length(value, |byte| {
                    byte > b' ' && !matches!(byte, b'>' | b'&')
                });
                (length > 0).then(|| slot(name_end + 1..name_end + 1 + length))
            }
            _ => Some(slot(name_end..name_end)),
        }
    }

    #[cold]
    fn repeats(self, open: usize, slots: &[Slot], name: &[u8]) -> bool {
        let tag = &self.bytes()[open..];
        slots.iter().any(|slot| &tag[slot.name_start as usize..slot.name_end as usize] == name)
    }
}
