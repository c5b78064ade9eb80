//! Gathers the values of matches, and gives them out in the order in which they began.
//!
//! A match waits until it is whole and all before it are.

use std::ops::Range;

use super::{
    found::Match,
    markup::Serializer,
    matcher::Matcher,
    queue::{Entry, Holder, Queue, ROOM},
    servo::Ending,
};
use crate::{
    error::{Error, Halt},
    event::{Event, NoticeHandler, StartTag, TextKind},
    structure::{Origin, Visitor},
};

pub(super) struct Collector {
    matcher: Matcher,
    pub(super) notices: NoticeHandler,
    queue: Queue,
    /// For each match whose text is not whole, the depth of its element and its place in the queue.
    open_texts: Vec<(usize, usize)>,
    /// The same for markup, and whether the element's own tags are left out.
    open_markup: Vec<(usize, usize, bool)>,
    serializer: Serializer,
    /// Where in the queue the matches of the current text node start.
    text_node: Option<usize>,
    depth: usize,
    /// Where the last element started that opened while no match waited.
    offset: u64,
    limit: usize,
}

impl Collector {
    pub(super) fn new(matcher: Matcher, limit: usize) -> Self {
        Self {
            matcher,
            notices: NoticeHandler::default(),
            queue: Queue::new(),
            open_texts: Vec::new(),
            open_markup: Vec::new(),
            serializer: Serializer::default(),
            text_node: None,
            depth: 0,
            offset: 0,
            limit,
        }
    }

    /// Starts the match that the `report` with this number is for, at the element of `tag`.
    fn start(&mut self, report: usize, tag: &StartTag<'_>) {
        let (at, text) = (self.queue.entries.len(), self.queue.text.len());
        match &self.matcher.program.reports[report].ending {
            None => {
                self.open_texts.push((self.depth, at));
                let tag = self.queue.keep_tag(tag);
                self.enqueue(report, Holder::Text, text..text, tag);
            }
            Some(Ending::Attribute(name)) => {
                if let [Some(spot)] = tag.find_each([name]) {
                    let value = self.queue.keep_value(&tag.value(spot));
                    self.enqueue(report, Holder::Values, value, 0..0);
                }
            }
            Some(ending) => {
                self.open_markup.push((self.depth, at, *ending == Ending::InnerHtml));
                if !self.serializer.is_open() {
                    self.serializer.open(tag, &mut self.queue.markup);
                }
                self.enqueue(report, Holder::Markup, 0..0, 0..0);
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, report: usize, holder: Holder, value: Range<usize>, tag: Range<usize>) {
        let depth = self.depth.saturating_sub(1);
        self.queue.entries.push(Entry { report, depth, holder, value, tag });
    }

    /// Ends the markup of the element that has closed.
    #[inline(never)]
    fn close_markup(&mut self) {
        let written = self.serializer.close(&mut self.queue.markup);
        while let Some((_, at, is_inner)) = self.open_markup.pop_if(|open| open.0 > self.depth) {
            let value = if is_inner { &written.inner } else { &written.outer };
            self.queue.entries[at].value = value.clone();
        }
    }

    /// Whether any match has a use for the text here.
    #[inline(always)]
    fn keeps_text(&self) -> bool {
        (!self.open_texts.is_empty() || self.matcher.wants_text()) && !self.matcher.is_inert()
    }

    #[inline]
    fn check_limit(&self) -> Result<(), Halt> {
        if self.queue.bytes() <= self.limit.max(ROOM) {
            return Ok(());
        }
        Err(Error::size_limit("match", self.limit, self.offset).into())
    }
}

/// A collector with whoever takes its matches, who says whether to go on.
pub(super) struct Collecting<'a> {
    pub(super) collector: &'a mut Collector,
    pub(super) on_match: &'a mut dyn FnMut(&Match) -> bool,
}

impl Collecting<'_> {
    #[inline(never)]
    fn note(&mut self, tag: &StartTag<'_>, is_due: bool) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.serializer.is_open() {
            this.serializer.open(tag, &mut this.queue.markup);
            this.check_limit()?;
        }
        for at in 0..if is_due { this.matcher.due.len() } else { 0 } {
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

    /// Gives out the matches that wait, if all are whole.
    fn give_out(&mut self) -> Result<(), Halt> {
        let Collector { matcher, queue, open_texts, open_markup, .. } = &mut *self.collector;
        if !open_texts.is_empty() || !open_markup.is_empty() {
            return Ok(());
        }
        for at in 0..queue.entries.len() {
            let selector = matcher.program.reports[queue.entries[at].report].selector;
            if !queue.lend(at, selector, &mut self.on_match) {
                return Err(Halt::Break);
            }
        }
        queue.clear();
        Ok(())
    }
}

impl Visitor for Collecting<'_> {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: Origin) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.depth += 1;
        if this.queue.entries.is_empty() {
            this.offset = tag.span().start;
        }
        let is_due = this.matcher.open(tag)?;
        if is_due || this.serializer.is_open() { self.note(tag, is_due) } else { Ok(()) }
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.matcher.close();
        this.depth -= 1;
        if this.serializer.is_open() {
            this.close_markup();
        } else if this.open_texts.last().is_none_or(|open| open.0 <= this.depth) {
            return Ok(());
        }
        while let Some((_, at)) = this.open_texts.pop_if(|open| open.0 > this.depth) {
            this.queue.entries[at].value.end = this.queue.text.len();
        }
        self.give_out()
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        self.collector.keeps_text() || self.collector.serializer.is_open()
    }

    #[inline(never)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.serializer.is_open() {
            this.serializer.text(text, kind, &mut this.queue.markup);
            if !this.keeps_text() {
                return this.check_limit();
            }
        }
        if this.text_node.is_none() && this.matcher.wants_text() {
            this.text_node = Some(this.queue.entries.len());
            this.matcher.text_node();
            let start = this.queue.text.len();
            for at in 0..this.matcher.due.len() {
                this.enqueue(this.matcher.due[at], Holder::Text, start..start, 0..0);
            }
        }
        this.queue.text.push_str(text);
        this.check_limit()
    }

    fn other(&mut self, event: Event<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        this.notices.take(event);
        if !matches!(event, Event::Comment(_) | Event::Instruction(_)) {
            return Ok(());
        }
        this.serializer.other(event, &mut this.queue.markup);
        this.check_limit()?;
        self.end_text_node()
    }

    fn quirks(&mut self) {
        self.collector.matcher.quirks = true;
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.end_text_node()
    }
}
