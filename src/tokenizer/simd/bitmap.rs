//! A bitmap with one bit for each byte of a window, and a fast search for the next set bit.

use std::ops::Range;

use super::BLOCK;

/// The number of bits. It is a power of two, so that a cheap remainder can replace a bounds check.
pub(super) const BITS: usize = 4096;

/// The bits in little-endian order, with eight bytes of padding so that a `u64` can be loaded from
/// any position.
#[derive(Clone, Debug)]
pub(crate) struct Bitmap([u8; BITS / 8 + 8]);

impl Bitmap {
    #[inline]
    pub(super) fn new() -> Self {
        Self([0; _])
    }

    /// Returns the bitmap as batches of `BLOCKS` little-endian words, one word for each block of
    /// input.
    #[inline(always)]
    pub(super) fn batches_mut<const BLOCKS: usize>(&mut self) -> &mut [[[u8; 8]; BLOCKS]] {
        self.0.as_chunks_mut().0.as_chunks_mut().0
    }

    /// Returns at least 57 bits, starting with the bit at `at`.
    ///
    /// The load starts at the byte that contains the bit, not at an aligned word. So a search needs
    /// a second load only if the next set bit is far away.
    #[inline(always)]
    pub(crate) fn bits_from(&self, at: usize) -> u64 {
        let word =
            self.0[at % BITS / 8..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
        word >> (at % 8)
    }

    /// Returns the distance from `at` to the next set bit. If there is none, the result points past
    /// the end of the window.
    #[inline(always)]
    pub(crate) fn distance_to_next(&self, at: usize) -> usize {
        let bits = self.bits_from(at);
        if bits != 0 {
            return bits.trailing_zeros() as usize;
        }
        self.distance_to_next_slow(at).into()
    }

    /// Returning a `u16` tells the compiler that adding the result to an index cannot overflow.
    #[cold]
    #[inline(never)]
    fn distance_to_next_slow(&self, at: usize) -> u16 {
        let mut from = at / 8 * 8 + BLOCK;
        while from < BITS && self.bits_from(from) == 0 {
            from += BLOCK;
        }
        (from - at) as u16 + self.bits_from(from).trailing_zeros() as u16
    }

    /// Returns an upper bound on the number of set bits in `range`. Up to 7 bits before the range
    /// and 63 after it may be counted too.
    pub(crate) fn count(&self, range: Range<usize>) -> usize {
        let words = (range.start / 8 * 8..range.end).step_by(BLOCK);
        words.map(|at| self.bits_from(at).count_ones() as usize).sum()
    }
}
