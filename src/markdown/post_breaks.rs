//! Finds where to write the thematic break between two posts of a forum.

use std::ops::Range;

use super::{
    deferred::{DeferredEvent, DeferredEvents},
    event::{BlockKind, MarkdownEvent},
};

/// Returns, for each of the sorted `ranges` of events, the index of the event before which a break
/// goes. A range starts after the text of one post, and has the first text of the next.
///
/// The break goes where the fewest blocks are open, so that it is not inside the quote that ends one
/// post or the list that starts the next.
pub(super) fn positions(
    events: &DeferredEvents,
    ranges: impl Iterator<Item = Range<usize>>,
) -> Vec<usize> {
    let (mut events, mut open) = (events.buffer.events().enumerate(), Vec::new());
    let position = |range: Range<usize>| {
        let mut best = None;
        for (index, event) in events.by_ref() {
            let has_blocks = matches!(
                open.last(),
                None | Some(BlockKind::Quote | BlockKind::Item(_) | BlockKind::Cell(_))
            );
            if index >= range.start
                && has_blocks
                && best.is_none_or(|it: (_, _)| open.len() <= it.0)
            {
                best = Some((open.len(), index));
            }
            let is_text = matches!(event, DeferredEvent::OutlineText { .. });
            match event {
                DeferredEvent::Complete(MarkdownEvent::Open(block)) => open.push(block),
                DeferredEvent::Complete(MarkdownEvent::Close { .. }) => _ = open.pop(),
                _ => {}
            }
            if index + 1 >= range.end || is_text && index >= range.start {
                break;
            }
        }
        Some(best?.1)
    };
    ranges.filter_map(position).collect()
}
