//! Stores the Markdown events that cannot be written yet. They refer to the document's URLs and
//! text instead of copying them.

use super::{
    event::{MarkdownEvent, Styles},
    event_buffer::{BufferedEvent, EventBuffer},
};
use crate::links::{UrlId, UrlTable};

/// The approximate size of an entry of the URL table, without its text.
const BYTES_PER_URL: usize = 48;

/// An event whose string may have to be looked up in the document.
#[derive(Clone, Copy, Debug)]
pub(super) enum DeferredEvent {
    /// An event that is stored with its string.
    Complete(MarkdownEvent),
    /// Text, which is this range of the outline's text.
    OutlineText {
        start: u32,
        end: u32,
    },
    StartLink(UrlId),
    /// An image. The stored string is its `alt`.
    Image(UrlId),
}

impl From<MarkdownEvent> for DeferredEvent {
    #[inline]
    fn from(event: MarkdownEvent) -> Self {
        Self::Complete(event)
    }
}

impl BufferedEvent for DeferredEvent {
    #[inline(always)]
    fn is_text(self) -> bool {
        matches!(self, Self::Complete(MarkdownEvent::Text))
    }
}

/// The events that wait for the encoding, the base URL or the choice of the main content.
#[derive(Debug, Default)]
pub(super) struct DeferredEvents {
    pub(super) buffer: EventBuffer<DeferredEvent>,
    /// The memory that the events' URLs take in the URL table.
    url_bytes: usize,
}

impl DeferredEvents {
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        self.buffer.reuse_buffers(old.buffer);
    }

    /// The bytes that count against the size limit.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.buffer.bytes() + self.url_bytes
    }

    /// Returns the last index up to `end` at which no block, link or style is open.
    pub(super) fn last_top_level(&self, end: usize) -> usize {
        use MarkdownEvent::{Close, CloseInline, EndLink, Open, OpenInline};
        let (mut blocks, mut inlines, mut is_in_link) = (0_usize, 0_usize, false);
        let (mut styles, mut last) = (Styles::NONE, 0);
        for (next, event) in (1..).zip(self.buffer.events().take(end)) {
            match event {
                DeferredEvent::Complete(Open(_)) => blocks += 1,
                DeferredEvent::Complete(Close { .. }) => blocks = blocks.saturating_sub(1),
                DeferredEvent::Complete(OpenInline(_)) => inlines += 1,
                DeferredEvent::Complete(CloseInline) => inlines = inlines.saturating_sub(1),
                DeferredEvent::StartLink(_) => is_in_link = true,
                DeferredEvent::Complete(EndLink { .. }) => is_in_link = false,
                DeferredEvent::Complete(MarkdownEvent::Styles(new)) => styles = new,
                _ => {}
            }
            if blocks + inlines == 0 && !is_in_link && styles == Styles::NONE {
                last = next;
            }
        }
        last
    }

    /// Appends the start of a link or, if there is an `alt`, an image.
    pub(super) fn push_url(&mut self, raw: &str, alt: Option<&str>, urls: &mut UrlTable) {
        self.url_bytes += BYTES_PER_URL + raw.len();
        match alt {
            None => self.buffer.push(DeferredEvent::StartLink(urls.add(raw)), ""),
            Some(alt) => self.buffer.push(DeferredEvent::Image(urls.add(raw)), alt),
        }
    }

    /// Appends `separator` and then the last `length` bytes of `outline_text`.
    #[inline]
    pub(super) fn push_outline_text(&mut self, separator: &str, length: usize, outline_text: &str) {
        let mut start = outline_text.len() - length;
        // The plain text nearly always has the same separator. It has none for an image, say.
        match separator.as_bytes() {
            [] => {}
            [byte] if outline_text.as_bytes()[..start].last() == Some(byte) => start -= 1,
            _ => self.buffer.push(MarkdownEvent::Text.into(), separator),
        }
        // The size limit of the outline keeps its offsets within 32 bits.
        let (start, end) = (start as u32, outline_text.len() as u32);
        match self.buffer.last_unsealed() {
            Some(DeferredEvent::OutlineText { end: last, .. }) if *last == start => *last = end,
            _ => self.buffer.push(DeferredEvent::OutlineText { start, end }, ""),
        }
    }
}
