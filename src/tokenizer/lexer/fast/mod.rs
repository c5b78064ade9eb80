//! The fast path: slides a mapped window along a piece of input, and has it walked.
//!
//! This is a shortcut, not a second tokenizer. It only takes what lies whole in the window and has
//! the usual shape. At anything else it stops, with nothing changed, and the plain path reads that
//! token.

mod rare_markup;
mod walk;

use fearless_simd::Level;

pub(crate) use self::walk::{Walk, Walker};
use super::{attributes::COST, tracker::Tracker};
use crate::tokenizer::{
    error::Halt,
    event::{Slice, TextKind},
    simd::{IndexCursor, StructuralIndex},
};

/// A shorter piece is not worth mapping.
pub(super) const SHORTEST_PIECE: usize = 16;
/// No token of the fast path can pass a size limit of this much, so it need not be checked there.
pub(super) const SMALLEST_LIMIT: usize = rare_markup::MOST_ATTRIBUTES * COST;

const _: () = assert!(crate::tokenizer::simd::WINDOW <= SMALLEST_LIMIT);

/// The part of a piece that is mapped. It lives on the stack, for one piece.
pub(super) struct Window<'a> {
    piece: Slice<'a>,
    level: Level,
    map: StructuralIndex,
    /// Where the window lies in the piece.
    start: usize,
    end: usize,
    /// The number of a mark that is not past where reading stands.
    mark: usize,
}

impl<'a> Window<'a> {
    #[inline]
    pub(super) fn new(piece: Slice<'a>, level: Level) -> Self {
        Self { piece, level, map: StructuralIndex::new(), start: 0, end: 0, mark: 0 }
    }

    /// Reads from `at`, in the data state, as far as the fast path can. Gives the place it came to.
    pub(super) fn read(
        &mut self,
        mut at: usize,
        tracker: &mut Tracker,
        sink: &mut dyn Walker,
    ) -> Result<usize, Halt> {
        let bytes = self.piece.raw.as_bytes();
        if at >= self.end {
            self.slide(at);
        } else if at > self.start && bytes[at] != b'<' && bytes[at - 1] != b'>' {
            // After a `<` that turned out to be text, the map is wrong until the next `<` or `>`.
            return Ok(at);
        }
        loop {
            self.mark = self.map.first_structural_from(at - self.start, self.mark);
            let reached = sink.walk(Walk {
                window: self.piece.slice(self.start..self.end),
                map: &self.map,
                cursor: IndexCursor { at: at - self.start, structural: self.mark },
                tracker,
            })?;
            (at, self.mark) = (self.start + reached.at, reached.structural);
            // The next token may only have been declined because the window cuts it. Sliding by at
            // least half a window means that no byte lies in more than two.
            let slides = tracker.context.content.kind == TextKind::Data
                && self.end < bytes.len()
                && self.end - at <= at - self.start
                && self.may_be_cut(at);
            if !slides {
                return Ok(at);
            }
            self.slide(at);
        }
    }

    /// Whether the token at `at` may reach past the window's end.
    fn may_be_cut(&self, at: usize) -> bool {
        self.end - at < walk::LOOK_AHEAD
            || self.start + self.map.structural_pair(self.mark)[1] == self.end
    }

    fn slide(&mut self, start: usize) {
        let length = self.map.build(self.level, &self.piece.raw[start..]);
        (self.start, self.end, self.mark) = (start, start + length, 0);
    }
}
