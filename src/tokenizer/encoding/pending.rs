//! What is kept of a page while its encoding is undecided.

use super::{
    Codec, Label, guess, prescan,
    sink::{Progress, TextSink},
    sources::Choice,
};

/// How much the look-ahead is given at a time. It stops at the META, which is usually near.
const LOOK_AHEAD: usize = 2048;

#[derive(Debug, Default)]
pub(super) struct Waiting {
    /// The bytes to prescan, as far as they have been read.
    first: Vec<u8>,
    /// The last bytes that were read, which help a guess, and after them those that are held.
    window: Vec<u8>,
    /// How many of those have been read.
    context: usize,
    /// With repair, the label that is to be checked, and the first META that says otherwise.
    pub(super) claim: Option<Choice>,
    pub(super) rival: Option<Codec>,
}

impl Waiting {
    /// A page that is held from its first byte has no context.
    pub(super) fn new(claim: Option<Choice>, has_context: bool) -> Self {
        let context = if has_context { guess::CONTEXT } else { 0 };
        Self { window: vec![b' '; context], context, claim, ..Self::default() }
    }

    /// Notes `ascii` that has been read.
    pub(super) fn pass(&mut self, ascii: &[u8]) {
        self.first.extend_from_slice(&ascii[..ascii.len().min(prescan::LENGTH - self.first.len())]);
        self.window.extend_from_slice(&ascii[ascii.len().saturating_sub(self.context)..]);
        self.window.drain(..self.window.len() - self.context);
    }

    pub(super) fn hold(&mut self, bytes: &[u8], room: usize) {
        // Where chunks are large the window soon fills, and growing by steps would copy it again.
        if self.window.capacity() < self.window.len() + bytes.len() {
            self.window.reserve_exact(room.min(8 * (self.window.len() + bytes.len())));
        }
        self.window.extend_from_slice(bytes);
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window[self.context..]
    }

    /// What is held, with its context.
    pub(super) fn window(&self) -> &[u8] {
        &self.window
    }

    /// The page's first bytes, as many as are prescanned.
    pub(super) fn first(&self) -> Vec<u8> {
        let held = self.held();
        [&self.first, &held[..held.len().min(prescan::LENGTH - self.first.len())]].concat()
    }
}

/// Takes `bytes` of an unknown encoding up to the end of the next usable META, and gives its label.
///
/// Markup is ASCII, so every other byte can read as DEL, which like them has no part in it.
pub(super) fn next_meta(bytes: &mut &[u8], sink: &mut dyn TextSink) -> Option<Label> {
    let mut buffer = [0; LOOK_AHEAD];
    while !bytes.is_empty() {
        let ascii = &mut buffer[..bytes.len().min(LOOK_AHEAD)];
        ascii.iter_mut().zip(*bytes).for_each(|(to, &from)| *to = from.min(0x7F));
        match sink.look_ahead(super::utf8::known_valid(ascii)) {
            Progress::All => *bytes = &bytes[ascii.len()..],
            Progress::ToMeta { label, unread } => {
                *bytes = &bytes[ascii.len() - unread..];
                return Some(label);
            }
        }
    }
    None
}
