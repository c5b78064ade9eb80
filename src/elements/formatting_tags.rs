//! Keeps the tags of formatting elements, in case they are opened again.

use crate::tokenizer::event::SourceSlice;

/// Copies may take this many times the bytes of the page so far, and [`GRACE`] more. Past that they
/// have no attributes, or else one long tag and many paragraphs would take quadratic time.
const GROWTH: u64 = 16;
const GRACE: u64 = 64 << 10;
/// What stands for a tag that was not kept.
const BARE: &str = "<b>";

#[derive(Debug)]
pub(super) struct Copies {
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
pub(super) struct Kept {
    at: usize,
    start: u64,
}

impl Copies {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            open: String::new(),
            suspended: Vec::new(),
            suspended_bytes: 0,
            copied_bytes: 0,
            limit: limit.max(GRACE as usize),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tag: SourceSlice<'_>) -> Kept {
        let at = self.open.len();
        let fits = at + self.suspended_bytes + tag.raw.len() <= self.limit;
        self.open.push_str(if fits { tag.raw } else { BARE });
        Kept { at, start: tag.start }
    }

    /// The tag that was pushed last.
    pub(super) fn last(&self, kept: Kept) -> SourceSlice<'_> {
        SourceSlice { raw: &self.open[kept.at..], start: kept.start }
    }

    #[inline]
    pub(super) fn pop(&mut self, kept: Kept) {
        self.open.truncate(kept.at);
    }

    pub(super) fn suspend(&mut self, kept: Kept, ticket: u8) {
        let ticket = usize::from(ticket);
        if self.suspended.len() <= ticket {
            self.suspended.resize_with(ticket + 1, Default::default);
        }
        let tag = self.open[kept.at..].to_owned();
        self.suspended_bytes += tag.len();
        let (forgotten, _) = std::mem::replace(&mut self.suspended[ticket], (tag, kept.start));
        self.suspended_bytes -= forgotten.len();
    }

    /// Pushes the tag that was suspended with `ticket`, at `offset` in the page.
    pub(super) fn reopen(&mut self, ticket: u8, offset: u64) -> Kept {
        let (tag, start) =
            self.suspended.get_mut(usize::from(ticket)).map(std::mem::take).unwrap_or_default();
        debug_assert!(!tag.is_empty());
        self.suspended_bytes -= tag.len();
        let fits = self.copied_bytes + tag.len() as u64 <= GROWTH * offset + GRACE;
        let raw = if fits && !tag.is_empty() { &tag } else { BARE };
        self.copied_bytes += (raw.len() - BARE.len()) as u64;
        self.push(SourceSlice { raw, start })
    }
}
