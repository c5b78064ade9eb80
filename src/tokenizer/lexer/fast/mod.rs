//! The fast path: slides a mapped window along a piece of input, and has it walked.
//!
//! This is a shortcut, not a second tokenizer. It only takes what lies whole in the window and has
//! the usual shape. At anything else it stops, with nothing changed, and the plain path reads that
//! token.

mod rare_markup;
mod walk;

use fearless_simd::Level;

pub(crate) use self::walk::{FastPathSink, Walk};
use super::{attributes::BYTES_PER_ATTRIBUTE, tracker::TagProcessor};
use crate::tokenizer::{
    error::Halt,
    event::{SourceSlice, TextKind},
    simd::{IndexCursor, StructuralIndex},
};

/// A shorter piece is not worth mapping.
pub(super) const MIN_PIECE_LENGTH: usize = 16;
/// No token of the fast path can pass a size limit of this much, so it need not be checked there.
pub(super) const MIN_SIZE_LIMIT: usize = rare_markup::MAX_ATTRIBUTES * BYTES_PER_ATTRIBUTE;

const _: () = assert!(crate::tokenizer::simd::WINDOW <= MIN_SIZE_LIMIT);

/// The part of a piece that is mapped. It lives on the stack, for one piece.
pub(super) struct IndexedWindow<'a> {
    piece: SourceSlice<'a>,
    level: Level,
    index: StructuralIndex,
    /// Where the window lies in the piece.
    start: usize,
    end: usize,
    /// The number of a mark that is not past where reading stands.
    structural: usize,
}

impl<'a> IndexedWindow<'a> {
    #[inline]
    pub(super) fn new(piece: SourceSlice<'a>, level: Level) -> Self {
        Self { piece, level, index: StructuralIndex::new(), start: 0, end: 0, structural: 0 }
    }

    /// Reads from `at`, in the data state, as far as the fast path can. Gives the place it came to.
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
            // After a `<` that turned out to be text, the map is wrong until the next `<` or `>`.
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
            // The next token may only have been declined because the window cuts it. Sliding by at
            // least half a window means that no byte lies in more than two.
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

    /// Whether the token at `at` may reach past the window's end.
    fn may_cross_end(&self, at: usize) -> bool {
        self.end - at < walk::REFERENCE_LOOKAHEAD
            || self.start + self.index.structural_pair(self.structural)[1] == self.end
    }

    fn slide(&mut self, start: usize) {
        let length = self.index.build(self.level, &self.piece.raw[start..]);
        (self.start, self.end, self.structural) = (start, start + length, 0);
    }
}
