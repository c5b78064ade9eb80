//! Gathers the values of matches, and gives them out in the order in which they began.
//!
//! A match waits until it is whole and all before it are, and while a skeleton is being held.

use std::ops::Range;

use super::{
    compiled::Compiled,
    lookahead::{NONE, Skeleton},
    matcher::Matcher,
    parser_types::Ending,
    program::{Gives, Program},
    queue::{Buffer, Entry, Queue, ROOM},
    serialize::Serializer,
};
use crate::{
    elements::{ElementSink, TagOrigin},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, NoticeHandler, StartTag, TextKind},
        lexer::LexerSettings,
    },
};

pub(super) struct Collector {
    matcher: Matcher,
    pub(super) notices: NoticeHandler,
    queue: Queue,
    /// The matches whose text is not whole, and those whose markup is not.
    open_texts: Vec<OpenMatch>,
    open_markup: Vec<OpenMatch>,
    serializer: Serializer,
    skeleton: Option<Box<Skeleton>>,
    /// Whether the serializer or the skeleton follows each element here.
    follows_all: bool,
    /// Where in the queue the matches of the current text node start.
    text_node: Option<usize>,
    depth: usize,
    /// Where the last element started that opened while nothing waited.
    offset: u64,
    limit: usize,
}

/// The depth of a match's element, and its place in the queue.
struct OpenMatch {
    depth: usize,
    entry: usize,
}

impl Collector {
    pub(super) fn new(compiled: &Compiled, settings: &LexerSettings) -> Self {
        let limit = settings.limit;
        let skeleton = compiled.plan.clone().map(|plan| Box::new(Skeleton::new(plan)));
        Self {
            matcher: Matcher::new(compiled.program.clone(), limit),
            notices: NoticeHandler::default(),
            queue: Queue::new(),
            open_texts: Vec::new(),
            open_markup: Vec::new(),
            serializer: Serializer::new(settings.xhtml),
            follows_all: skeleton.as_ref().is_some_and(|skeleton| skeleton.is_holding()),
            skeleton,
            text_node: None,
            depth: 0,
            offset: 0,
            limit,
        }
    }

    /// Starts the match that the `report` with this number is for, at the element of `tag`.
    fn start(&mut self, report: usize, tag: &StartTag<'_>) {
        let open = OpenMatch { depth: self.depth, entry: self.queue.entries.len() };
        let text = self.queue.text.len();
        match &self.matcher.program.reports[report].gives {
            // The skeleton takes the first two, and the last is only due for a text node.
            Gives::Mark(_) | Gives::Hold(_) | Gives::Value(Ending::Text) => {}
            gives @ (Gives::Element | Gives::Text) => {
                self.open_texts.push(open);
                let tag = if *gives == Gives::Text { 0..0 } else { self.queue.keep_tag(tag) };
                self.enqueue(report, Buffer::Text, text..text, tag);
            }
            Gives::Value(Ending::Attribute(name)) => {
                if let [Some(range)] = tag.find_attributes([name]) {
                    let value = self.queue.keep_value(&tag.value(range));
                    self.enqueue(report, Buffer::Values, value, 0..0);
                }
            }
            Gives::Value(Ending::Html | Ending::InnerHtml) => {
                self.open_markup.push(open);
                if !self.serializer.is_open() {
                    self.serializer.open(tag, &mut self.queue.markup);
                    self.follows_all = true;
                }
                self.enqueue(report, Buffer::Markup, 0..0, 0..0);
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, report: usize, buffer: Buffer, value: Range<usize>, tag: Range<usize>) {
        let element = self.skeleton.as_ref().map_or(NONE, |skeleton| skeleton.current());
        let depth = self.depth.saturating_sub(1) as u16;
        self.queue.entries.push(Entry { report, element, depth, buffer, value, tag });
    }

    #[inline(never)]
    fn follow_open(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        if self.serializer.is_open() {
            self.serializer.open(tag, &mut self.queue.markup);
        }
        if let Some(skeleton) = &mut self.skeleton {
            skeleton.open(tag, &self.matcher);
            self.follows_all |= skeleton.is_holding();
        }
        self.check_limit()
    }

    /// Follows the end of the current element.
    #[inline(never)]
    fn follow_close(&mut self) {
        if self.serializer.is_open() {
            let written = self.serializer.close(&mut self.queue.markup);
            while let Some(open) = self.open_markup.pop_if(|open| open.depth == self.depth) {
                let entry = &mut self.queue.entries[open.entry];
                entry.value = match self.matcher.program.reports[entry.report].gives {
                    Gives::Value(Ending::InnerHtml) => written.inner.clone(),
                    _ => written.outer.clone(),
                };
            }
        }
        self.follows_all = self.serializer.is_open();
        if let Some(skeleton) = &mut self.skeleton {
            skeleton.close(&self.matcher);
            self.follows_all |= skeleton.is_holding();
        }
    }

    #[inline(never)]
    fn follow_text(&mut self, text: &str, kind: TextKind) {
        self.serializer.text(text, kind, &mut self.queue.markup);
        if let Some(skeleton) = self.skeleton.as_mut().filter(|it| it.wants_text(&self.matcher)) {
            skeleton.text(text);
        }
    }

    /// Whether any match has a use for the text here.
    #[inline]
    fn keeps_text(&self) -> bool {
        (!self.open_texts.is_empty() || self.matcher.wants_text()) && !self.matcher.is_inert()
    }

    #[inline]
    fn check_limit(&self) -> Result<(), Halt> {
        let held = self.skeleton.as_ref().map_or(0, |skeleton| skeleton.bytes());
        if self.queue.bytes() + held <= self.limit.max(ROOM) {
            return Ok(());
        }
        let what = if held > 0 { "part of the page that selectors wait on" } else { "match" };
        Err(Error::size_limit(what, self.limit, self.offset).into())
    }
}

/// Matches and candidates that are whole.
pub(super) struct Ready<'a> {
    pub(super) queue: &'a mut Queue,
    pub(super) program: &'a Program,
    /// It has been judged.
    pub(super) skeleton: Option<&'a Skeleton>,
    /// Where in the page they start.
    pub(super) offset: u64,
}

pub(super) type OnReady<'a> = &'a mut dyn FnMut(Ready<'_>) -> Result<(), Halt>;

/// A collector with whoever takes what is ready.
pub(super) struct Collecting<'a> {
    pub(super) collector: &'a mut Collector,
    pub(super) on_ready: OnReady<'a>,
}

impl Collecting<'_> {
    #[inline(never)]
    fn matched(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.follows_all || this.skeleton.is_some() {
            this.follow_open(tag)?;
        }
        for at in 0..this.matcher.due.len() {
            this.start(this.matcher.due[at], tag);
            this.check_limit()?;
        }
        self.give_out()
    }

    #[inline(always)]
    fn end_text_node(&mut self) -> Result<(), Halt> {
        let Collector { text_node, queue, .. } = &mut *self.collector;
        let Some(first) = text_node.take() else { return Ok(()) };
        for entry in &mut queue.entries[first..] {
            entry.value.end = queue.text.len();
        }
        self.give_out()
    }

    /// Gives out what waits, if all of it is whole.
    fn give_out(&mut self) -> Result<(), Halt> {
        let Collector { matcher, queue, open_texts, follows_all, skeleton, offset, .. } =
            self.collector;
        if *follows_all || !open_texts.is_empty() {
            return Ok(());
        }
        let mut skeleton = skeleton.as_deref_mut().filter(|skeleton| skeleton.len() > 0);
        skeleton.iter_mut().for_each(|skeleton| skeleton.judge());
        let (program, offset) = (&matcher.program, *offset);
        (self.on_ready)(Ready { queue, program, skeleton: skeleton.as_deref(), offset })?;
        queue.clear();
        skeleton.into_iter().for_each(Skeleton::clear);
        Ok(())
    }
}

impl ElementSink for Collecting<'_> {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.depth += 1;
        if this.queue.entries.is_empty() && !this.follows_all {
            this.offset = tag.span().start;
        }
        if this.matcher.open(tag)? {
            self.matched(tag)
        } else if this.follows_all {
            this.follow_open(tag)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        let was_followed = this.follows_all;
        if was_followed {
            this.follow_close();
        }
        this.matcher.close();
        this.depth -= 1;
        if !was_followed && this.open_texts.last().is_none_or(|open| open.depth <= this.depth) {
            return Ok(());
        }
        while let Some(open) = this.open_texts.pop_if(|open| open.depth > this.depth) {
            this.queue.entries[open.entry].value.end = this.queue.text.len();
        }
        self.give_out()
    }

    #[inline]
    fn wants_text(&self) -> bool {
        self.collector.follows_all || self.collector.keeps_text()
    }

    #[inline(never)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.follows_all {
            this.follow_text(text, kind);
            if !this.keeps_text() {
                return this.check_limit();
            }
        }
        if this.text_node.is_none() && this.matcher.wants_text() {
            this.text_node = Some(this.queue.entries.len());
            this.matcher.text_node();
            let start = this.queue.text.len();
            for at in 0..this.matcher.due.len() {
                this.enqueue(this.matcher.due[at], Buffer::Text, start..start, 0..0);
            }
        }
        this.queue.text.push_str(text);
        this.check_limit()
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        this.notices.handle(event);
        if !matches!(event, Event::Comment(_) | Event::Instruction(_)) {
            return Ok(());
        }
        this.serializer.other(event, &mut this.queue.markup);
        this.check_limit()?;
        self.end_text_node()
    }

    fn set_quirks_mode(&mut self) {
        self.collector.matcher.quirks = true;
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        self.collector.follows_all = false;
        self.give_out()
    }
}
