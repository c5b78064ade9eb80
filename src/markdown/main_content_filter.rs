//! Lines up a page's deferred Markdown events with its text blocks, and writes those of the main
//! content.

use super::{
    deferred::{DeferredEvent, DeferredEvents},
    event::MarkdownEvent,
    output::MarkdownOutput,
};
use crate::{
    links::UrlTable,
    main_content::{self, Outline},
    util::reuse::reuse_vec,
};

/// Divides the deferred events into segments that line up with the outline's text blocks.
#[derive(Debug)]
pub(super) struct MainContentFilter {
    segments: Vec<Segment>,
    /// Whether the last segment has any content.
    has_content: bool,
    /// Once the buffer is full, the index of the first text block that is not completely in it.
    first_unbuffered: Option<usize>,
}

/// The events from one block boundary to the next. They contain one text block, or no text at all.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: usize,
    /// The number of text blocks before the segment.
    block_index: usize,
}

impl MainContentFilter {
    pub(super) fn new() -> Self {
        let segments = vec![Segment { start: 0, block_index: 0 }];
        Self { segments, has_content: false, first_unbuffered: None }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.segments, old.segments);
    }

    /// Records a block boundary. `blocks` is the number of text blocks before it.
    pub(super) fn block_boundary(&mut self, blocks: usize, events: &mut DeferredEvents) {
        // A text block of only white space may have produced no event.
        let has_block = self.segments.last().is_some_and(|last| last.block_index < blocks);
        if self.first_unbuffered.is_none() && (std::mem::take(&mut self.has_content) || has_block) {
            self.segments.push(Segment { start: events.buffer.seal(), block_index: blocks });
        }
    }

    /// Records that an event was deferred, after which the events take `bytes`. Returns whether
    /// they are still within the `limit`.
    #[inline]
    pub(super) fn record_event(&mut self, is_content: bool, bytes: usize, limit: usize) -> bool {
        self.has_content |= is_content;
        let fits = bytes + size_of_val(&*self.segments) <= limit;
        if !fits {
            self.first_unbuffered = self.segments.last().map(|segment| segment.block_index);
        }
        fits
    }

    /// Writes the main content of the page that has these `events` and this `outline`.
    pub(super) fn write(
        &self,
        events: &DeferredEvents,
        outline: &Outline,
        urls: &mut UrlTable,
        output: &mut MarkdownOutput,
    ) {
        let kept = KeptBlocks::new(main_content::select_blocks(outline));
        // If the outline was truncated, the events of its last block are incomplete.
        let complete = kept.blocks.len().saturating_sub(outline.is_truncated.into());
        let replayed = self.first_unbuffered.unwrap_or(usize::MAX).min(complete);
        self.replay(events, replayed, &kept, |event| {
            output.write_deferred(event, urls, &outline.text)
        });
        output.close_all();
        if replayed < complete {
            output.set_simplified();
        }
        for block in (replayed..kept.blocks.len()).filter(|&block| kept.blocks[block]) {
            output.write(MarkdownEvent::Text, outline.block_text(block));
            output.write(MarkdownEvent::BlockBoundary, "");
        }
    }

    /// Calls `write` with the events before the text block `end`, without the content that is not
    /// `kept`.
    fn replay(
        &self,
        events: &DeferredEvents,
        end: usize,
        kept: &KeptBlocks,
        mut write: impl FnMut((DeferredEvent, &str)),
    ) {
        let (mut events, mut is_in_link) = (events.buffer.iter(), false);
        // A link starts just before its first kept content, so that no other URL is resolved.
        let mut unwritten_link = None;
        for (index, segment) in self.segments.iter().enumerate() {
            if segment.block_index >= end {
                break;
            }
            let last = Segment { start: usize::MAX, block_index: kept.blocks.len() };
            let next = self.segments.get(index + 1).unwrap_or(&last);
            for (event, string) in events.by_ref().take(next.start - segment.start) {
                let is_kept = match event {
                    _ if next.block_index > segment.block_index => kept.blocks[segment.block_index],
                    DeferredEvent::Image(_)
                    | DeferredEvent::Complete(MarkdownEvent::Formula { .. })
                        if !is_in_link =>
                    {
                        kept.is_beside(segment.block_index)
                    }
                    _ => kept.is_between(segment.block_index),
                };
                match event {
                    DeferredEvent::StartLink(_) => {
                        // A link inside another ends the outer one.
                        if std::mem::replace(&mut is_in_link, true) {
                            write((MarkdownEvent::EndLink { keep_empty: false }.into(), ""));
                        }
                        unwritten_link = Some(event);
                    }
                    DeferredEvent::Complete(
                        MarkdownEvent::CodeLine
                        | MarkdownEvent::Checkbox { .. }
                        | MarkdownEvent::OpenInline(_),
                    ) => {
                        if is_kept {
                            unwritten_link.take().into_iter().for_each(|link| write((link, "")));
                            write((event, string));
                        }
                    }
                    DeferredEvent::Complete(inner) if !is_content(inner) => write((event, string)),
                    _ if is_kept => {
                        unwritten_link.take().into_iter().for_each(|link| write((link, "")));
                        write((event, string));
                    }
                    _ => write((without_content(event).into(), "")),
                }
                if let DeferredEvent::Complete(MarkdownEvent::EndLink { .. }) = event {
                    (is_in_link, unwritten_link) = (false, None);
                }
            }
        }
    }
}

/// Whether `event` adds something that is visible.
#[inline]
pub(super) fn is_content(event: MarkdownEvent) -> bool {
    matches!(
        event,
        MarkdownEvent::Text
            | MarkdownEvent::Image(_)
            | MarkdownEvent::Formula { .. }
            | MarkdownEvent::ThematicBreak
            | MarkdownEvent::EndLink { keep_empty: true }
            | MarkdownEvent::Close { keep_empty: true }
    )
}

/// Returns the structural part of an event whose content is dropped.
fn without_content(event: DeferredEvent) -> MarkdownEvent {
    match event {
        DeferredEvent::Complete(MarkdownEvent::EndLink { .. }) => {
            MarkdownEvent::EndLink { keep_empty: false }
        }
        DeferredEvent::Complete(MarkdownEvent::Close { .. }) => {
            MarkdownEvent::Close { keep_empty: false }
        }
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
