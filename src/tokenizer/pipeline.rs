//! Connects the encoding state machine to the lexer, so that neither depends on the other.
//!
//! Decoded text flows from the state machine to the lexer. Only the label of a META tag flows back.

use super::{
    encoding::{EncodingMachine, Label, ReadProgress, TextSink, meta},
    error::{Error, Halt},
    event::{EncodingSource, Event, SourceSlice},
    lexer::{EventSink, FastPathSink, Lexer, Walk},
    open_elements::StackChange,
    options::Options,
    outcome::{Flow, Summary},
    simd::IndexCursor,
};
use crate::html::{element::Element, syntax::BOM};

/// The whole tokenizer: bytes go in, and events come out at a sink.
#[derive(Debug)]
pub(crate) struct Pipeline {
    encoding: EncodingMachine,
    lexers: Lexers,
    /// Why processing has stopped, if it has. Later calls return the same result.
    halt: Option<Halt>,
}

/// The lexer that emits events, and a temporary one that searches for a META tag.
#[derive(Debug)]
struct Lexers {
    main: Lexer,
    /// While input is held, this copy of the main lexer searches it for a META tag. The value is an
    /// error if the copy exceeded the size limit.
    lookahead: Option<Result<Box<Lexer>, Halt>>,
}

impl Pipeline {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            encoding: EncodingMachine::new(options.encoding),
            lexers: Lexers { main: Lexer::new(&options.lexer), lookahead: None },
            halt: None,
        }
    }

    pub(crate) fn feed(
        &mut self,
        chunk: &[u8],
        sink: &mut dyn FastPathSink,
    ) -> Result<Flow, Error> {
        if self.halt.is_none() {
            self.halt =
                self.encoding.feed(chunk, &mut LexerInput { lexers: &mut self.lexers, sink }).err();
        }
        self.flow()
    }

    /// Ends the page. The pipeline must not be fed afterwards.
    pub(crate) fn finish(&mut self, sink: &mut dyn FastPathSink) -> Result<Summary, Error> {
        if self.halt.is_none() {
            let mut input = LexerInput { lexers: &mut self.lexers, sink };
            let end = self.encoding.finish(&mut input);
            self.halt = end.and_then(|()| input.lexers.main.finish(input.sink)).err();
        }
        Ok(Summary {
            encoding: self.encoding.decision(),
            malformed: self.encoding.malformed(),
            stopped: self.flow()?.is_break(),
        })
    }

    fn flow(&self) -> Result<Flow, Error> {
        match &self.halt {
            None => Ok(Flow::Continue),
            Some(Halt::Break) => Ok(Flow::Break),
            Some(Halt::Error(error)) => Err(error.clone()),
        }
    }
}

/// Adapts the lexers and an event sink to the [`TextSink`] that the encoding state machine writes
/// to.
struct LexerInput<'a> {
    lexers: &'a mut Lexers,
    sink: &'a mut dyn FastPathSink,
}

impl TextSink for LexerInput<'_> {
    fn read(&mut self, text: &str) -> Result<(), Halt> {
        self.lexers.main.feed(text, self.sink).map(drop)
    }

    fn read_to_meta(&mut self, text: &str) -> Result<ReadProgress, Halt> {
        read_to_meta(&mut self.lexers.main, text, self.sink)
    }

    fn look_ahead(&mut self, text: &str) -> ReadProgress {
        let Lexers { main, lookahead } = self.lexers;
        let lookahead = lookahead.get_or_insert_with(|| Ok(Box::new(main.clone())));
        let Ok(lexer) = lookahead else { return ReadProgress::All };
        read_to_meta(lexer, text, &mut |_: Event<'_>| {}).unwrap_or_else(|halt| {
            *lookahead = Err(halt);
            ReadProgress::All
        })
    }

    fn skip_bom(&mut self) -> Result<(), Halt> {
        self.lexers.main.set_offset(BOM.len() as u64);
        self.sink.skipped(SourceSlice { raw: BOM, start: 0 })
    }

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt> {
        // A report means that input is no longer held, so the look-ahead lexer is not needed.
        self.lexers.lookahead = None;
        self.sink.event(event)
    }
}

fn read_to_meta(
    lexer: &mut Lexer,
    text: &str,
    sink: &mut dyn FastPathSink,
) -> Result<ReadProgress, Halt> {
    let mut detector = MetaDetector { sink, found: None };
    lexer.set_seeks_meta(true);
    let unread = text.len() - lexer.feed(text, &mut detector)?;
    lexer.set_seeks_meta(false);
    Ok(detector.found.map_or(ReadProgress::All, |label| ReadProgress::ToMeta { label, unread }))
}

/// A sink that forwards events, and pauses the lexer after the first META tag with a usable label.
struct MetaDetector<'a> {
    sink: &'a mut dyn FastPathSink,
    found: Option<Label>,
}

impl EventSink for MetaDetector<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.sink.event(event)?;
        let tag = match event {
            Event::StartTag(tag) if tag.element() == Element::META => tag,
            _ => return Ok(()),
        };
        for label in meta::labels(&tag) {
            if label.is_usable() {
                self.found = Some(label);
                break;
            }
            self.sink.event(Event::Notice(label.ignored_notice(EncodingSource::Meta)))?;
        }
        Ok(())
    }

    fn should_pause(&self) -> bool {
        self.found.is_some()
    }

    fn changes(&mut self, changes: &mut Vec<StackChange>) {
        self.sink.changes(changes);
    }

    fn skipped(&mut self, source: SourceSlice<'_>) -> Result<(), Halt> {
        self.sink.skipped(source)
    }
}

impl FastPathSink for MetaDetector<'_> {
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt> {
        self.sink.walk(walk)
    }
}
