//! Makes sure that a rewritten page says early on what it is encoded in.

use std::{borrow::Cow, ops::Range};

use crate::tokenizer::{
    encoding::{meta, prescan},
    event::{Attribute, StartTag},
};

/// The most room that is kept between chunks.
const MAX_IDLE_CAPACITY: usize = 128 << 10;

/// The part of a META's `attribute` that must change for it to declare `name`, and to what.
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
            // Where references hide the label's place, the whole value goes.
            Some(if value == raw {
                (label, name.into())
            } else {
                (0..raw.len(), format!("text/html;charset={name}").into())
            })
        }
        _ => None,
    }
}

/// Output on its way out, into which a META is put unless the page has its own in time.
///
/// In time means within the bytes that browsers prescan. So no more than those are held back.
#[derive(Debug)]
pub(super) struct OutputBuffer {
    state: MetaState,
    /// Bytes written and not yet taken.
    pub(super) bytes: Vec<u8>,
    flushed: usize,
}

#[derive(Debug)]
enum MetaState {
    /// The head has not begun, and a META would come too early.
    Prologue,
    /// `meta` is to be put in at `at`, from where output is held back.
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

    /// Ends the prologue: this is the place for the encoded `meta`.
    pub(super) fn begin_head(&mut self, meta: Vec<u8>) {
        self.state = MetaState::Pending { meta, at: self.bytes.len() };
    }

    /// Notes that a declaration of the page's own has just been written, starting at `start`.
    pub(super) fn found_declaration(&mut self, start: usize) {
        let (&MetaState::Pending { at, .. }, false) = (&self.state, self.is_past_prescan()) else {
            return;
        };
        // ISO-2022-JP after an ESC may look like markup and hide it. And a reader that prescans
        // may first meet one that is only text here, as in `noscript`, and was not corrected.
        let before = self.bytes[at..start].to_ascii_lowercase();
        let may_be_missed =
            before.contains(&0x1B) || memchr::memmem::find(&before, b"charset").is_some();
        if !may_be_missed {
            self.state = MetaState::Done;
        }
    }

    fn is_past_prescan(&self) -> bool {
        self.flushed.saturating_add(self.bytes.len()) > prescan::PRESCAN_LENGTH
    }

    /// Moves to `out` what need not wait; all of it, if this is the `last` time.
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
