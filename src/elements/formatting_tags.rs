//! Stores the start tags of formatting elements, so that a reopened element gets the same
//! attributes.

use crate::tokenizer::event::SourceSlice;

/// Reopened tags may total this many times the bytes of the page so far, plus [`FREE_BYTES`].
/// Beyond that they are reopened without attributes. Otherwise one long tag followed by many
/// paragraphs would take quadratic time.
const MAX_GROWTH_FACTOR: u64 = 16;
const FREE_BYTES: u64 = 64 << 10;
/// Stands in for a tag that was too large to store. Only its lack of attributes matters.
const PLACEHOLDER_TAG: &str = "<b>";

/// The source text of the open and the suspended formatting elements' start tags.
#[derive(Debug)]
pub(super) struct FormattingTags {
    /// The concatenated tags of the open formatting elements.
    open: String,
    /// The tag of each suspended element and its offset in the page, indexed by slot.
    suspended: Vec<(String, u64)>,
    suspended_bytes: usize,
    copied_bytes: u64,
    limit: usize,
}

/// The position of a stored tag in `FormattingTags::open`, and its offset in the page.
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

    #[cfg(feature = "page")]
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        crate::util::reuse::reuse_string(&mut self.open, old.open);
    }

    #[inline]
    pub(super) fn push(&mut self, tag: SourceSlice<'_>) -> TagHandle {
        let at = self.open.len();
        let fits = at + self.suspended_bytes + tag.raw.len() <= self.limit;
        self.open.push_str(if fits { tag.raw } else { PLACEHOLDER_TAG });
        TagHandle { at, start: tag.start }
    }

    /// Returns the tag for `handle`, which must be the last one pushed.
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

    /// Pushes the tag that was suspended in `slot`. `offset` is how much of the page has been read.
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
