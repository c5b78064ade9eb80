//! What is kept of a page while its encoding is undecided.

use super::{
    EncodingRef, Label, guess, prescan,
    sink::{ReadProgress, TextSink},
    sources::EncodingChoice,
};

/// How much the look-ahead is given at a time. It stops at the META, which is usually near.
const LOOKAHEAD_CHUNK: usize = 2048;

#[derive(Debug, Default)]
pub(super) struct PendingInput {
    /// The bytes to prescan, as far as they have been read.
    prescan_bytes: Vec<u8>,
    /// The last bytes that were read, which help a guess, and after them those that are held.
    window: Vec<u8>,
    /// How many of those have been read.
    context_length: usize,
    /// With repair, the label that is to be checked, and the first META that says otherwise.
    pub(super) declared: Option<EncodingChoice>,
    pub(super) conflicting: Option<EncodingRef>,
}

impl PendingInput {
    /// A page that is held from its first byte has no context.
    pub(super) fn new(declared: Option<EncodingChoice>, has_context: bool) -> Self {
        let context_length = if has_context { guess::CONTEXT_LENGTH } else { 0 };
        Self { window: vec![b' '; context_length], context_length, declared, ..Self::default() }
    }

    /// Notes `ascii` that has been read.
    pub(super) fn record_ascii(&mut self, ascii: &[u8]) {
        self.prescan_bytes.extend_from_slice(
            &ascii[..ascii.len().min(prescan::PRESCAN_LENGTH - self.prescan_bytes.len())],
        );
        self.window.extend_from_slice(&ascii[ascii.len().saturating_sub(self.context_length)..]);
        self.window.drain(..self.window.len() - self.context_length);
    }

    pub(super) fn hold(&mut self, bytes: &[u8], remaining: usize) {
        // Where chunks are large the window soon fills, and growing by steps would copy it again.
        if self.window.capacity() < self.window.len() + bytes.len() {
            self.window.reserve_exact(remaining.min(8 * (self.window.len() + bytes.len())));
        }
        self.window.extend_from_slice(bytes);
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window[self.context_length..]
    }

    /// What is held, with its context.
    pub(super) fn window(&self) -> &[u8] {
        &self.window
    }

    /// The page's first bytes, as many as are prescanned.
    pub(super) fn prescan_input(&self) -> Vec<u8> {
        let held = self.held();
        [
            &self.prescan_bytes,
            &held[..held.len().min(prescan::PRESCAN_LENGTH - self.prescan_bytes.len())],
        ]
        .concat()
    }
}

/// Takes `bytes` of an unknown encoding up to the end of the next usable META, and gives its label.
///
/// Markup is ASCII, so every other byte can read as DEL, which like them has no part in it.
pub(super) fn next_meta(bytes: &mut &[u8], sink: &mut dyn TextSink) -> Option<Label> {
    let mut buffer = [0; LOOKAHEAD_CHUNK];
    while !bytes.is_empty() {
        let ascii = &mut buffer[..bytes.len().min(LOOKAHEAD_CHUNK)];
        ascii.iter_mut().zip(*bytes).for_each(|(to, &from)| *to = from.min(0x7F));
        match sink.look_ahead(super::utf8::as_valid_str(ascii)) {
            ReadProgress::All => *bytes = &bytes[ascii.len()..],
            ReadProgress::ToMeta { label, unread } => {
                *bytes = &bytes[ascii.len() - unread..];
                return Some(label);
            }
        }
    }
    None
}
