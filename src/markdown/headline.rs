//! Writes the headline that starts the main content.

use super::{
    deferred::DeferredEvent,
    event::{BlockKind, InlineKind, MarkdownEvent, Styles},
};

/// The headline of a page, as plain text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Headline<'a> {
    pub(super) text: &'a str,
    /// Whether it is written only if a text block shows it. The caller's selectors may have left it
    /// out on purpose.
    pub(super) must_be_shown: bool,
}

/// Calls `write` with the events of a first-level heading for `headline`.
///
/// `shown` has the events of the block that shows the headline in the page. They are used if they
/// have a power, a formula or code, whose meaning the plain `headline` has lost. They are also used
/// if they lack some of the block's `length` in bytes, which is then an edit link.
pub(super) fn write<'a>(
    headline: &'a str,
    shown: impl Iterator<Item = (DeferredEvent, &'a str)>,
    length: usize,
    mut write: impl FnMut((DeferredEvent, &str)),
) {
    let inline = Vec::from_iter(shown.filter_map(|(event, it)| Some((inline_part(event)?, it))));
    write((MarkdownEvent::Open(BlockKind::Heading(1)).into(), ""));
    let written_length = |&(event, _): &(_, _)| match event {
        DeferredEvent::OutlineText { start, end } => (end - start) as usize,
        _ => 0,
    };
    let is_shortened = (1..length).contains(&inline.iter().map(written_length).sum());
    if is_shortened || inline.iter().any(|&(event, _)| changes_meaning(event)) {
        inline.into_iter().for_each(&mut write);
        write((MarkdownEvent::Styles(Styles::NONE).into(), ""));
    } else {
        write((MarkdownEvent::Text.into(), headline));
    }
    write((MarkdownEvent::Close { keep_empty: false }.into(), ""));
}

/// Returns what a headline keeps of `event`. It has no blocks, links, images or emphasis.
fn inline_part(event: DeferredEvent) -> Option<DeferredEvent> {
    use MarkdownEvent::{CloseInline, Formula, OpenInline, Text};
    match event {
        DeferredEvent::Complete(MarkdownEvent::Styles(styles)) => {
            Some(MarkdownEvent::Styles(styles.intersection(Styles::CODE)).into())
        }
        DeferredEvent::OutlineText { .. }
        | DeferredEvent::Complete(Text | Formula { .. } | OpenInline(_) | CloseInline) => {
            Some(event)
        }
        _ => None,
    }
}

fn changes_meaning(event: DeferredEvent) -> bool {
    use InlineKind::{Subscript, Superscript};
    match event {
        DeferredEvent::Complete(MarkdownEvent::Styles(styles)) => styles.has(Styles::CODE),
        DeferredEvent::Complete(inner) => matches!(
            inner,
            MarkdownEvent::Formula { .. } | MarkdownEvent::OpenInline(Superscript | Subscript)
        ),
        _ => false,
    }
}
