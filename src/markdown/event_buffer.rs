//! Buffers Markdown events so that they can be replayed later.

use super::event::MarkdownEvent;
use crate::util::reuse::{reuse_string, reuse_vec};

/// A list of events, whose strings share one allocation. `E` is [`MarkdownEvent`], or a type that
/// extends it.
#[derive(Debug)]
pub(super) struct EventBuffer<E = MarkdownEvent> {
    /// Each event, and the end of its string in `strings`.
    events: Vec<(E, usize)>,
    strings: String,
    /// The number of leading events to which no more text may be appended.
    sealed: usize,
}

impl<E> Default for EventBuffer<E> {
    fn default() -> Self {
        Self { events: Vec::new(), strings: String::new(), sealed: 0 }
    }
}

/// An event that can be buffered.
pub(super) trait BufferedEvent: Copy {
    /// Whether the event is [`MarkdownEvent::Text`].
    fn is_text(self) -> bool;
}

impl BufferedEvent for MarkdownEvent {
    #[inline(always)]
    fn is_text(self) -> bool {
        matches!(self, Self::Text)
    }
}

impl<E: BufferedEvent> EventBuffer<E> {
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.events, old.events);
        reuse_string(&mut self.strings, old.strings);
    }

    /// Ensures that the next event is not merged into the last one. Returns the next event's index.
    pub(super) fn seal(&mut self) -> usize {
        self.sealed = self.events.len();
        self.sealed
    }

    /// Returns the last event, if the next one may be merged into it.
    pub(super) fn last_unsealed(&mut self) -> Option<&mut E> {
        self.events[self.sealed..].last_mut().map(|(event, _)| event)
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// The bytes that count against the size limit.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.events) + self.strings.len()
    }

    /// Appends an event. Adjacent text events are merged, so that the size does not depend on how
    /// the page was split into chunks.
    #[inline(always)]
    pub(super) fn push(&mut self, event: E, string: &str) {
        self.strings.push_str(string);
        if event.is_text()
            && let Some((last, end)) = self.events[self.sealed..].last_mut()
            && last.is_text()
        {
            *end = self.strings.len();
        } else {
            self.events.push((event, self.strings.len()));
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (E, &str)> {
        self.iter_from(0)
    }

    /// Iterates over the events without their strings.
    pub(super) fn events(&self) -> impl Iterator<Item = E> {
        self.events.iter().map(|&(event, _)| event)
    }

    /// Iterates over the events from the one at `index`.
    pub(super) fn iter_from(&self, index: usize) -> impl Iterator<Item = (E, &str)> {
        let mut start = self.events[..index].last().map_or(0, |&(_, end)| end);
        self.events[index..].iter().map(move |&(event, end)| {
            // Most events have no string, and need no test of character boundaries.
            let range = std::mem::replace(&mut start, end)..end;
            (event, if range.is_empty() { "" } else { &self.strings[range] })
        })
    }
}
