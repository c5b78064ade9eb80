//! Rewrites the inline elements whose Markdown depends on their content, such as `sup`. Each one is
//! buffered until the character after it is known. The [`rules`] decide what happens to it.

mod rules;

use std::mem;

use self::rules::{Content, Rewrite, Surroundings};
use super::{
    event::{Emit, InlineKind, MarkdownEvent},
    event_buffer::EventBuffer,
};

/// An element whose events take more bytes than this is written as its plain content.
const MAX_BUFFERED_BYTES: usize = 4 << 10;

type StoredEvent<'a> = (MarkdownEvent, &'a str);

/// Replaces the [`OpenInline`](MarkdownEvent::OpenInline) events, and their ends, with text.
#[derive(Debug, Default)]
pub(super) struct InlineRewriter {
    buffer: EventBuffer,
    /// The number of open elements in the buffer.
    depth: usize,
    /// The last character that was written, if only markup has followed it in the same line.
    previous: Option<char>,
}

impl InlineRewriter {
    /// Returns whether `event` can be written without a call to [`handle`](Self::handle).
    #[inline(always)]
    pub(super) fn passes(&mut self, event: MarkdownEvent, string: &str) -> bool {
        let passes = self.buffer.is_empty() && !matches!(event, MarkdownEvent::OpenInline(_));
        if passes {
            self.record(event, string);
        }
        passes
    }

    pub(super) fn handle(&mut self, event: MarkdownEvent, string: &str, emit: &mut Emit<'_>) {
        let is_complete = self.depth == 0 && !self.buffer.is_empty();
        match event {
            MarkdownEvent::Text if string.is_empty() => return,
            MarkdownEvent::Text if is_complete => self.flush(string.chars().next(), emit),
            _ if is_inline_markup(event) => {}
            _ if is_complete || !is_inline(event) => self.flush(None, emit),
            _ => {}
        }
        if self.passes(event, string) {
            return emit(event, string);
        }
        match event {
            MarkdownEvent::OpenInline(_) => self.depth += 1,
            MarkdownEvent::CloseInline => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.buffer.push(event, string);
        if self.buffer.bytes() > MAX_BUFFERED_BYTES {
            self.flush(None, emit);
        }
    }

    /// Writes the buffered events, which the character `next` follows. An element that is still open
    /// is written as its plain content.
    fn flush(&mut self, next: Option<char>, emit: &mut Emit<'_>) {
        if !self.buffer.is_empty() {
            let buffer = mem::take(&mut self.buffer);
            let outside = Surroundings { next, ..Surroundings::default() };
            self.write(&mut buffer.iter().collect::<Vec<_>>(), outside, emit);
            self.buffer.reuse_buffers(buffer);
            self.depth = 0;
        }
    }

    #[inline(always)]
    fn record(&mut self, event: MarkdownEvent, string: &str) {
        match event {
            MarkdownEvent::Text => self.previous = string.chars().next_back().or(self.previous),
            _ if is_inline_markup(event) => {}
            _ => self.previous = None,
        }
    }

    fn emit(&mut self, (event, string): StoredEvent<'_>, emit: &mut Emit<'_>) {
        self.record(event, string);
        emit(event, string);
    }

    /// Writes `events`, with each complete element in them rewritten.
    fn write(
        &mut self,
        mut events: &mut [StoredEvent<'_>],
        outer: Surroundings,
        emit: &mut Emit<'_>,
    ) {
        while let Some(&mut first) = events.split_off_first_mut() {
            let MarkdownEvent::OpenInline(kind) = first.0 else {
                self.emit(first, emit);
                continue;
            };
            let Some(length) = content_length(events) else { continue };
            let content;
            (content, events) = events.split_at_mut(length);
            let next = events.iter().find(|event| !is_inline_markup(event.0));
            let next = next.map_or(outer.next, |&(event, string)| {
                string.chars().next().filter(|_| event == MarkdownEvent::Text)
            });
            self.write_element(kind, content, Surroundings { next, ..outer }, emit);
        }
    }

    fn write_element(
        &mut self,
        kind: InlineKind,
        events: &mut [StoredEvent<'_>],
        outer: Surroundings,
        emit: &mut Emit<'_>,
    ) {
        let (leading, trailing) =
            (trim(events.iter_mut(), false), trim(events.iter_mut().rev(), true));
        self.emit((MarkdownEvent::Text, leading), emit);
        let next = trailing.chars().next().or(outer.next);
        let mut inner = Surroundings { previous: self.previous, next, ..outer };
        match rules::choose(kind, &Content::of(events), &mut inner) {
            Rewrite::Keep => self.write(events, inner, emit),
            Rewrite::Drop => {
                let markup = events.iter().filter(|event| is_inline_markup(event.0));
                markup.for_each(|&event| self.emit(event, emit));
            }
            Rewrite::Wrap(before, after) => {
                self.emit((MarkdownEvent::Text, before), emit);
                self.write(events, Surroundings { next: None, ..inner }, emit);
                self.emit((MarkdownEvent::Text, after), emit);
            }
        }
        self.emit((MarkdownEvent::Text, trailing), emit);
    }
}

/// Whether `event` belongs inside a line, but has no content.
#[inline(always)]
fn is_inline_markup(event: MarkdownEvent) -> bool {
    use MarkdownEvent::{CloseInline, EndLink, StartLink, Styles};
    matches!(event, Styles(_) | StartLink | EndLink { .. } | CloseInline)
}

fn is_inline(event: MarkdownEvent) -> bool {
    use MarkdownEvent::{Formula, Image, OpenInline, Text};
    is_inline_markup(event)
        || matches!(event, Text | Image(_) | Formula { is_display: false } | OpenInline(_))
}

/// Returns the number of `events` before the end of the element that they start in.
fn content_length(events: &[StoredEvent<'_>]) -> Option<usize> {
    let mut depth = 1;
    events.iter().position(|(event, _)| {
        match event {
            MarkdownEvent::OpenInline(_) => depth += 1,
            MarkdownEvent::CloseInline => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// Removes the white space at one end of an element, and returns it. `events` starts at that end.
/// Of white space in several events, one part is returned, with a line break if any has one.
fn trim<'a, 'b: 'a>(
    events: impl Iterator<Item = &'a mut StoredEvent<'b>>,
    is_end: bool,
) -> &'b str {
    let mut removed = "";
    for (event, text) in events {
        match event {
            MarkdownEvent::Text => {
                let (space, rest) = match is_end {
                    false => text.split_at(text.len() - text.trim_start().len()),
                    true => (&text[text.trim_end().len()..], text.trim_end()),
                };
                if space.contains('\n') || !removed.contains('\n') && space.len() > removed.len() {
                    removed = space;
                }
                *text = rest;
                if !rest.is_empty() {
                    break;
                }
            }
            MarkdownEvent::Image(_) | MarkdownEvent::Formula { .. } => break,
            _ => {}
        }
    }
    removed
}
