//! Slides the indexed window along a piece of input.

use fearless_simd::Level;

use super::{attributes::FEW, cursor::Cursor, fast::Walk, sink::Sink, tracker::Tracker};
use crate::{
    error::Halt,
    event::{Pair, Slice, TextKind},
    scan::{Index, WINDOW},
};

/// A shorter piece is not worth indexing.
pub(super) const SHORTEST_PIECE: usize = 16;

/// The fast path's room to work in. It lives on the stack, for one piece.
pub(super) struct Walker<'a> {
    piece: Slice<'a>,
    level: Level,
    index: Index,
    /// Where the indexed window lies in the piece.
    start: usize,
    end: usize,
    pairs: [Pair<'a>; FEW],
}

impl<'a> Walker<'a> {
    pub(super) fn new(piece: Slice<'a>, level: Level) -> Self {
        Self { piece, level, index: Index::new(), start: 0, end: 0, pairs: [Pair::default(); _] }
    }

    /// Reads from `at`, in the data state, as far as the fast path can. Gives the place it came to.
    pub(super) fn walk(
        &mut self,
        mut at: usize,
        tracker: &mut Tracker,
        sink: &mut dyn Sink,
    ) -> Result<usize, Halt> {
        if at >= self.end {
            self.slide(at);
        }
        loop {
            let cursor =
                Cursor::new(self.piece.slice(self.start..self.end), &self.index, at - self.start);
            at = self.end - sink.walk(Walk { cursor, tracker, pairs: &mut self.pairs })?;
            // The next token may only have been declined because the window cuts it. Sliding by at
            // least half a window means that no byte is indexed more than twice.
            let may_be_cut =
                tracker.content.kind == TextKind::Data && !self.piece.raw[at..].starts_with("<!");
            if !may_be_cut || at - self.start < WINDOW / 2 || self.end == self.piece.raw.len() {
                return Ok(at);
            }
            self.slide(at);
        }
    }

    fn slide(&mut self, start: usize) {
        let text = self.piece.raw;
        let mut end = text.len().min(start + WINDOW);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        self.index.fill(self.level, &text.as_bytes()[start..end]);
        (self.start, self.end) = (start, end);
    }
}
