//! Keeps the tags of formatting elements, in case they are opened again.

use crate::tokenizer::event::SourceSlice;

/// Copies may take this many times the bytes of the page so far, and [`GRACE`] more. Past that they
/// have no attributes, or else one long tag and many paragraphs would take quadratic time.
const MAX_GROWTH_FACTOR: u64 = 16;
const FREE_BYTES: u64 = 64 << 10;
/// What stands for a tag that was not kept.
const PLACEHOLDER_TAG: &str = "<b>";

#[derive(Debug)]
pub(super) struct FormattingTags {
    /// The tags of the open formatting elements, one after another.
    open: String,
    /// By ticket, each tag of one that was closed early, and where it starts in the page.
    suspended: Vec<(String, u64)>,
    suspended_bytes: usize,
    copied_bytes: u64,
    limit: usize,
}

/// Where the tag of an open element is kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct TagHandle {
    at: usize,
    start: u64,
}

impl FormattingTags {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            open: String::new(),
            suspended: Vec::new(),
            suspended_bytes: 0,
            copied_bytes: 0,
            limit: limit.max(FREE_BYTES as usize),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tag: SourceSlice<'_>) -> TagHandle {
        let at = self.open.len();
        let fits = at + self.suspended_bytes + tag.raw.len() <= self.limit;
        self.open.push_str(if fits { tag.raw } else { PLACEHOLDER_TAG });
        TagHandle { at, start: tag.start }
    }

    /// The tag that was pushed last.
    pub(super) fn last(&self, handle: TagHandle) -> SourceSlice<'_> {
        SourceSlice { raw: &self.open[handle.at..], start: handle.start }
    }

    #[inline]
    pub(super) fn pop(&mut self, handle: TagHandle) {
        self.open.truncate(handle.at);
    }

    pub(super) fn suspend(&mut self, handle: TagHandle, slot: u8) {
        let slot = usize::from(slot);
        if self.suspended.len() <= slot {
            self.suspended.resize_with(slot + 1, Default::default);
        }
        let tag = self.open[handle.at..].to_owned();
        self.suspended_bytes += tag.len();
        let (replaced, _) = std::mem::replace(&mut self.suspended[slot], (tag, handle.start));
        self.suspended_bytes -= replaced.len();
    }

    /// Pushes the tag that was suspended with `ticket`, at `offset` in the page.
    pub(super) fn reopen(&mut self, slot: u8, offset: u64) -> TagHandle {
        let (tag, start) =
            self.suspended.get_mut(usize::from(slot)).map(std::mem::take).unwrap_or_default();
        debug_assert!(!tag.is_empty());
        self.suspended_bytes -= tag.len();
        let fits = self.copied_bytes + tag.len() as u64 <= MAX_GROWTH_FACTOR * offset + FREE_BYTES;
        let raw = if fits && !tag.is_empty() { &tag } else { PLACEHOLDER_TAG };
        self.copied_bytes += (raw.len() - PLACEHOLDER_TAG.len()) as u64;
        self.push(SourceSlice { raw, start })
    }
}
