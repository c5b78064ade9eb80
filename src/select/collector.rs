//! Collects the values of matches, and emits the matches in document order.
//!
//! A match is queued until it and all earlier matches are complete, and until look-ahead has
//! stopped buffering.

use std::ops::Range;

use super::{
    compiled::CompiledSelectors,
    lookahead::{BufferedTree, NO_NODE},
    matcher::Matcher,
    parser_types::PseudoElement,
    program::{OutputKind, Program},
    queue::{BufferKind, MAX_IDLE_BYTES, MatchQueue, QueuedMatch},
    serialize::Serializer,
};
use crate::{
    elements::{ElementSink, TagOrigin},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, StartTag, TextKind},
        lexer::LexerSettings,
    },
};

/// The state for collecting the matches of one page.
pub(super) struct Collector {
    matcher: Matcher,
    queue: MatchQueue,
    /// The matches that are still collecting text.
    open_texts: Vec<OpenMatch>,
    /// The matches that are still collecting markup.
    open_markup: Vec<OpenMatch>,
    serializer: Serializer,
    tree: Option<Box<BufferedTree>>,
    /// Whether the serializer or the buffered tree currently needs every element.
    tracks_all: bool,
    /// The queue index of the first match of the current text node.
    text_node: Option<usize>,
    /// Whether each selector needs no more matches. A selector beyond the end needs them.
    is_finished: Vec<bool>,
    depth: usize,
    /// The offset of the last element that opened while nothing was queued or buffered. Errors
    /// report it.
    offset: u64,
    limit: usize,
}

/// An unfinished match: the depth of its element and its index in the queue.
struct OpenMatch {
    depth: usize,
    entry: usize,
}

impl Collector {
    pub(super) fn new(compiled: &CompiledSelectors, settings: &LexerSettings) -> Self {
        let limit = settings.limit;
        let tree = compiled.plan.clone().map(|plan| Box::new(BufferedTree::new(plan)));
        Self {
            matcher: Matcher::new(compiled.program.clone(), limit),
            queue: MatchQueue::new(),
            open_texts: Vec::new(),
            open_markup: Vec::new(),
            serializer: Serializer::new(settings.xhtml),
            tracks_all: tree.as_ref().is_some_and(|tree| tree.is_buffering()),
            tree,
            text_node: None,
            is_finished: Vec::new(),
            depth: 0,
            offset: 0,
            limit,
        }
    }

    /// Stops collecting the matches of the selector at the index `selector`.
    #[cfg(feature = "page")]
    pub(super) fn finish_selector(&mut self, selector: usize) {
        self.is_finished.resize(self.is_finished.len().max(selector + 1), false);
        self.is_finished[selector] = true;
    }

    /// Returns the selector's index and the value of each queued match, in document order. The
    /// value is `None` if the match is unfinished or still depends on look-ahead.
    #[cfg(feature = "page")]
    pub(super) fn queued_values(&self) -> impl Iterator<Item = (usize, Option<&str>)> {
        self.queue.entries.iter().enumerate().map(|(at, &QueuedMatch { output, element, .. })| {
            let is_in = |open: &[OpenMatch]| open.binary_search_by_key(&at, |it| it.entry).is_ok();
            let is_waiting = is_in(&self.open_texts)
                || is_in(&self.open_markup)
                || self.text_node.is_some_and(|first| at >= first)
                || self.tree.as_ref().is_some_and(|it| it.result_set(output, element).is_some());
            let selector = self.matcher.program.outputs[output].selector;
            (selector, (!is_waiting).then(|| self.queue.value(at)))
        })
    }

    /// Removes the outputs of finished selectors from those that have just matched.
    #[inline]
    fn drop_finished_outputs(&mut self) {
        if !self.is_finished.is_empty() {
            let Matcher { matched, program, .. } = &mut self.matcher;
            matched.retain(|&it| self.is_finished.get(program.outputs[it].selector) != Some(&true));
        }
    }

    /// Starts a match at `tag`, for the program's output at the index `output`.
    fn start_match(&mut self, output: usize, tag: &StartTag<'_>) {
        let open = OpenMatch { depth: self.depth, entry: self.queue.entries.len() };
        let text = self.queue.text.len();
        match &self.matcher.program.outputs[output].kind {
            // The buffered tree handles the first two kinds, and `::text` only matches text nodes.
            OutputKind::AddToSet(_)
            | OutputKind::AddToSetAndBuffer(_)
            | OutputKind::Value(PseudoElement::Text) => {}
            kind @ (OutputKind::Element | OutputKind::Text) => {
                self.open_texts.push(open);
                let tag = if *kind == OutputKind::Text { 0..0 } else { self.queue.push_tag(tag) };
                self.enqueue(output, BufferKind::Text, text..text, tag);
            }
            OutputKind::Value(PseudoElement::Attribute(name)) => {
                if let [Some(range)] = tag.find_attributes([name]) {
                    let value = self.queue.push_value(&tag.value(range));
                    self.enqueue(output, BufferKind::Values, value, 0..0);
                }
            }
            OutputKind::Value(PseudoElement::Html | PseudoElement::InnerHtml) => {
                self.open_markup.push(open);
                if !self.serializer.is_open() {
                    self.serializer.open(tag, &mut self.queue.markup);
                    self.tracks_all = true;
                }
                self.enqueue(output, BufferKind::Markup, 0..0, 0..0);
            }
        }
    }

    #[inline]
    fn enqueue(
        &mut self,
        output: usize,
        buffer: BufferKind,
        value: Range<usize>,
        tag: Range<usize>,
    ) {
        let element = self.tree.as_ref().map_or(NO_NODE, |tree| tree.current());
        let depth = self.depth.saturating_sub(1) as u16;
        self.queue.entries.push(QueuedMatch { output, element, depth, buffer, value, tag });
    }

    #[inline(never)]
    fn track_open(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        if self.serializer.is_open() {
            self.serializer.open(tag, &mut self.queue.markup);
        }
        if let Some(tree) = &mut self.tree {
            tree.open(tag, &self.matcher);
            self.tracks_all |= tree.is_buffering();
        }
        self.check_limit()
    }

    /// Tells the serializer and the buffered tree that the current element closes.
    #[inline(never)]
    fn track_close(&mut self) {
        if self.serializer.is_open() {
            let written = self.serializer.close(&mut self.queue.markup);
            while let Some(open) = self.open_markup.pop_if(|open| open.depth == self.depth) {
                let entry = &mut self.queue.entries[open.entry];
                entry.value = match self.matcher.program.outputs[entry.output].kind {
                    OutputKind::Value(PseudoElement::InnerHtml) => written.inner.clone(),
                    _ => written.outer.clone(),
                };
            }
        }
        self.tracks_all = self.serializer.is_open();
        if let Some(tree) = &mut self.tree {
            tree.close(&self.matcher);
            self.tracks_all |= tree.is_buffering();
        }
    }

    #[inline(never)]
    fn track_text(&mut self, text: &str, kind: TextKind) {
        self.serializer.text(text, kind, &mut self.queue.markup);
        if let Some(tree) = self.tree.as_mut().filter(|it| it.wants_text(&self.matcher)) {
            tree.text(text);
        }
    }

    /// Whether any match needs the text at this point.
    #[inline]
    fn keeps_text(&self) -> bool {
        (!self.open_texts.is_empty() || self.matcher.wants_text()) && !self.matcher.is_inert()
    }

    #[inline]
    fn check_limit(&self) -> Result<(), Halt> {
        let tree_bytes = self.tree.as_ref().map_or(0, |tree| tree.bytes());
        if self.queue.bytes() + tree_bytes <= self.limit.max(MAX_IDLE_BYTES) {
            return Ok(());
        }
        let what = if tree_bytes > 0 { "part of the page that selectors wait on" } else { "match" };
        Err(Error::size_limit(what, self.limit, self.offset).into())
    }
}

/// A batch of complete matches and look-ahead candidates.
pub(super) struct ReadyMatches<'a> {
    pub(super) queue: &'a mut MatchQueue,
    program: &'a Program,
    /// The buffered tree, already evaluated, if any elements were buffered.
    pub(super) tree: Option<&'a BufferedTree>,
    /// The offset in the page at which the batch starts.
    pub(super) offset: u64,
}

impl ReadyMatches<'_> {
    /// Returns the index of the selector that the queue's entry at `at` matches, or `None` if the
    /// entry is a candidate that look-ahead has ruled out.
    #[inline]
    pub(super) fn matched_selector(&self, at: usize) -> Option<usize> {
        let QueuedMatch { output, element, .. } = self.queue.entries[at];
        let is_match = self.tree.is_none_or(|tree| tree.is_true_match(output, element));
        is_match.then(|| self.program.outputs[output].selector)
    }
}

/// The callback for each batch of matches.
pub(super) type OnReady<'a> = &'a mut dyn FnMut(ReadyMatches<'_>) -> Result<(), Halt>;

/// Adapts a collector and its callback to an [`ElementSink`].
pub(super) struct CollectorSink<'a> {
    pub(super) collector: &'a mut Collector,
    pub(super) on_ready: OnReady<'a>,
}

impl CollectorSink<'_> {
    #[inline(never)]
    fn on_match(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.tracks_all || this.tree.is_some() {
            this.track_open(tag)?;
        }
        this.drop_finished_outputs();
        for at in 0..this.matcher.matched.len() {
            this.start_match(this.matcher.matched[at], tag);
            this.check_limit()?;
        }
        self.flush()
    }

    #[inline(always)]
    fn end_text_node(&mut self) -> Result<(), Halt> {
        let Collector { text_node, queue, .. } = &mut *self.collector;
        let Some(first) = text_node.take() else { return Ok(()) };
        for entry in &mut queue.entries[first..] {
            entry.value.end = queue.text.len();
        }
        self.flush()
    }

    /// Emits the queued matches if all of them are complete.
    fn flush(&mut self) -> Result<(), Halt> {
        let Collector { matcher, queue, open_texts, tracks_all, tree, offset, .. } = self.collector;
        if *tracks_all || !open_texts.is_empty() {
            return Ok(());
        }
        let mut tree = tree.as_deref_mut().filter(|tree| tree.len() > 0);
        tree.iter_mut().for_each(|tree| tree.evaluate());
        let (program, offset) = (&matcher.program, *offset);
        (self.on_ready)(ReadyMatches { queue, program, tree: tree.as_deref(), offset })?;
        queue.clear();
        tree.into_iter().for_each(BufferedTree::clear);
        Ok(())
    }
}

impl ElementSink for CollectorSink<'_> {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        this.depth += 1;
        if this.queue.entries.is_empty() && !this.tracks_all {
            this.offset = tag.span().start;
        }
        if this.matcher.open(tag)? {
            self.on_match(tag)
        } else if this.tracks_all {
            this.track_open(tag)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        let this = &mut *self.collector;
        let was_tracked = this.tracks_all;
        if was_tracked {
            this.track_close();
        }
        this.matcher.close();
        this.depth -= 1;
        if !was_tracked && this.open_texts.last().is_none_or(|open| open.depth <= this.depth) {
            return Ok(());
        }
        while let Some(open) = this.open_texts.pop_if(|open| open.depth > this.depth) {
            this.queue.entries[open.entry].value.end = this.queue.text.len();
        }
        self.flush()
    }

    #[inline]
    fn wants_text(&self) -> bool {
        self.collector.tracks_all || self.collector.keeps_text()
    }

    #[inline(never)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if this.tracks_all {
            this.track_text(text, kind);
            if !this.keeps_text() {
                return this.check_limit();
            }
        }
        if this.text_node.is_none() && this.matcher.wants_text() {
            this.text_node = Some(this.queue.entries.len());
            this.matcher.text_node();
            this.drop_finished_outputs();
            let start = this.queue.text.len();
            for at in 0..this.matcher.matched.len() {
                this.enqueue(this.matcher.matched[at], BufferKind::Text, start..start, 0..0);
            }
        }
        if !this.open_texts.is_empty() || this.text_node != Some(this.queue.entries.len()) {
            this.queue.text.push_str(text);
        }
        this.check_limit()
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        let this = &mut *self.collector;
        if !matches!(event, Event::Comment(_) | Event::Instruction(_)) {
            return Ok(());
        }
        this.serializer.other_event(event, &mut this.queue.markup);
        this.check_limit()?;
        self.end_text_node()
    }

    fn set_quirks_mode(&mut self) {
        self.collector.matcher.quirks = true;
    }

    fn end(&mut self) -> Result<(), Halt> {
        self.end_text_node()?;
        self.collector.tracks_all = false;
        self.flush()
    }
}
