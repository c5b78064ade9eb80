//! The fast path: indexes a piece of input one window at a time, and walks each window.
//!
//! This is a shortcut, not a second tokenizer. It handles only regular tokens that lie entirely
//! inside the window. At any other token it stops without changing any state, and the general path
//! reads that token.

mod rare_markup;
mod walk;

use fearless_simd::Level;

pub(crate) use self::walk::{FastPathSink, Walk};
use super::{attributes::BYTES_PER_ATTRIBUTE, tag_processor::TagProcessor};
use crate::tokenizer::{
    error::Halt,
    event::{SourceSlice, TextKind},
    simd::{IndexCursor, StructuralIndex},
};

/// A shorter piece is not worth indexing.
pub(super) const MIN_PIECE_LENGTH: usize = 16;
/// The fast path is used only if the size limit is at least this large. None of its tokens can then
/// exceed the limit, so it does not check sizes.
pub(super) const MIN_SIZE_LIMIT: usize = rare_markup::MAX_ATTRIBUTES * BYTES_PER_ATTRIBUTE;

const _: () = assert!(crate::tokenizer::simd::WINDOW <= MIN_SIZE_LIMIT);

/// The indexed part of a piece of input. It lives on the stack while that piece is read.
pub(super) struct IndexedWindow<'a> {
    piece: SourceSlice<'a>,
    level: Level,
    index: StructuralIndex,
    /// The window's range in the piece.
    start: usize,
    end: usize,
    /// The index of a structural byte from which to search for the current position. No structural
    /// byte that is still unread comes before it.
    structural: usize,
}

impl<'a> IndexedWindow<'a> {
    #[inline]
    pub(super) fn new(piece: SourceSlice<'a>, level: Level) -> Self {
        Self { piece, level, index: StructuralIndex::new(), start: 0, end: 0, structural: 0 }
    }

    /// Reads from `at`, in the data state, for as long as the fast path can. Returns the position
    /// reached.
    pub(super) fn read(
        &mut self,
        mut at: usize,
        processor: &mut TagProcessor,
        sink: &mut dyn FastPathSink,
    ) -> Result<usize, Halt> {
        let bytes = self.piece.raw.as_bytes();
        if at >= self.end {
            self.slide(at);
        } else if at > self.start && bytes[at] != b'<' && bytes[at - 1] != b'>' {
            // After a `<` that turned out to be text, the index is wrong until the next `<` or `>`.
            return Ok(at);
        }
        loop {
            self.structural = self.index.first_structural_from(at - self.start, self.structural);
            let reached = sink.walk(Walk {
                window: self.piece.slice(self.start..self.end),
                index: &self.index,
                cursor: IndexCursor { at: at - self.start, structural: self.structural },
                processor,
            })?;
            (at, self.structural) = (self.start + reached.at, reached.structural);
            // The walk may have stopped only because the next token crosses the end of the window.
            // The window always slides by at least half its length, so no byte is indexed more than
            // twice.
            let slides = processor.context.text_state.kind == TextKind::Data
                && self.end < bytes.len()
                && self.end - at <= at - self.start
                && self.may_cross_end(at);
            if !slides {
                return Ok(at);
            }
            self.slide(at);
        }
    }

    /// Whether the token at `at` may extend past the end of the window.
    fn may_cross_end(&self, at: usize) -> bool {
        self.end - at < walk::REFERENCE_LOOKAHEAD
            || self.start + self.index.structural_pair(self.structural)[1] == self.end
    }

    fn slide(&mut self, start: usize) {
        let length = self.index.build(self.level, &self.piece.raw[start..]);
        (self.start, self.end, self.structural) = (start, start + length, 0);
    }
}
