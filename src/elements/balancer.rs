//! Converts tokens, and the stack changes that they imply, to balanced calls on an [`ElementSink`].

use std::mem;

use super::{
    formatting_tags::{FormattingTags, TagHandle},
    sink::{ElementSink, TagOrigin},
};
use crate::{
    html::{
        dialect::Dialect,
        element::{Element, FORMATTING, Namespace},
        syntax::{REPLACEMENT, is_space},
    },
    tokenizer::{
        error::Halt,
        event::{
            AttributeLayout, AttributeTable, Event, SourceSlice, StackEffect, StartTag, TagInfo,
            TextKind,
        },
        lexer::{self, EventSink, FastPathSink, Walk},
        open_elements::{StackChange, WhiteSpaceRule},
        simd::IndexCursor,
    },
    util::{strings::run_length, unlikely},
};

/// The maximum depth of the reported tree. As in Chromium, a deeper element becomes a sibling of
/// the element at this depth.
const MAX_TREE_DEPTH: usize = 513;

/// The state that [`Balancer`] keeps between chunks.
#[derive(Debug)]
pub(super) struct BalancerState {
    /// The stack changes to apply before the next event.
    changes: Vec<StackChange>,
    /// The number of open elements.
    depth: usize,
    /// The number of elements that are open in the sink, which is at most [`MAX_TREE_DEPTH`].
    reported_depth: usize,
    /// The depth and annotation of the few open elements that need one.
    annotations: Vec<(usize, Annotation)>,
    /// The depth of the last annotation, or `usize::MAX` if there is none.
    annotated_depth: usize,
    formatting_tags: FormattingTags,
    /// The offset of the last tag that was not simple. It sets the budget for reopened tags. The
    /// offset of text cannot do that, because it depends on how the input is split into chunks.
    tag_offset: u64,
    /// White space that follows `</head>`. The head stays open in the sink, because later tags may
    /// still belong in it, so this is emitted once the head closes.
    after_head: String,
    /// The depth of the head, once `after_head` has text. It is lower in a fragment, which has no
    /// `html` element.
    head_depth: usize,
    /// The end offset of the last tag after which a line feed is dropped, such as `<pre>`.
    skip_line_feed_at: u64,
    dialect: Dialect,
    /// The size limit in bytes, which caps `after_head`.
    limit: usize,
}

impl BalancerState {
    pub(super) fn new(settings: &lexer::LexerSettings) -> Self {
        Self {
            changes: Vec::new(),
            depth: 0,
            reported_depth: 0,
            annotations: Vec::new(),
            annotated_depth: usize::MAX,
            formatting_tags: FormattingTags::new(settings.limit),
            tag_offset: 0,
            after_head: String::new(),
            head_depth: 0,
            skip_line_feed_at: u64::MAX,
            dialect: settings.dialect,
            limit: settings.limit,
        }
    }

    #[cfg(feature = "page")]
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        crate::util::reuse::reuse_vec(&mut self.changes, old.changes);
        crate::util::reuse::reuse_vec(&mut self.annotations, old.annotations);
        self.formatting_tags.reuse_buffers(old.formatting_tags);
    }
}

/// Extra state for an open element: the stored tag of a formatting element, or a mark for foreign
/// content.
#[derive(Clone, Copy, Debug)]
enum Annotation {
    Formatting(TagHandle),
    /// An SVG or MathML element, in whose text NUL is replaced instead of dropped.
    Foreign,
}

/// The adapter from [`EventSink`] to [`ElementSink`]. It is created anew for each chunk.
pub(super) struct Balancer<'a, S> {
    pub(super) state: &'a mut BalancerState,
    pub(super) sink: &'a mut S,
}

impl<S: ElementSink> EventSink for Balancer<'_, S> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match event {
            Event::StartTag(tag) => self.start_tag(&tag),
            Event::EndTag(tag) if tag.info.is_simple() => self.close(None),
            Event::EndTag(tag) => self.apply_tag_changes(tag.source.start),
            Event::Text(text)
                if S::WANTS_BLANK_TEXT
                    && text.is_known_blank()
                    && self.is_simple_text(text.start) =>
            {
                self.sink.blank_text(text.text)
            }
            Event::Text(text) => self.text(text.text, text.kind(), text.start),
            Event::Reference(reference) => {
                self.text(reference.text, TextKind::Data, reference.source.start)
            }
            Event::Doctype(doctype) => {
                self.apply_changes("", doctype.source.start)?;
                self.sink.other_event(event)
            }
            _ => self.sink.other_event(event),
        }
    }

    fn changes(&mut self, changes: &mut Vec<StackChange>) {
        debug_assert!(self.state.changes.is_empty());
        mem::swap(&mut self.state.changes, changes);
    }

    fn end(&mut self, offset: u64) -> Result<(), Halt> {
        self.apply_changes("", offset)?;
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
        if !tag.info.is_simple() || self.state.depth >= MAX_TREE_DEPTH {
            unlikely();
            return self.complex_start_tag(tag);
        }
        self.sink.open(tag, TagOrigin::Written)?;
        if tag.info.effect() == StackEffect::Empty {
            return self.sink.close();
        }
        self.state.depth += 1;
        self.state.reported_depth += 1;
        if tag.element().has(FORMATTING) {
            let handle = self.state.formatting_tags.push(tag.source());
            self.annotate(Annotation::Formatting(handle));
        }
        Ok(())
    }

    #[inline(never)]
    fn complex_start_tag(&mut self, tag: &StartTag<'_>) -> Result<(), Halt> {
        let (info, is_html) = (tag.info, tag.namespace() == Namespace::Html);
        self.apply_tag_changes(tag.span().start)?;
        match info.effect() {
            StackEffect::Ignored => return self.sink.other_event(Event::StartTag(*tag)),
            StackEffect::Empty => {
                // Chromium allows a void or self-closing element to be one level deeper.
                self.enforce_max_depth(MAX_TREE_DEPTH + 1)?;
                if is_html && tag.element() == Element::IMAGE {
                    let dialect = self.state.dialect;
                    open_as(Element::IMG, tag.source(), TagOrigin::Written, dialect, self.sink)?;
                } else {
                    self.sink.open(tag, TagOrigin::Written)?;
                }
                return self.sink.close();
            }
            _ => {}
        }
        self.increase_depth()?;
        if is_html && tag.element().has(FORMATTING) {
            let handle = self.state.formatting_tags.push(tag.source());
            self.annotate(Annotation::Formatting(handle));
        } else if info.has_foreign_text() {
            self.annotate(Annotation::Foreign);
        } else if info.skips_line_feed() {
            self.state.skip_line_feed_at = tag.span().end;
        }
        self.sink.open(tag, TagOrigin::Written)
    }

    /// Counts an element that is about to open.
    fn increase_depth(&mut self) -> Result<(), Halt> {
        self.enforce_max_depth(MAX_TREE_DEPTH)?;
        self.state.depth += 1;
        self.state.reported_depth += 1;
        Ok(())
    }

    /// If the depth has reached `max_depth` and the sink's tree is at its limit, closes the sink's
    /// deepest element, so that the next element becomes its sibling.
    fn enforce_max_depth(&mut self, max_depth: usize) -> Result<(), Halt> {
        if self.state.depth >= max_depth && self.state.reported_depth == MAX_TREE_DEPTH {
            self.state.reported_depth -= 1;
            self.sink.close()?;
        }
        Ok(())
    }

    #[inline]
    fn annotate(&mut self, annotation: Annotation) {
        self.state.annotated_depth = self.state.depth;
        self.state.annotations.push((self.state.depth, annotation));
    }

    /// Closes the current element. If `slot` is set, its tag is saved in that slot of
    /// `formatting_tags`, so that it can be reopened.
    #[inline(always)]
    fn close(&mut self, slot: Option<u8>) -> Result<(), Halt> {
        let state = &mut *self.state;
        if state.annotated_depth == state.depth {
            if let Some((_, Annotation::Formatting(handle))) = state.annotations.pop() {
                if let Some(slot) = slot {
                    state.formatting_tags.suspend(handle, slot);
                }
                state.formatting_tags.pop(handle);
            }
            state.annotated_depth =
                state.annotations.last().map_or(usize::MAX, |annotation| annotation.0);
        }
        // This is false if the depth limit has already closed the element in the sink.
        let is_reported = state.reported_depth == state.depth.min(MAX_TREE_DEPTH);
        state.depth -= 1;
        if !is_reported {
            return Ok(());
        }
        state.reported_depth -= 1;
        self.sink.close()
    }

    /// Applies the stack changes that precede the tag at `offset`, which is not simple.
    #[inline(always)]
    fn apply_tag_changes(&mut self, offset: u64) -> Result<(), Halt> {
        self.state.tag_offset = offset;
        self.apply_changes("", offset).map(drop)
    }

    /// Applies the stack changes that precede the token at `offset`. For a text token, returns the
    /// part of `text` that remains to be emitted.
    #[inline(always)]
    fn apply_changes<'t>(&mut self, text: &'t str, offset: u64) -> Result<&'t str, Halt> {
        if self.state.changes.is_empty() {
            Ok(text)
        } else {
            self.apply_pending_changes(text, offset)
        }
    }

    fn apply_pending_changes<'t>(
        &mut self,
        mut text: &'t str,
        offset: u64,
    ) -> Result<&'t str, Halt> {
        let (mut changes, dialect) = (mem::take(&mut self.state.changes), self.state.dialect);
        for change in changes.drain(..) {
            match change {
                StackChange::Open(element) => {
                    self.increase_depth()?;
                    let source = SourceSlice { raw: "", start: offset };
                    open_as(element, source, TagOrigin::Implied, dialect, self.sink)?;
                }
                StackChange::Close => self.close_and_flush_after_head()?,
                StackChange::Suspend(slot) => self.close(Some(slot))?,
                StackChange::Reopen(element, slot) => {
                    self.increase_depth()?;
                    let handle = self.state.formatting_tags.reopen(slot, self.state.tag_offset);
                    self.annotate(Annotation::Formatting(handle));
                    let source = self.state.formatting_tags.last(handle);
                    open_as(element, source, TagOrigin::Implied, dialect, self.sink)?;
                }
                StackChange::Detach(depth) => self.sink.detach(depth as usize),
                StackChange::Quirks => self.sink.set_quirks_mode(),
                StackChange::LeadingWhiteSpace(rule) => {
                    let white_space;
                    (white_space, text) = text.split_at(run_length(text.as_bytes(), is_space));
                    self.white_space(white_space, rule)?;
                }
                StackChange::OnlyWhiteSpace => {
                    let is_other = |character: char| !character.is_ascii_whitespace();
                    for white_space in mem::take(&mut text).split(is_other) {
                        self.white_space(white_space, WhiteSpaceRule::InCurrentElement)?;
                    }
                }
            }
        }
        self.state.changes = changes;
        Ok(text)
    }

    /// Closes the current element. If that was the head, emits the white space that followed it.
    fn close_and_flush_after_head(&mut self) -> Result<(), Halt> {
        self.close(None)?;
        if self.state.depth < self.state.head_depth && !self.state.after_head.is_empty() {
            let white_space = mem::take(&mut self.state.after_head);
            self.white_space(&white_space, WhiteSpaceRule::InCurrentElement)?;
        }
        Ok(())
    }

    fn white_space(&mut self, white_space: &str, rule: WhiteSpaceRule) -> Result<(), Halt> {
        match rule {
            WhiteSpaceRule::InCurrentElement
                if !white_space.is_empty() && self.sink.wants_text() =>
            {
                return self.sink.text(white_space, TextKind::Data);
            }
            WhiteSpaceRule::AfterHead => {
                self.state.head_depth = self.state.depth;
                let remaining = self.state.limit - self.state.after_head.len();
                self.state.after_head.push_str(&white_space[..white_space.len().min(remaining)]);
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether the text at `offset` goes to the sink as it is, with no change to the stack before
    /// it.
    #[inline(always)]
    fn is_simple_text(&self, offset: u64) -> bool {
        offset != self.state.skip_line_feed_at && self.state.changes.is_empty()
    }

    #[inline(always)]
    fn text(&mut self, mut text: &str, kind: TextKind, start: u64) -> Result<(), Halt> {
        if start == self.state.skip_line_feed_at {
            unlikely();
            text = text.strip_prefix('\n').unwrap_or(text);
        }
        let text = self.apply_changes(text, start)?;
        if !self.sink.wants_text() || text.is_empty() {
            return Ok(());
        }
        // The lexer splits text before each NUL, so a NUL can only be the first character.
        if text.starts_with('\0') {
            unlikely();
            return self.text_with_nul(text, kind);
        }
        self.sink.text(text, kind)
    }

    #[cold]
    fn text_with_nul(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        let state = &self.state;
        if matches!(state.annotations.last(), Some(&(depth, Annotation::Foreign)) if depth == state.depth)
        {
            self.sink.text(REPLACEMENT, kind)?;
        }
        match &text[1..] {
            "" => Ok(()),
            rest => self.sink.text(rest, kind),
        }
    }
}

/// Opens the HTML `element`, with the attributes of the tag `source` unless `source` is empty.
#[cold]
fn open_as(
    element: Element,
    source: SourceSlice<'_>,
    origin: TagOrigin,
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
