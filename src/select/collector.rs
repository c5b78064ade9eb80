//! Gathers the text of matches, and gives them out in the order in which they began.
//!
//! A match waits until it is whole and all before it are. Those that wait share one copy of the
//! text, so nested matches cost no more memory than the outermost.

use std::{mem, ops::Range};

use super::{found::Match, matcher::Matcher, servo::Ending};
use crate::{
    error::{Error, Halt},
    event::{Event, NoticeHandler, StartTag, TextKind},
    structure::{Origin, Visitor},
};

/// Buffers that grew past this many bytes are given back once their matches are out.
const ROOM: usize = 64 << 10;

pub(super) struct Collector {
    matcher: Matcher,
    pub(super) notices: NoticeHandler,
    /// The matches that wait, and after them spare ones.
    queue: Vec<Waiting>,
    waiting: usize,
    /// The text of the matches that wait, and apart from it the values of attributes.
    text: String,
    values: String,
    /// What they hold besides.
    bytes: usize,
    /// For each match that is not whole, the depth of its element and its place in the queue.
    open: Vec<(usize, usize)>,
    /// Where in the queue the matches of the current text node start.
    text_node: Option<usize>,
    depth: usize,
    /// Where the last element started that opened while no match waited.
    offset: u64,
    /// Lent to each match as it is given out.
    lent: String,
    limit: usize,
}

struct Waiting {
    found: Match,
    text: Range<usize>,
    is_attribute: bool,
}

impl Collector {
    pub(super) fn new(matcher: Matcher, limit: usize) -> Self {
        Self {
            matcher,
            notices: NoticeHandler::default(),
            queue: Vec::new(),
            waiting: 0,
            text: String::new(),
            values: String::new(),
            bytes: 0,
            open: Vec::new(),
            text_node: None,
            depth: 0,
            offset: 0,
            lent: String::new(),
            limit,
        }
    }

    fn enqueue(&mut self, selector: usize, tag: Option<&StartTag<'_>>, value: Option<&str>) {
        if self.waiting == self.queue.len() {
            self.queue.push(Waiting { found: Match::new(), text: 0..0, is_attribute: false });
        }
        let waiting = &mut self.queue[self.waiting];
        waiting.found.reset(selector, self.depth.saturating_sub(1), tag);
        waiting.is_attribute = value.is_some();
        waiting.text = match value {
            Some(value) => self.values.len()..self.values.len() + value.len(),
            None => self.text.len()..self.text.len(),
        };
        self.values.push_str(value.unwrap_or_default());
        self.bytes += waiting.found.bytes();
        self.waiting += 1;
    }

    fn check_limit(&self) -> Result<(), Halt> {
        if self.bytes + self.text.len() + self.values.len() <= self.limit.max(ROOM) {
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
    fn matched(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        for at in 0..this.matcher.due.len() {
            let report = &this.matcher.program.reports[this.matcher.due[at]];
            if let Some(Ending::Attribute(name)) = &report.ending {
                if let [Some(spot)] = tag.find_each([name]) {
                    this.enqueue(report.selector, None, Some(&tag.value(spot)));
                }
            } else {
                this.open.push((this.depth, this.waiting));
                this.enqueue(report.selector, Some(tag), None);
            }
            this.check_limit()?;
        }
        self.give_out()
    }

    #[inline(always)]
    fn end_text_node(&mut self) -> Result<(), Halt> {
        let this = &mut *self.collector;
        let Some(first) = this.text_node.take() else { return Ok(()) };
        for waiting in &mut this.queue[first..this.waiting] {
            waiting.text.end = this.text.len();
        }
        self.give_out()
    }

    /// Gives out the matches that wait, if all are whole.
    fn give_out(&mut self) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if !this.open.is_empty() {
            return Ok(());
        }
        for Waiting { found, text, is_attribute } in &mut this.queue[..this.waiting] {
            let mut holder = if *is_attribute { &mut this.values } else { &mut this.text };
            // A match that has all the text can borrow it with no copy.
            if text.len() < holder.len() {
                this.lent.clear();
                this.lent.push_str(&holder[text.clone()]);
                holder = &mut this.lent;
            }
            mem::swap(holder, &mut found.text);
            let goes_on = (self.on_match)(found);
            mem::swap(holder, &mut found.text);
            if !goes_on {
                return Err(Halt::Break);
            }
        }
        if this.bytes + this.text.len() + this.values.len() > ROOM {
            (this.queue, this.text, this.values, this.lent) = Default::default();
        }
        this.text.clear();
        this.values.clear();
        (this.waiting, this.bytes) = (0, 0);
        Ok(())
    }
}

impl Visitor for Collecting<'_> {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: Origin) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.depth += 1;
        if this.waiting == 0 {
            this.offset = tag.span().start;
        }
        if this.matcher.open(tag)? { self.matched(tag) } else { Ok(()) }
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.matcher.close();
        this.depth -= 1;
        if this.open.last().is_none_or(|open| open.0 <= this.depth) {
            return Ok(());
        }
        while let Some((_, at)) = this.open.pop_if(|open| open.0 > this.depth) {
            this.queue[at].text.end = this.text.len();
        }
        self.give_out()
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        let Collector { matcher, open, .. } = &*self.collector;
        (!open.is_empty() || matcher.wants_text()) && !matcher.is_inert()
    }

    #[inline(never)]
    fn text(&mut self, text: &str, _kind: TextKind) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.text_node.is_none() && this.matcher.wants_text() {
            this.text_node = Some(this.waiting);
            this.matcher.text_node();
            for at in 0..this.matcher.due.len() {
                this.enqueue(
                    this.matcher.program.reports[this.matcher.due[at]].selector,
                    None,
                    None,
                );
            }
        }
        this.text.push_str(text);
        this.check_limit()
    }

    fn other(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.collector.notices.take(event);
        match event {
            Event::Comment(_) | Event::Instruction(_) => self.end_text_node(),
            _ => Ok(()),
        }
    }

    fn quirks(&mut self) {
        self.collector.matcher.quirks = true;
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.end_text_node()
    }
}
