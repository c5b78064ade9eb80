//! The lexer's main loop. It runs the fast path and the general path over each piece of input, and
//! carries an unfinished token over to the next piece.

use std::mem;

use fearless_simd::Level;

use super::{
    emit::Emitter,
    fast::{self, FastPathSink, IndexedWindow},
    settings::LexerSettings,
    states::{
        reference,
        text::TextState,
        token::{State, Token, TokenContext},
    },
    tag_processor::TagProcessor,
};
use crate::{
    html::syntax::REPLACEMENT,
    tokenizer::{
        error::{Error, Halt},
        event::{RawForm, SourceSlice, TextKind},
    },
    util::strings::run_length,
};

/// What was unfinished at the end of the last piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PendingState {
    Nothing,
    /// A CR, which is dropped if an LF follows.
    CarriageReturn,
    /// A token, whose first part is in the carry buffer.
    Token(State),
}

/// Tokenizes decoded text, which arrives in *pieces* of any length.
#[derive(Clone, Debug)]
pub(crate) struct Lexer {
    processor: TagProcessor,
    level: Level,
    fast_path: bool,
    /// Whether doctypes and instructions end as in XML. This is true for XHTML, until the page
    /// turns out to end inside one of them.
    uses_xml_syntax: bool,
    pending: PendingState,
    carry: CarryBuffer,
    /// The offset of the next piece in the decoded page.
    offset: u64,
}

impl Lexer {
    pub(crate) fn new(settings: &LexerSettings) -> Self {
        Self {
            processor: TagProcessor::new(settings),
            fast_path: settings.fast_path && settings.limit >= fast::MIN_SIZE_LIMIT,
            uses_xml_syntax: settings.xhtml,
            level: settings.level,
            pending: PendingState::Nothing,
            carry: CarryBuffer::default(),
            offset: 0,
        }
    }

    /// Sets the offset of the next piece, to account for a BOM or for markup embedded in another
    /// page.
    pub(crate) fn set_offset(&mut self, offset: u64) {
        self.offset = offset;
    }

    /// Sets whether META tags bypass [`FastPathSink::walk`], so that each one reaches the sink's
    /// `event` method.
    pub(crate) fn set_seeks_meta(&mut self, seek: bool) {
        self.processor.context.seeks_meta = seek;
    }

    /// Reads the next piece of the page. Returns the number of bytes consumed, which is all of them
    /// unless the sink pauses.
    pub(crate) fn feed(&mut self, text: &str, sink: &mut dyn FastPathSink) -> Result<usize, Halt> {
        let piece = SourceSlice { raw: text, start: self.offset };
        let mut window = self.window(piece);
        let mut at = 0;
        while at < text.len() {
            if let Some(window) = &mut window
                && self.pending == PendingState::Nothing
                && self.processor.context.text_state.kind == TextKind::Data
            {
                at = window.read(at, &mut self.processor, sink)?;
            }
            at += self.step(piece.slice(at..text.len()), sink)?;
            if self.processor.context.seeks_meta && sink.should_pause() {
                break;
            }
        }
        self.offset += at as u64;
        self.processor.shrink();
        Ok(at)
    }

    /// Ends the page.
    pub(crate) fn finish(&mut self, sink: &mut dyn FastPathSink) -> Result<(), Halt> {
        if let PendingState::Token(State::Xml(_)) = self.pending {
            self.reparse_as_html(sink)?;
        }
        let end = SourceSlice { raw: "", start: self.offset };
        match self.pending {
            PendingState::Nothing => {}
            PendingState::CarriageReturn => _ = self.after_carriage_return(end, sink)?,
            PendingState::Token(state) => {
                self.complete_token(state.at_end_of_input(), end, sink)?
            }
        }
        let open = &mut self.processor.context.open_elements;
        open.finish();
        if let Some(changes) = open.changes() {
            sink.changes(changes);
        }
        sink.end(self.offset)
    }

    /// Handles a doctype or an instruction that never ends by XML's rules, and so would swallow the
    /// rest of the page. It is read again by HTML's rules, which end it and any later ones at the
    /// first `>`.
    fn reparse_as_html(&mut self, sink: &mut dyn FastPathSink) -> Result<(), Halt> {
        let rest = mem::take(&mut self.carry);
        (self.pending, self.uses_xml_syntax) = (PendingState::Nothing, false);
        self.offset -= rest.as_str().len() as u64;
        self.feed(rest.as_str(), sink).map(drop)
    }

    /// Reads one run of text or one token, or the part of it that is in `rest`. Returns the number
    /// of bytes consumed.
    fn step(&mut self, rest: SourceSlice<'_>, sink: &mut dyn FastPathSink) -> Result<usize, Halt> {
        match self.pending {
            _ if rest.raw.is_empty() => Ok(0),
            PendingState::Nothing
                if self.processor.context.text_state.kind == TextKind::Data
                    && rest.raw.starts_with('<') =>
            {
                self.read_token(State::TagOpen, rest, 1, sink)
            }
            PendingState::Nothing => {
                let kind = self.processor.context.text_state.kind;
                match self.read_text(rest, RawForm::Verbatim, sink)? {
                    0 if self.processor.context.text_state.kind == kind => {
                        self.read_delimiter(rest, sink)
                    }
                    length => Ok(length),
                }
            }
            PendingState::CarriageReturn => self.after_carriage_return(rest, sink),
            // In a run of `]`, all but the last two are text. The last two may still end the CDATA
            // section.
            PendingState::Token(State::CdataEnd) if rest.raw.starts_with(']') => {
                let run = &rest.raw[..run_length(rest.raw.as_bytes(), |byte| byte == b']')];
                self.emitter(sink).text(run, rest.start - 2, RawForm::Verbatim).map(|()| run.len())
            }
            PendingState::Token(State::CdataBracket) if rest.raw.starts_with(']') => {
                self.read_token(State::CdataBracket, rest.slice(0..1), 0, sink)
            }
            PendingState::Token(state) => self.read_token(state, rest, 0, sink),
        }
    }

    /// Reads the run of literal text at the start of `rest`, if any, and returns its length.
    fn read_text(
        &mut self,
        rest: SourceSlice<'_>,
        raw_form: RawForm,
        sink: &mut dyn FastPathSink,
    ) -> Result<usize, Halt> {
        let length = self.processor.context.text_state.scan_text(self.level, rest.raw.as_bytes());
        if length > 0 {
            let start = rest.start - u64::from(raw_form == RawForm::AfterCr);
            self.emitter(sink).text(&rest.raw[..length], start, raw_form)?;
        }
        if self.processor.context.text_state.is_closed_by(&rest.raw.as_bytes()[length..]) {
            // The end tag is tokenized the same way in the data state, where the fast path can read
            // it.
            self.processor.context.text_state = TextState::DATA;
        }
        Ok(length)
    }

    /// Reads from the byte that ended a run of text.
    fn read_delimiter(
        &mut self,
        rest: SourceSlice<'_>,
        sink: &mut dyn FastPathSink,
    ) -> Result<usize, Halt> {
        let state = match rest.raw.as_bytes()[0] {
            b'\r' => {
                self.processor.context.text_state.track_script_state(b"\n");
                self.pending = PendingState::CarriageReturn;
                return Ok(1);
            }
            0 if matches!(
                self.processor.context.text_state.kind,
                TextKind::Data | TextKind::Cdata
            ) =>
            {
                self.emitter(sink).text(&rest.raw[..1], rest.start, RawForm::Verbatim)?;
                return Ok(1);
            }
            0 => {
                self.processor.context.text_state.track_script_state(b"\0");
                self.emitter(sink).text(REPLACEMENT, rest.start, RawForm::Nul)?;
                return Ok(1);
            }
            b'&' => State::Reference(reference::State::Start),
            b']' => State::CdataBracket,
            _ if self.processor.context.text_state.kind == TextKind::Data => State::TagOpen,
            _ => State::RawLessThanSign,
        };
        self.read_token(state, rest, 1, sink)
    }

    /// Continues after a CR. A CRLF needs no copy: one text event ends before the CR, and the next
    /// starts at the LF.
    fn after_carriage_return(
        &mut self,
        rest: SourceSlice<'_>,
        sink: &mut dyn FastPathSink,
    ) -> Result<usize, Halt> {
        self.pending = PendingState::Nothing;
        if rest.raw.starts_with('\n') {
            return self.read_text(rest, RawForm::AfterCr, sink);
        }
        self.emitter(sink).text("\n", rest.start - 1, RawForm::Cr)?;
        Ok(0)
    }

    /// Continues reading a token. `state` has already seen the carry buffer and the first `seen`
    /// bytes of `rest`.
    fn read_token(
        &mut self,
        mut state: State,
        rest: SourceSlice<'_>,
        seen: usize,
        sink: &mut dyn FastPathSink,
    ) -> Result<usize, Halt> {
        let bytes = rest.raw.as_bytes();
        let context = TokenContext {
            end_name: self.processor.context.text_state.end_name,
            allows_cdata: self.processor.context.allows_cdata(),
            is_xml: self.uses_xml_syntax
                && matches!(
                    self.processor.context.text_state.kind,
                    TextKind::Data | TextKind::Rcdata
                ),
        };
        let end = state.find_end(&bytes[seen..], context);
        let consumed = rest.slice(0..end.map_or(bytes.len(), |(length, _)| seen + length));
        let (held, limit) = (self.carry.as_str().len(), self.processor.context.limit);
        if let Some(what) = state.size_limited_kind().filter(|_| held + consumed.raw.len() > limit)
        {
            return Err(Error::size_limit(what, limit, consumed.start - held as u64).into());
        }
        match end {
            Some((_, token)) => self.complete_token(token, consumed, sink)?,
            None => {
                self.carry.push(consumed.raw, self.processor.context.limit);
                self.pending = PendingState::Token(state);
            }
        }
        Ok(consumed.raw.len())
    }

    /// Emits the token whose final part is `last`. `last` is copied to the carry buffer only if the
    /// token began in an earlier piece.
    fn complete_token(
        &mut self,
        token: Token,
        last: SourceSlice<'_>,
        sink: &mut dyn FastPathSink,
    ) -> Result<(), Halt> {
        if mem::replace(&mut self.pending, PendingState::Nothing) == PendingState::Nothing {
            return self.emitter(sink).token(token, last);
        }
        let start = last.start - self.carry.as_str().len() as u64;
        self.carry.push(last.raw, self.processor.context.limit);
        let result = self.emit_carry(token, start, sink);
        self.carry.clear();
        result
    }

    fn emit_carry(
        &mut self,
        token: Token,
        start: u64,
        sink: &mut dyn FastPathSink,
    ) -> Result<(), Halt> {
        let whole = SourceSlice { raw: self.carry.as_str(), start };
        // Now that the tag is contiguous, the fast path can probably read it.
        if token == Token::Tag
            && self.processor.context.text_state.kind == TextKind::Data
            && let Some(window) = &mut self.window(whole)
            && window.read(0, &mut self.processor, sink)? > 0
        {
            return Ok(());
        }
        Emitter { processor: &mut self.processor, sink }.token(token, whole)
    }

    fn emitter<'a>(&'a mut self, sink: &'a mut dyn FastPathSink) -> Emitter<'a> {
        Emitter { processor: &mut self.processor, sink }
    }

    /// Inlined so that the window, which is large, is built in place.
    #[inline(always)]
    fn window<'a>(&self, piece: SourceSlice<'a>) -> Option<IndexedWindow<'a>> {
        (self.fast_path && piece.raw.len() >= fast::MIN_PIECE_LENGTH)
            .then(|| IndexedWindow::new(piece, self.level))
    }
}

/// The initial capacity of the carry buffer, which is enough for most split tokens. A larger buffer
/// is freed after use.
const INITIAL_CAPACITY: usize = 352;

/// The first part of a token that was split at the end of a piece.
#[derive(Clone, Debug, Default)]
struct CarryBuffer(String);

impl CarryBuffer {
    fn as_str(&self) -> &str {
        &self.0
    }

    /// Appends `part`. The capacity grows by a quarter at a time, and exceeds `limit` only if the
    /// content does.
    fn push(&mut self, part: &str, limit: usize) {
        let needed = self.0.len() + part.len();
        if needed > self.0.capacity() {
            let capacity = (needed + needed / 4).max(INITIAL_CAPACITY).min(limit);
            self.0.reserve_exact(capacity.max(needed) - self.0.len());
        }
        self.0.push_str(part);
    }

    fn clear(&mut self) {
        if self.0.capacity() > INITIAL_CAPACITY {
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
        lexer.set_offset(start);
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
