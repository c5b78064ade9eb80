//! Drives both paths over a piece of input, and carries what its end cuts off to the next.

use std::mem;

use fearless_simd::Level;

use super::{
    emit::Emitter,
    fast::{self, Walker, Window},
    settings::Settings,
    states::{
        reference,
        text::Content,
        token::{State, Surroundings, Token},
    },
    tracker::Tracker,
};
use crate::{
    html::syntax::REPLACEMENT,
    tokenizer::{
        error::{Error, Halt},
        event::{Slice, Spelling, TextKind},
    },
    util::strings::run_length,
};

/// What the last piece ended in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Nothing,
    /// A CR, which is dropped if an LF follows.
    CarriageReturn,
    /// A token, whose start is in the carry.
    Token(State),
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer {
    tracker: Tracker,
    level: Level,
    fast_path: bool,
    /// Whether the page is XHTML, and has not ended inside a doctype or an instruction.
    follows_xml: bool,
    pending: Pending,
    carry: Carry,
    /// The offset of the next piece in the decoded page.
    offset: u64,
}

impl Lexer {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            tracker: Tracker::new(settings),
            fast_path: settings.fast_path && settings.limit >= fast::SMALLEST_LIMIT,
            follows_xml: settings.xhtml,
            level: settings.level,
            pending: Pending::Nothing,
            carry: Carry::default(),
            offset: 0,
        }
    }

    /// Says where the next piece starts: after a BOM, or inside another page.
    pub(crate) fn resume_at(&mut self, offset: u64) {
        self.offset = offset;
    }

    /// Sets whether every META tag is given to the sink as an event, and none to [`Walker::walk`].
    pub(crate) fn seek_meta(&mut self, seek: bool) {
        self.tracker.context.seeks_meta = seek;
    }

    /// Reads the next piece of the page. Gives how much that was: all, unless the sink pauses.
    pub(crate) fn feed(&mut self, text: &str, sink: &mut dyn Walker) -> Result<usize, Halt> {
        let piece = Slice { raw: text, start: self.offset };
        let mut window = self.window(piece);
        let mut at = 0;
        while at < text.len() {
            if let Some(window) = &mut window
                && self.pending == Pending::Nothing
                && self.tracker.context.content.kind == TextKind::Data
            {
                at = window.read(at, &mut self.tracker, sink)?;
            }
            at += self.step(piece.slice(at..text.len()), sink)?;
            if self.tracker.context.seeks_meta && sink.pauses() {
                break;
            }
        }
        self.offset += at as u64;
        self.tracker.shrink();
        Ok(at)
    }

    /// Ends the page.
    pub(crate) fn finish(&mut self, sink: &mut dyn Walker) -> Result<(), Halt> {
        if let Pending::Token(State::Xml(_)) = self.pending {
            self.read_again_as_html(sink)?;
        }
        let end = Slice { raw: "", start: self.offset };
        match self.pending {
            Pending::Nothing => {}
            Pending::CarriageReturn => _ = self.after_carriage_return(end, sink)?,
            Pending::Token(state) => self.complete(state.at_end_of_input(), end, sink)?,
        }
        let open = &mut self.tracker.context.open;
        open.finish();
        if let Some(changes) = open.changes() {
            sink.changes(changes);
        }
        sink.end(self.offset)
    }

    /// A doctype or an instruction that never ends as in XML would take the page with it. So it, and any
    /// after it, end at their first `>` instead.
    fn read_again_as_html(&mut self, sink: &mut dyn Walker) -> Result<(), Halt> {
        let rest = mem::take(&mut self.carry);
        (self.pending, self.follows_xml) = (Pending::Nothing, false);
        self.offset -= rest.as_str().len() as u64;
        self.feed(rest.as_str(), sink).map(drop)
    }

    /// Reads one run of text or one token, or as much of it as `rest` has. Gives the bytes used.
    fn step(&mut self, rest: Slice<'_>, sink: &mut dyn Walker) -> Result<usize, Halt> {
        match self.pending {
            _ if rest.raw.is_empty() => Ok(0),
            Pending::Nothing
                if self.tracker.context.content.kind == TextKind::Data
                    && rest.raw.starts_with('<') =>
            {
                self.token(State::TagOpen, rest, 1, sink)
            }
            Pending::Nothing => {
                let kind = self.tracker.context.content.kind;
                match self.run(rest, Spelling::Verbatim, sink)? {
                    0 if self.tracker.context.content.kind == kind => self.stop(rest, sink),
                    length => Ok(length),
                }
            }
            Pending::CarriageReturn => self.after_carriage_return(rest, sink),
            // In a run of brackets all but the last two are text, and those may still end the section.
            Pending::Token(State::CdataEnd) if rest.raw.starts_with(']') => {
                let run = &rest.raw[..run_length(rest.raw.as_bytes(), |byte| byte == b']')];
                self.emitter(sink).text(run, rest.start - 2, Spelling::Verbatim).map(|()| run.len())
            }
            Pending::Token(State::CdataBracket) if rest.raw.starts_with(']') => {
                self.token(State::CdataBracket, rest.slice(0..1), 0, sink)
            }
            Pending::Token(state) => self.token(state, rest, 0, sink),
        }
    }

    /// Reads the run of plain text that `rest` starts with, if any.
    fn run(
        &mut self,
        rest: Slice<'_>,
        spelling: Spelling,
        sink: &mut dyn Walker,
    ) -> Result<usize, Halt> {
        let length = self.tracker.context.content.read_run(self.level, rest.raw.as_bytes());
        if length > 0 {
            let start = rest.start - u64::from(spelling == Spelling::AfterCr);
            self.emitter(sink).text(&rest.raw[..length], start, spelling)?;
        }
        if self.tracker.context.content.is_closed_by(&rest.raw.as_bytes()[length..]) {
            // The tag reads the same in the data state, in which the fast path can take it.
            self.tracker.context.content = Content::DATA;
        }
        Ok(length)
    }

    /// Reads from the byte at which a run stopped.
    fn stop(&mut self, rest: Slice<'_>, sink: &mut dyn Walker) -> Result<usize, Halt> {
        let state = match rest.raw.as_bytes()[0] {
            b'\r' => {
                self.tracker.context.content.pass(b"\n");
                self.pending = Pending::CarriageReturn;
                return Ok(1);
            }
            0 if matches!(self.tracker.context.content.kind, TextKind::Data | TextKind::Cdata) => {
                self.emitter(sink).text(&rest.raw[..1], rest.start, Spelling::Verbatim)?;
                return Ok(1);
            }
            0 => {
                self.tracker.context.content.pass(b"\0");
                self.emitter(sink).text(REPLACEMENT, rest.start, Spelling::Nul)?;
                return Ok(1);
            }
            b'&' => State::Reference(reference::State::Start),
            b']' => State::CdataBracket,
            _ if self.tracker.context.content.kind == TextKind::Data => State::TagOpen,
            _ => State::RawLessThanSign,
        };
        self.token(state, rest, 1, sink)
    }

    /// A CRLF costs no copy: one piece of text ends before the CR, and the next starts at the LF.
    fn after_carriage_return(
        &mut self,
        rest: Slice<'_>,
        sink: &mut dyn Walker,
    ) -> Result<usize, Halt> {
        self.pending = Pending::Nothing;
        if rest.raw.starts_with('\n') {
            return self.run(rest, Spelling::AfterCr, sink);
        }
        self.emitter(sink).text("\n", rest.start - 1, Spelling::Cr)?;
        Ok(0)
    }

    /// Reads on in a token, of which `state` has seen the carry and `seen` bytes of `rest`.
    fn token(
        &mut self,
        mut state: State,
        rest: Slice<'_>,
        seen: usize,
        sink: &mut dyn Walker,
    ) -> Result<usize, Halt> {
        let bytes = rest.raw.as_bytes();
        let surroundings = Surroundings {
            end_name: self.tracker.context.content.end_name,
            allows_cdata: self.tracker.context.allows_cdata(),
            is_xml: self.follows_xml
                && matches!(self.tracker.context.content.kind, TextKind::Data | TextKind::Rcdata),
        };
        let end = state.find_end(&bytes[seen..], surroundings);
        let part = rest.slice(0..end.map_or(bytes.len(), |(length, _)| seen + length));
        let (held, limit) = (self.carry.as_str().len(), self.tracker.context.limit);
        if let Some(what) = state.limited().filter(|_| held + part.raw.len() > limit) {
            return Err(Error::size_limit(what, limit, part.start - held as u64).into());
        }
        match end {
            Some((_, token)) => self.complete(token, part, sink)?,
            None => {
                self.carry.push(part.raw, self.tracker.context.limit);
                self.pending = Pending::Token(state);
            }
        }
        Ok(part.raw.len())
    }

    /// Emits the token that ends with `last`. Only if it was cut is that copied to the carry.
    fn complete(
        &mut self,
        token: Token,
        last: Slice<'_>,
        sink: &mut dyn Walker,
    ) -> Result<(), Halt> {
        if mem::replace(&mut self.pending, Pending::Nothing) == Pending::Nothing {
            return self.emitter(sink).token(token, last);
        }
        let start = last.start - self.carry.as_str().len() as u64;
        self.carry.push(last.raw, self.tracker.context.limit);
        let result = self.emit_carry(token, start, sink);
        self.carry.clear();
        result
    }

    fn emit_carry(&mut self, token: Token, start: u64, sink: &mut dyn Walker) -> Result<(), Halt> {
        let whole = Slice { raw: self.carry.as_str(), start };
        // Now that the tag lies in one piece, it may well have the usual shape.
        if token == Token::Tag
            && self.tracker.context.content.kind == TextKind::Data
            && let Some(window) = &mut self.window(whole)
            && window.read(0, &mut self.tracker, sink)? > 0
        {
            return Ok(());
        }
        Emitter { tracker: &mut self.tracker, sink }.token(token, whole)
    }

    fn emitter<'a>(&'a mut self, sink: &'a mut dyn Walker) -> Emitter<'a> {
        Emitter { tracker: &mut self.tracker, sink }
    }

    /// Inlined so that the window, which is large, is built in place.
    #[inline(always)]
    fn window<'a>(&self, piece: Slice<'a>) -> Option<Window<'a>> {
        (self.fast_path && piece.raw.len() >= fast::SHORTEST_PIECE)
            .then(|| Window::new(piece, self.level))
    }
}

/// The room first set aside, which few cut tokens outgrow. More than this is given back.
const USUAL: usize = 352;

#[derive(Clone, Debug, Default)]
struct Carry(String);

impl Carry {
    fn as_str(&self) -> &str {
        &self.0
    }

    /// Appends `part`. The room grows by a quarter at a time, and not past `limit`.
    fn push(&mut self, part: &str, limit: usize) {
        let needed = self.0.len() + part.len();
        if needed > self.0.capacity() {
            let room = (needed + needed / 4).max(USUAL).min(limit);
            self.0.reserve_exact(room.max(needed) - self.0.len());
        }
        self.0.push_str(part);
    }

    fn clear(&mut self) {
        if self.0.capacity() > USUAL {
            self.0 = String::new();
        }
        self.0.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Event, Options};

    #[test]
    fn offsets_stay_right_past_4_gib() {
        let start = (1 << 32) - 20;
        let mut lexer = Lexer::new(&Options::new().lexer);
        lexer.resume_at(start);
        let mut spans = Vec::new();
        let mut sink = |event: Event<'_>| {
            spans.extend(event.span());
            if let Event::StartTag(tag) = event {
                spans.extend(tag.attributes().map(|attribute| attribute.value_span()));
            }
        };
        for piece in ["text<a href=\"0123456789\">more<img s", "rc=x>"] {
            lexer.feed(piece, &mut sink).unwrap();
        }
        let spans = spans.iter().map(|span| span.start - start..span.end - start);
        assert!(spans.eq([0..4, 4..25, 13..23, 25..29, 29..40, 38..39]));
    }
}
