//! Buffers Markdown events so that they can be replayed later.

use super::event::MarkdownEvent;

/// A list of events, whose strings share one allocation.
#[derive(Debug, Default)]
pub(super) struct EventBuffer {
    /// Each event, and the end of its string in `strings`.
    events: Vec<(MarkdownEvent, usize)>,
    strings: String,
    /// The number of leading events to which no more text may be appended.
    sealed: usize,
}

impl EventBuffer {
    /// Ensures that the next event is not merged into the last one. Returns the next event's index.
    pub(super) fn seal(&mut self) -> usize {
        self.sealed = self.events.len();
        self.sealed
    }

    /// The bytes that count against the size limit.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.events) + self.strings.len()
    }

    /// Appends an event. Adjacent text events are merged, so that the size does not depend on how
    /// the page was split into chunks.
    pub(super) fn push(&mut self, event: MarkdownEvent, string: &str) {
        self.strings.push_str(string);
        match (self.events[self.sealed..].last_mut(), event) {
            (Some((MarkdownEvent::Text, end)), MarkdownEvent::Text) => *end = self.strings.len(),
            _ => self.events.push((event, self.strings.len())),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (MarkdownEvent, &str)> {
        let mut start = 0;
        self.events.iter().map(move |&(event, end)| {
            (event, &self.strings[std::mem::replace(&mut start, end)..end])
        })
    }
}
