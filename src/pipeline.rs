//! Joins the encoding machine to the lexer, neither of which knows the other.
//!
//! Text flows from the first to the second. One thing flows back: the label of a META tag.

use crate::{
    element::Element,
    encoding::{Declaration, Label, Machine, Reader, meta},
    error::{Error, Halt},
    event::{EncodingSource, Event, Sink, Source, StartTag},
    lex::Lexer,
    options::Options,
    outcome::{Flow, Summary},
    syntax::BOM,
};

#[derive(Debug)]
pub(crate) struct Pipeline {
    machine: Machine,
    lexers: Lexers,
    /// Why work has ended, for later calls to repeat.
    halt: Option<Halt>,
}

#[derive(Debug)]
struct Lexers {
    main: Lexer,
    /// While input is held, a copy of the main lexer runs ahead. It may pass the size limit.
    scout: Option<Result<Box<Lexer>, Error>>,
}

impl Pipeline {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            machine: Machine::new(options.encoding, options.lex.dialect),
            lexers: Lexers { main: Lexer::new(&options.lex), scout: None },
            halt: None,
        }
    }

    pub(crate) fn feed(&mut self, chunk: &[u8], sink: impl Sink) -> Result<Flow, Error> {
        if self.halt.is_none() {
            self.halt = self.machine.feed(chunk, &mut Joint::new(&mut self.lexers, sink)).err();
        }
        self.flow()
    }

    pub(crate) fn finish(mut self, sink: impl Sink) -> Result<Summary, Error> {
        if self.halt.is_none() {
            let mut joint = Joint::new(&mut self.lexers, sink);
            let end = self.machine.finish(&mut joint);
            self.halt = end.and_then(|()| joint.lexers.main.finish(&mut joint.watch.sink)).err();
        }
        Ok(Summary {
            encoding: self.machine.decision(),
            malformed: self.machine.malformed(),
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

/// The lexers and a sink, as the encoding machine sees them.
struct Joint<'a, S> {
    lexers: &'a mut Lexers,
    watch: MetaWatch<S>,
}

impl<'a, S> Joint<'a, S> {
    fn new(lexers: &'a mut Lexers, sink: S) -> Self {
        Self { lexers, watch: MetaWatch { sink, seeking: false, found: None } }
    }
}

impl<S: Sink> Reader for Joint<'_, S> {
    fn read(&mut self, text: &str, seek_meta: bool) -> Result<Option<Declaration>, Halt> {
        let lexer = &mut self.lexers.main;
        let end = lexer.offset() + text.len() as u64;
        self.watch.seeking = seek_meta;
        let result = lexer.feed(text, &mut self.watch);
        let Some((label, tag_end)) = self.watch.found.take() else {
            return result.map(|()| None);
        };
        lexer.resume_at(tag_end);
        Ok(Some(Declaration { label, unread: (end - tag_end) as usize }))
    }

    fn look_ahead(&mut self, text: &str) -> Option<Label> {
        self.lexers.look_ahead(text)
    }

    fn skip_bom(&mut self) -> Result<(), Halt> {
        self.lexers.main.resume_at(BOM.len() as u64);
        self.watch.skipped(Source { raw: BOM, start: 0 })
    }

    fn report(&mut self, event: Event<'_>) -> Result<(), Halt> {
        // Any news means that holding is over.
        self.lexers.scout = None;
        self.watch.sink.event(event)
    }
}

impl Lexers {
    fn look_ahead(&mut self, text: &str) -> Option<Label> {
        let scout = self.scout.get_or_insert_with(|| Ok(Box::new(self.main.clone())));
        let mut watch = MetaWatch { sink: Discard, seeking: true, found: None };
        if let Err(Halt::Error(error)) = scout.as_mut().ok()?.feed(text, &mut watch) {
            *scout = Err(error);
        }
        watch.found.map(|(label, _)| label)
    }
}

/// Passes events on and, while `seeking`, breaks off after the first META with a usable label.
struct MetaWatch<S> {
    sink: S,
    seeking: bool,
    /// That label, and where its tag ends.
    found: Option<(Label, u64)>,
}

impl<S: Sink> MetaWatch<S> {
    #[cold]
    fn meta(&mut self, tag: StartTag<'_>) -> Result<(), Halt> {
        self.sink.event(Event::StartTag(tag))?;
        match meta::declared(&tag) {
            Some(label) if label.is_usable() => {
                self.found = Some((label, tag.span().end));
                Err(Halt::Break)
            }
            Some(label) => self.sink.event(Event::Notice(label.notice(EncodingSource::Meta))),
            None => Ok(()),
        }
    }
}

impl<S: Sink> Sink for MetaWatch<S> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match event {
            Event::StartTag(tag) if self.seeking && tag.element == Element::META => self.meta(tag),
            _ => self.sink.event(event),
        }
    }

    fn skipped(&mut self, source: Source<'_>) -> Result<(), Halt> {
        self.sink.skipped(source)
    }
}

struct Discard;

impl Sink for Discard {
    #[inline(always)]
    fn event(&mut self, _: Event<'_>) -> Result<(), Halt> {
        Ok(())
    }
}
