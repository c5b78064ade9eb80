//! One bit for each byte of a window, and the search for the next that is set.

use std::ops::Range;

use super::BLOCK;

/// A power of two, so that a remainder can stand in for a bounds check.
pub(super) const BITS: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Bitmap([u8; BITS / 8 + 8]);

impl Bitmap {
    #[inline]
    pub(super) fn new() -> Self {
        Self([0; _])
    }

    /// The bits of each block, little-endian, in stretches of so many `BLOCKS`.
    #[inline(always)]
    pub(super) fn batches_mut<const BLOCKS: usize>(&mut self) -> &mut [[[u8; 8]; BLOCKS]] {
        self.0.as_chunks_mut().0.as_chunks_mut().0
    }

    /// At least 57 bits, from the one at `at`.
    ///
    /// Loading from the byte that holds the bit, and not from its word, means that a search only
    /// takes a second load when the run really is long.
    #[inline(always)]
    pub(crate) fn bits_from(&self, at: usize) -> u64 {
        let word =
            self.0[at % BITS / 8..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
        word >> (at % 8)
    }

    /// How far it is from `at` to the first set bit. With none, that is past the window's end.
    #[inline(always)]
    pub(crate) fn distance_to_next(&self, at: usize) -> usize {
        let bits = self.bits_from(at);
        if bits != 0 {
            return bits.trailing_zeros() as usize;
        }
        self.distance_to_next_slow(at).into()
    }

    /// The narrow type tells the compiler that no sum with it can overflow.
    #[cold]
    #[inline(never)]
    fn distance_to_next_slow(&self, at: usize) -> u16 {
        let mut from = at / 8 * 8 + BLOCK;
        while from < BITS && self.bits_from(from) == 0 {
            from += BLOCK;
        }
        (from - at) as u16 + self.bits_from(from).trailing_zeros() as u16
    }

    /// How many bits are set in `range`, and perhaps in the 63 places after it.
    pub(crate) fn count(&self, range: Range<usize>) -> usize {
        let words = (range.start / 8 * 8..range.end).step_by(BLOCK);
        words.map(|at| self.bits_from(at).count_ones() as usize).sum()
    }
}
