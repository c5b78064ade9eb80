//! Turns tokens, and the changes to the open elements that they imply, into calls of a sink.

use std::mem;

use super::{
    formatting_tags::{Copies, Kept},
    sink::{ElementSink, Origin},
};
use crate::{
    html::{
        dialect::Dialect,
        element::{Element, FORMATTING, Namespace},
        syntax::{REPLACEMENT, is_space},
    },
    tokenizer::{
        error::{Error, Halt},
        event::{
            AttributeLayout, AttributeTable, Event, SourceSlice, StackEffect, StartTag, TagInfo,
            TextKind,
        },
        lexer::{self, EventSink, FastPathSink, Walk},
        open_elements::{StackChange, WhiteSpaceRule},
        options::Options,
        outcome::{Flow, Summary},
        pipeline::Pipeline,
        simd::IndexCursor,
    },
    util::{strings::run_length, unlikely},
};

/// As in Chromium, an element that would lie deeper than this becomes a sibling of the one here.
const DEEPEST: usize = 513;

/// A tokenizer whose events go to an [`ElementSink`].
#[derive(Debug)]
pub(crate) struct ElementStream {
    pipeline: Pipeline,
    state: State,
}

impl ElementStream {
    pub(crate) fn new(mut options: Options) -> Self {
        options.lexer.records_changes = true;
        let lexer::LexerSettings { dialect, limit, .. } = options.lexer;
        let state = State {
            changes: Vec::new(),
            depth: 0,
            shown: 0,
            noted: Vec::new(),
            noted_depth: usize::MAX,
            copies: Copies::new(limit),
            after_head: String::new(),
            swallow_at: u64::MAX,
            dialect,
            limit,
        };
        Self { pipeline: Pipeline::new(options), state }
    }

    pub(crate) fn feed(
        &mut self,
        chunk: &[u8],
        sink: &mut impl ElementSink,
    ) -> Result<Flow, Error> {
        self.pipeline.feed(chunk, &mut Balancer { state: &mut self.state, sink })
    }

    pub(crate) fn finish(mut self, sink: &mut impl ElementSink) -> Result<Summary, Error> {
        self.pipeline.finish(&mut Balancer { state: &mut self.state, sink })
    }
}

#[derive(Debug)]
struct State {
    /// What comes before the next event's own effect.
    changes: Vec<StackChange>,
    /// How many elements are open, and how many the sink knows of.
    depth: usize,
    shown: usize,
    /// The few open elements of which something has to be remembered, each with its depth.
    noted: Vec<(usize, Note)>,
    /// The depth of the last of them.
    noted_depth: usize,
    copies: Copies,
    /// White space that waits for the head to close.
    after_head: String,
    /// Where the last tag ended that swallows a line feed.
    swallow_at: u64,
    dialect: Dialect,
    limit: usize,
}

#[derive(Clone, Copy, Debug)]
enum Note {
    Formatting(Kept),
    /// NUL in its text is replaced, and not dropped.
    Foreign,
}

struct Balancer<'a, S> {
    state: &'a mut State,
    sink: &'a mut S,
}

impl<S: ElementSink> EventSink for Balancer<'_, S> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match event {
            Event::StartTag(tag) => self.start_tag(&tag),
            Event::EndTag(tag) if tag.info.is_simple() => self.close(None),
            Event::EndTag(tag) => self.apply("", tag.source.start).map(drop),
            Event::Text(text) => self.text(text.text, text.kind(), text.start),
            Event::Reference(reference) => {
                self.text(reference.text, TextKind::Data, reference.source.start)
            }
            Event::Doctype(doctype) => {
                self.apply("", doctype.source.start)?;
                self.sink.other(event)
            }
            _ => self.sink.other(event),
        }
    }

    fn changes(&mut self, changes: &mut Vec<StackChange>) {
        debug_assert!(self.state.changes.is_empty());
        mem::swap(&mut self.state.changes, changes);
    }

    fn end(&mut self, offset: u64) -> Result<(), Halt> {
        self.apply("", offset)?;
        self.sink.end()
    }
}

impl<S: ElementSink> FastPathSink for Balancer<'_, S> {
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt> {
        walk.run(&mut Balancer { state: self.state, sink: self.sink })
    }
}

impl<S: ElementSink> Balancer<'_, S> {
    #[inline(always)]
    fn start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        if !tag.info.is_simple() || self.state.depth >= DEEPEST {
            unlikely();
            return self.notable_start_tag(tag);
        }
        self.sink.open(tag, Origin::Written)?;
        if tag.info.effect() == StackEffect::Empty {
            return self.sink.close();
        }
        self.state.depth += 1;
        self.state.shown += 1;
        if tag.element().has(FORMATTING) {
            let kept = self.state.copies.push(tag.source());
            self.note(Note::Formatting(kept));
        }
        Ok(())
    }

    #[inline(never)]
    fn notable_start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        let (facts, is_html) = (tag.info, tag.namespace() == Namespace::Html);
        self.apply("", tag.span().start)?;
        match facts.effect() {
            StackEffect::Ignored => return self.sink.other(Event::StartTag(*tag)),
            StackEffect::Empty => {
                // Chromium lets an empty element lie one deeper.
                self.make_room(DEEPEST + 1)?;
                if is_html && tag.element() == Element::IMAGE {
                    let dialect = self.state.dialect;
                    open_as(Element::IMG, tag.source(), Origin::Written, dialect, self.sink)?;
                } else {
                    self.sink.open(tag, Origin::Written)?;
                }
                return self.sink.close();
            }
            _ => {}
        }
        self.descend()?;
        if is_html && tag.element().has(FORMATTING) {
            let kept = self.state.copies.push(tag.source());
            self.note(Note::Formatting(kept));
        } else if facts.has_foreign_text() {
            self.note(Note::Foreign);
        } else if facts.skips_line_feed() {
            self.state.swallow_at = tag.span().end;
        }
        self.sink.open(tag, Origin::Written)
    }

    /// Counts an element that is about to open.
    fn descend(&mut self) -> Result<(), Halt> {
        self.make_room(DEEPEST)?;
        self.state.depth += 1;
        self.state.shown += 1;
        Ok(())
    }

    /// Closes the deepest element that the sink knows of, if `too_many` are open.
    fn make_room(&mut self, too_many: usize) -> Result<(), Halt> {
        if self.state.depth >= too_many && self.state.shown == DEEPEST {
            self.state.shown -= 1;
            self.sink.close()?;
        }
        Ok(())
    }

    #[inline]
    fn note(&mut self, note: Note) {
        self.state.noted_depth = self.state.depth;
        self.state.noted.push((self.state.depth, note));
    }

    /// Closes the current element, which may be opened again if it has a `ticket`.
    #[inline(always)]
    fn close(&mut self, ticket: Option<u8>) -> Result<(), Halt> {
        let state = &mut *self.state;
        if state.noted_depth == state.depth {
            if let Some((_, Note::Formatting(kept))) = state.noted.pop() {
                if let Some(ticket) = ticket {
                    state.copies.suspend(kept, ticket);
                }
                state.copies.pop(kept);
            }
            state.noted_depth = state.noted.last().map_or(usize::MAX, |noted| noted.0);
        }
        let is_shown = state.shown == state.depth.min(DEEPEST);
        state.depth -= 1;
        if !is_shown {
            return Ok(());
        }
        state.shown -= 1;
        self.sink.close()
    }

    /// Makes the changes that come before the token at `offset`. If that is `text`, gives the rest.
    #[inline(always)]
    fn apply<'t>(&mut self, text: &'t str, offset: u64) -> Result<&'t str, Halt> {
        if self.state.changes.is_empty() { Ok(text) } else { self.apply_some(text, offset) }
    }

    fn apply_some<'t>(&mut self, mut text: &'t str, offset: u64) -> Result<&'t str, Halt> {
        let (mut changes, dialect) = (mem::take(&mut self.state.changes), self.state.dialect);
        for change in changes.drain(..) {
            match change {
                StackChange::Open(element) => {
                    self.descend()?;
                    let source = SourceSlice { raw: "", start: offset };
                    open_as(element, source, Origin::Implied, dialect, self.sink)?;
                }
                StackChange::Close => self.close_notable()?,
                StackChange::Suspend(ticket) => self.close(Some(ticket))?,
                StackChange::Reopen(element, ticket) => {
                    self.descend()?;
                    let kept = self.state.copies.reopen(ticket, offset);
                    self.note(Note::Formatting(kept));
                    let source = self.state.copies.last(kept);
                    open_as(element, source, Origin::Implied, dialect, self.sink)?;
                }
                StackChange::Detach(depth) => self.sink.detach(depth as usize),
                StackChange::Quirks => self.sink.quirks(),
                StackChange::LeadingWhiteSpace(space) => {
                    let blank;
                    (blank, text) = text.split_at(run_length(text.as_bytes(), is_space));
                    self.space(blank, space)?;
                }
                StackChange::OnlyWhiteSpace => {
                    let is_other = |character: char| !character.is_ascii_whitespace();
                    for blank in mem::take(&mut text).split(is_other) {
                        self.space(blank, WhiteSpaceRule::InCurrentElement)?;
                    }
                }
            }
        }
        self.state.changes = changes;
        Ok(text)
    }

    fn close_notable(&mut self) -> Result<(), Halt> {
        self.close(None)?;
        if self.state.depth == 1 && !self.state.after_head.is_empty() {
            let blank = mem::take(&mut self.state.after_head);
            self.space(&blank, WhiteSpaceRule::InCurrentElement)?;
        }
        Ok(())
    }

    fn space(&mut self, blank: &str, space: WhiteSpaceRule) -> Result<(), Halt> {
        match space {
            WhiteSpaceRule::InCurrentElement if !blank.is_empty() && self.sink.wants_text() => {
                return self.sink.text(blank, TextKind::Data);
            }
            WhiteSpaceRule::AfterHead => {
                let room = self.state.limit - self.state.after_head.len();
                self.state.after_head.push_str(&blank[..blank.len().min(room)]);
            }
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, mut text: &str, kind: TextKind, start: u64) -> Result<(), Halt> {
        if start == self.state.swallow_at {
            unlikely();
            text = text.strip_prefix('\n').unwrap_or(text);
        }
        let text = self.apply(text, start)?;
        if !self.sink.wants_text() || text.is_empty() {
            return Ok(());
        }
        // A NUL starts a piece of text.
        if text.starts_with('\0') {
            unlikely();
            return self.after_nul(text, kind);
        }
        self.sink.text(text, kind)
    }

    #[cold]
    fn after_nul(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let state = &self.state;
        if matches!(state.noted.last(), Some(&(depth, Note::Foreign)) if depth == state.depth) {
            self.sink.text(REPLACEMENT, kind)?;
        }
        match &text[1..] {
            "" => Ok(()),
            rest => self.sink.text(rest, kind),
        }
    }
}

/// Opens the HTML `element` with the attributes of the tag `source`, if that is not empty.
#[cold]
fn open_as(
    element: Element,
    source: SourceSlice<'_>,
    origin: Origin,
    dialect: Dialect,
    sink: &mut impl ElementSink,
) -> Result<(), Halt> {
    let mut table = AttributeTable::default();
    if !source.raw.is_empty() {
        lexer::fill_table(&mut table, source.raw, usize::MAX);
    }
    let (name, layout) = (element.name(), AttributeLayout::Table(&table));
    let info = TagInfo::simple(element, StackEffect::Opens, 0).with_dialect(dialect);
    sink.open(
        &StartTag { window: source, start: 0, end: source.raw.len(), name, layout, info },
        origin,
    )
}
