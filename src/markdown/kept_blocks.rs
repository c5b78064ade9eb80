//! Decides which content without text is part of the main content.

use std::ops::Range;

use super::{deferred::DeferredEvent, event::MarkdownEvent};

/// Which text blocks are kept. Content without text, such as an image, is kept or dropped according
/// to the blocks around it.
pub(super) struct KeptBlocks {
    pub(super) blocks: Vec<bool>,
    /// The blocks from the first kept one to the last, including a headline that was moved.
    pub(super) span: Range<usize>,
    /// The first block of each post that a thematic break comes before.
    pub(super) boundaries: Vec<usize>,
    /// The index of the event before which each of those breaks goes.
    pub(super) breaks: Vec<usize>,
}

impl KeptBlocks {
    /// Whether an `event` is kept that is in no text block, and comes before the block `next`.
    pub(super) fn has_textless(&self, event: DeferredEvent, next: usize, is_in_link: bool) -> bool {
        let is_kept = |index: usize| self.blocks.get(index) == Some(&true);
        let (is_after_kept, is_before_kept) = (is_kept(next.wrapping_sub(1)), is_kept(next));
        let is_inside = self.span.start < next && next < self.span.end;
        match event {
            DeferredEvent::Complete(MarkdownEvent::Formula { .. }) if !is_in_link => {
                is_after_kept || is_before_kept
            }
            // An image is kept even if its caption or a byline is dropped.
            DeferredEvent::Image(_) if !is_in_link => {
                is_inside && (is_after_kept || is_before_kept)
            }
            DeferredEvent::Complete(MarkdownEvent::ThematicBreak)
                if self.boundaries.binary_search(&next).is_ok() =>
            {
                false
            }
            _ => is_after_kept && is_before_kept,
        }
    }
}
