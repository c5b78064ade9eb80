//! Ensures that a transcoded page declares its encoding early enough for browsers.

use std::{borrow::Cow, ops::Range};

use crate::{
    html::syntax::ESC,
    tokenizer::{
        encoding::{meta, prescan},
        event::{Attribute, StartTag},
    },
};

/// The maximum buffer capacity that is kept between chunks.
const MAX_IDLE_CAPACITY: usize = 128 << 10;

/// Returns the edit that makes a META tag's `attribute` declare `name`: a range of the raw value,
/// and its replacement.
pub(super) fn correction(
    tag: &StartTag<'_>,
    attribute: &Attribute<'_>,
    name: &'static str,
) -> Option<(Range<usize>, Cow<'static, str>)> {
    let (raw, value) = (attribute.raw_value(), attribute.value());
    match attribute.name() {
        "charset" if !raw.is_empty() => Some((0..raw.len(), name.into())),
        "content" if meta::pragma(tag).is_some() => {
            let label = meta::label_in_content(value.as_bytes())?;
            // If the value contains references, the label's range in the raw value is unknown, so
            // the whole value is replaced.
            Some(if value == raw {
                (label, name.into())
            } else {
                (0..raw.len(), format!("text/html;charset={name}").into())
            })
        }
        _ => None,
    }
}

/// Buffers the output, and inserts a META tag unless the page has its own early enough.
///
/// Early enough means within the bytes that browsers prescan, so no more than that is held back.
#[derive(Debug)]
pub(super) struct OutputBuffer {
    state: MetaState,
    /// The bytes that have been written and not yet flushed.
    pub(super) bytes: Vec<u8>,
    flushed: usize,
}

/// The progress of inserting the META tag.
#[derive(Debug)]
enum MetaState {
    /// The head has not begun, so it is too early for a META tag.
    Prologue,
    /// `meta` will be inserted at `at` unless the page declares its encoding in time. Output is
    /// held back until then.
    Pending {
        meta: Vec<u8>,
        at: usize,
    },
    Done,
}

impl OutputBuffer {
    pub(super) fn new(needs_meta: bool) -> Self {
        Self {
            state: if needs_meta { MetaState::Prologue } else { MetaState::Done },
            bytes: Vec::new(),
            flushed: 0,
        }
    }

    pub(super) fn is_in_prologue(&self) -> bool {
        matches!(self.state, MetaState::Prologue)
    }

    /// Ends the prologue. The current position is where the encoded `meta` would be inserted.
    pub(super) fn begin_head(&mut self, meta: Vec<u8>) {
        self.state = MetaState::Pending { meta, at: self.bytes.len() };
    }

    /// Records that the page's own declaration has just been written, starting at `start`.
    pub(super) fn found_declaration(&mut self, start: usize) {
        let (&MetaState::Pending { at, .. }, false) = (&self.state, self.is_past_prescan()) else {
            return;
        };
        // Insert a META tag anyway if a prescan might miss this one. ISO-2022-JP text after an ESC
        // can look like markup that hides it. Or the prescan may first find a declaration that was
        // not corrected because the tokenizer saw it as text, as in `noscript`.
        let before = self.bytes[at..start].to_ascii_lowercase();
        let may_be_missed =
            before.contains(&ESC) || memchr::memmem::find(&before, b"charset").is_some();
        if !may_be_missed {
            self.state = MetaState::Done;
        }
    }

    fn is_past_prescan(&self) -> bool {
        self.flushed.saturating_add(self.bytes.len()) > prescan::PRESCAN_LENGTH
    }

    /// Moves the buffered bytes to `out`, unless they must still be held back. With `last`, nothing
    /// is held back.
    pub(super) fn flush(&mut self, last: bool, out: &mut Vec<u8>) {
        if let MetaState::Pending { meta, at } = &self.state {
            if !last && !self.is_past_prescan() {
                return;
            }
            self.bytes.splice(*at..*at, meta.iter().copied());
            self.state = MetaState::Done;
        }
        self.flushed = self.flushed.saturating_add(self.bytes.len());
        out.append(&mut self.bytes);
        self.bytes.shrink_to(MAX_IDLE_CAPACITY);
    }
}
