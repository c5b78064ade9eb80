//! Buffers a page's Markdown events until its main content is chosen, and then replays those of the
//! kept text blocks.

use super::{event::MarkdownEvent, event_buffer::EventBuffer, writer::MarkdownWriter};
use crate::main_content::{self, Outline};

/// The buffered events, divided into segments that line up with the outline's text blocks.
#[derive(Debug)]
pub(super) struct MainContentFilter {
    buffer: EventBuffer,
    segments: Vec<Segment>,
    /// Whether the last segment has any content.
    has_content: bool,
    /// Once the buffer is full, the index of the first text block that is not completely in it.
    first_unbuffered: Option<usize>,
    limit: usize,
}

/// The events from one block boundary to the next. They contain one text block, or no text at all.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: usize,
    /// The number of text blocks before the segment.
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

    /// Records a block boundary. `blocks` is the number of text blocks before it.
    pub(super) fn block_boundary(&mut self, blocks: usize) {
        // A text block of only white space may have produced no event.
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
        // If the outline was truncated, the buffer may have more of the last block than the outline
        // does.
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

    /// Replays the events before the text block `end` to `writer`, without the content that is not
    /// `kept`.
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

/// Returns the structural part of an event whose content is dropped.
fn without_content(event: MarkdownEvent) -> MarkdownEvent {
    match event {
        MarkdownEvent::EndLink { .. } => MarkdownEvent::EndLink { keep_empty: false },
        MarkdownEvent::Close { .. } => MarkdownEvent::Close { keep_empty: false },
        _ => MarkdownEvent::BlockBoundary,
    }
}

/// Which text blocks are kept. Content without text, such as an image, is kept or dropped according
/// to the blocks around it.
struct KeptBlocks {
    blocks: Vec<bool>,
    /// The index of the first kept block.
    first: usize,
    /// The index of the last kept block.
    last: usize,
}

impl KeptBlocks {
    fn new(blocks: Vec<bool>) -> Self {
        let first = blocks.iter().position(|&is_kept| is_kept).unwrap_or(0);
        let last = blocks.iter().rposition(|&is_kept| is_kept).unwrap_or(0);
        Self { blocks, first, last }
    }

    /// Whether the position before the block `next` has a kept block on both sides.
    fn is_between(&self, next: usize) -> bool {
        self.is_beside(next) && self.blocks[next - 1] && self.blocks[next]
    }

    /// Whether the position before the block `next` is inside the main content, with a kept block
    /// on at least one side. So an image is kept even if its caption or a byline is dropped.
    fn is_beside(&self, next: usize) -> bool {
        self.first < next && next <= self.last && (self.blocks[next - 1] || self.blocks[next])
    }
}
