//! Steps that are kept to be played later.

use super::event::MarkdownEvent;

#[derive(Debug, Default)]
pub(super) struct EventBuffer {
    /// Each step, and where its string ends.
    events: Vec<(MarkdownEvent, usize)>,
    strings: String,
    /// How many steps no text may be joined to.
    sealed: usize,
}

impl EventBuffer {
    /// Has whatever comes next start a step of its own, and gives the number of that.
    pub(super) fn seal(&mut self) -> usize {
        self.sealed = self.events.len();
        self.sealed
    }

    /// What it costs against the size limit.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.events) + self.strings.len()
    }

    /// Pieces of text are joined, so that their cost does not depend on how the page was cut.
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
