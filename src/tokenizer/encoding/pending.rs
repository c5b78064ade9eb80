//! Buffers a page's input while its encoding is undecided.

use super::{
    EncodingRef, Label, guess, prescan,
    sink::{ReadProgress, TextSink},
    sources::EncodingChoice,
};

/// The number of bytes given to the look-ahead lexer at a time. The search stops at the META tag,
/// which is usually near.
const LOOKAHEAD_CHUNK: usize = 2048;

/// The input and the declarations that are kept until the encoding is decided.
#[derive(Debug, Default)]
pub(super) struct PendingInput {
    /// The start of the page, as far as it has been forwarded. It is kept for the prescan.
    prescan_bytes: Vec<u8>,
    /// The last few forwarded bytes, as context for a guess, followed by the held bytes.
    window: Vec<u8>,
    /// The number of context bytes at the start of `window`.
    context_length: usize,
    /// With repair, the declared encoding to check.
    pub(super) declared: Option<EncodingChoice>,
    /// The encoding of the first META tag that disagrees with `declared`.
    pub(super) conflicting: Option<EncodingRef>,
}

impl PendingInput {
    /// `has_context` is false for a page that is held from its first byte.
    pub(super) fn new(declared: Option<EncodingChoice>, has_context: bool) -> Self {
        let context_length = if has_context { guess::CONTEXT_LENGTH } else { 0 };
        Self { window: vec![b' '; context_length], context_length, declared, ..Self::default() }
    }

    /// Records `ascii` bytes that were forwarded without being held.
    pub(super) fn record_ascii(&mut self, ascii: &[u8]) {
        self.prescan_bytes.extend_from_slice(
            &ascii[..ascii.len().min(prescan::PRESCAN_LENGTH - self.prescan_bytes.len())],
        );
        self.window.extend_from_slice(&ascii[ascii.len().saturating_sub(self.context_length)..]);
        self.window.drain(..self.window.len() - self.context_length);
    }

    pub(super) fn hold(&mut self, bytes: &[u8], remaining: usize) {
        // Reserve generously. With large chunks the window soon fills, and doubling would copy it
        // several times.
        if self.window.capacity() < self.window.len() + bytes.len() {
            self.window.reserve_exact(remaining.min(8 * (self.window.len() + bytes.len())));
        }
        self.window.extend_from_slice(bytes);
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window[self.context_length..]
    }

    /// Returns the held bytes, preceded by their context.
    pub(super) fn window(&self) -> &[u8] {
        &self.window
    }

    /// Returns the page's first bytes, up to the length of the prescan.
    pub(super) fn prescan_input(&self) -> Vec<u8> {
        let held = self.held();
        [
            &self.prescan_bytes,
            &held[..held.len().min(prescan::PRESCAN_LENGTH - self.prescan_bytes.len())],
        ]
        .concat()
    }
}

/// Advances `bytes`, whose encoding is unknown, past the next usable META tag, and returns its
/// label.
///
/// Markup is ASCII, so each non-ASCII byte is replaced by DEL, which has no meaning in markup
/// either.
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
