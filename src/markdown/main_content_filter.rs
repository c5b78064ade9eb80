//! Lines up a page's deferred Markdown events with its text blocks, and writes those of the main
//! content.

use std::ops::Range;

use super::{
    deferred::{DeferredEvent, DeferredEvents},
    event::MarkdownEvent,
    headline::{self, Headline},
    kept_blocks::KeptBlocks,
    output::MarkdownOutput,
    post_breaks,
};
use crate::{
    links::UrlTable,
    main_content::{MainContent, Outline},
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

    /// Writes the main `content` of the page that has these `events`, after its `headline`.
    pub(super) fn write(
        &self,
        events: &DeferredEvents,
        mut content: MainContent<'_>,
        headline: Option<Headline<'_>>,
        urls: &mut UrlTable,
        output: &mut MarkdownOutput,
    ) {
        let outline = content.outline;
        // If the outline was truncated, the events of its last block are incomplete.
        let complete = content.kept.len().saturating_sub(outline.is_truncated.into());
        let replayed = self.first_unbuffered.unwrap_or(usize::MAX).min(complete);
        let mut write = |event: (_, &str)| output.write_deferred(event, urls, &outline.text);
        let span = content.span();
        if let Some(Headline { text, must_be_shown }) = headline
            && (!must_be_shown || content.shows_headline(text))
        {
            let shown = content.remove_headline(text).filter(|&block| block < replayed);
            let (range, length) =
                shown.map_or((0..0, 0), |it| (self.events_of(it), outline.block_text(it).len()));
            let own = events.buffer.iter_from(range.start).take(range.len());
            headline::write(text, own, length, &mut write);
        }
        let boundaries = content.post_boundaries();
        let ranges =
            boundaries.iter().map(|&it| self.events_of(it - 1).end..self.events_of(it).end);
        let breaks = post_breaks::positions(events, ranges);
        let kept = KeptBlocks { blocks: content.kept, span, boundaries, breaks };
        // A formula after the last kept block is kept too, even if no text block follows it.
        let is_whole = self.first_unbuffered.is_none() && !outline.is_truncated;
        let end = (kept.span.end + 1).min(if is_whole { usize::MAX } else { replayed });
        self.replay(events, end, &kept, outline, write);
        output.close_all();
        if replayed < complete {
            output.set_simplified();
        }
        for block in (replayed..kept.blocks.len()).filter(|&block| kept.blocks[block]) {
            output.write(MarkdownEvent::Text, outline.block_text(block));
            output.write(MarkdownEvent::BlockBoundary, "");
        }
    }

    /// Returns the events of the segment that has the text block at `index`.
    fn events_of(&self, index: usize) -> Range<usize> {
        let next = self.segments.partition_point(|segment| segment.block_index <= index);
        self.segments[next - 1].start..self.segments.get(next).map_or(usize::MAX, |it| it.start)
    }

    /// Returns the first event after the segment of the text block before the one at `index`.
    fn start_of_gap_before(&self, index: usize) -> usize {
        let first = self.segments.partition_point(|segment| segment.block_index < index);
        self.segments.get(first).map_or(0, |segment| segment.start)
    }

    /// Calls `write` with the events before the text block `end`, without the content that is not
    /// `kept`.
    fn replay(
        &self,
        events: &DeferredEvents,
        end: usize,
        kept: &KeptBlocks,
        outline: &Outline,
        mut write: impl FnMut((DeferredEvent, &str)),
    ) {
        // The menus before the main content would write nothing.
        let start = events.last_top_level(self.start_of_gap_before(kept.span.start));
        let (mut events, mut is_in_link) = ((start..).zip(events.buffer.iter_from(start)), false);
        let mut breaks = kept.breaks.iter().peekable();
        // A link starts just before its first kept content, so that no other URL is resolved.
        let mut unwritten_link = None;
        let first = self.segments.partition_point(|segment| segment.start <= start) - 1;
        for (index, segment) in self.segments.iter().enumerate().skip(first) {
            if segment.block_index >= end {
                break;
            }
            let last = Segment { start: usize::MAX, block_index: kept.blocks.len() };
            let next = self.segments.get(index + 1).unwrap_or(&last);
            let (block, count) =
                (segment.block_index, next.start.saturating_sub(segment.start.max(start)));
            for (position, (mut event, string)) in events.by_ref().take(count) {
                if breaks.next_if_eq(&&position).is_some() {
                    write((MarkdownEvent::ThematicBreak.into(), ""));
                }
                let is_kept = if next.block_index > block {
                    kept.blocks[block]
                } else {
                    kept.has_textless(event, block, is_in_link)
                };
                if let (DeferredEvent::OutlineText { start, end }, true) = (&mut event, is_kept) {
                    *end = outline.end_without_buttons(block).clamp(*start, *end);
                }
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
                    DeferredEvent::Complete(MarkdownEvent::EndLink { keep_empty })
                        if unwritten_link.is_some() && !(keep_empty && is_kept) => {}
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
