//! Holds a page's steps until its main content is chosen, and lets through those of the kept lines.

use super::{event::MarkdownEvent, event_buffer::EventBuffer, writer::MarkdownWriter};
use crate::main_content::{self, Outline};

#[derive(Debug)]
pub(super) struct MainContentFilter {
    buffer: EventBuffer,
    segments: Vec<Segment>,
    /// Whether the last stretch has any content.
    has_content: bool,
    /// Once the tape is full, the first line that is not wholly on it.
    first_unbuffered: Option<usize>,
    limit: usize,
}

/// The steps from one edge of a block to the next. They have one line, or no text at all.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: usize,
    /// How many lines come before it.
    block_index: usize,
}

impl MainContentFilter {
    pub(super) fn new(limit: usize) -> Self {
        let segments = vec![Segment { start: 0, block_index: 0 }];
        Self {
            buffer: EventBuffer::default(),
            segments,
            has_content: false,
            first_unbuffered: None,
            limit,
        }
    }

    /// Follows the edge of a block, before which the page has had so many `lines`.
    pub(super) fn block_boundary(&mut self, blocks: usize) {
        // A line of white space may have made no step.
        let has_block = self.segments.last().is_some_and(|last| last.block_index < blocks);
        if self.first_unbuffered.is_none() && (std::mem::take(&mut self.has_content) || has_block) {
            self.segments.push(Segment { start: self.buffer.seal(), block_index: blocks });
        }
    }

    pub(super) fn handle(&mut self, event: MarkdownEvent, string: &str) {
        if self.first_unbuffered.is_some() {
            return;
        }
        self.has_content |= is_content(event);
        self.buffer.push(event, string);
        if self.buffer.bytes() + size_of_val(&*self.segments) > self.limit {
            self.first_unbuffered = self.segments.last().map(|segment| segment.block_index);
        }
    }

    /// Writes the main content of the page that has this `outline`.
    pub(super) fn write(self, outline: &Outline, writer: &mut MarkdownWriter, out: &mut String) {
        let kept = KeptBlocks::new(main_content::select_blocks(outline));
        // The tape may have more of a line that was cut than the outline has.
        let complete = kept.blocks.len().saturating_sub(outline.is_truncated.into());
        let replayed = self.first_unbuffered.unwrap_or(usize::MAX).min(complete);
        self.replay(replayed, &kept, writer, out);
        writer.close_all(out);
        writer.blocks.is_simplified |= replayed < complete;
        for block in (replayed..kept.blocks.len()).filter(|&block| kept.blocks[block]) {
            writer.handle(MarkdownEvent::Text, outline.block_text(block), out);
            writer.handle(MarkdownEvent::BlockBoundary, "", out);
        }
    }

    /// Gives `writer` the steps that come before the line `end`, less the content that is not `kept`.
    fn replay(self, end: usize, kept: &KeptBlocks, writer: &mut MarkdownWriter, out: &mut String) {
        let (mut events, mut is_in_link) = (self.buffer.iter(), false);
        for (index, segment) in self.segments.iter().enumerate() {
            if segment.block_index >= end {
                break;
            }
            let last = Segment { start: usize::MAX, block_index: kept.blocks.len() };
            let next = self.segments.get(index + 1).unwrap_or(&last);
            for (event, string) in events.by_ref().take(next.start - segment.start) {
                is_in_link = event == MarkdownEvent::StartLink
                    || is_in_link && !matches!(event, MarkdownEvent::EndLink { .. });
                let is_kept = match event {
                    _ if next.block_index > segment.block_index => kept.blocks[segment.block_index],
                    MarkdownEvent::Image(_) if !is_in_link => kept.is_beside(segment.block_index),
                    _ => kept.is_between(segment.block_index),
                };
                if is_kept || !is_content(event) {
                    writer.handle(event, string, out);
                } else {
                    writer.handle(without_content(event), "", out);
                }
            }
        }
    }
}

fn is_content(event: MarkdownEvent) -> bool {
    matches!(
        event,
        MarkdownEvent::Text
            | MarkdownEvent::Image(_)
            | MarkdownEvent::ThematicBreak
            | MarkdownEvent::EndLink { keep_empty: true }
            | MarkdownEvent::Close { keep_empty: true }
    )
}

/// What is left of a step whose content is dropped.
fn without_content(event: MarkdownEvent) -> MarkdownEvent {
    match event {
        MarkdownEvent::EndLink { .. } => MarkdownEvent::EndLink { keep_empty: false },
        MarkdownEvent::Close { .. } => MarkdownEvent::Close { keep_empty: false },
        _ => MarkdownEvent::BlockBoundary,
    }
}

/// Which lines are kept. What has no text of its own goes by the lines around it.
struct KeptBlocks {
    blocks: Vec<bool>,
    first: usize,
    last: usize,
}

impl KeptBlocks {
    fn new(blocks: Vec<bool>) -> Self {
        let first = blocks.iter().position(|&is_kept| is_kept).unwrap_or(0);
        let last = blocks.iter().rposition(|&is_kept| is_kept).unwrap_or(0);
        Self { blocks, first, last }
    }

    /// Whether the place before the line `next` has a kept line on each side.
    fn is_between(&self, next: usize) -> bool {
        self.is_beside(next) && self.blocks[next - 1] && self.blocks[next]
    }

    /// Whether it lies within the main content, with a kept line on one side. So a picture stays if
    /// its caption or a byline does not.
    fn is_beside(&self, next: usize) -> bool {
        self.first < next && next <= self.last && (self.blocks[next - 1] || self.blocks[next])
    }
}
