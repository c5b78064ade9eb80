//! The structural index: where the tags are in one *window*, which is up to 4 KiB of input.
//!
//! The index has two parts. The *structural* bytes are those at which the lexer must stop: each
//! `<`, the `>` that ends a tag, any byte that breaks a tag's [regular syntax](super::grammar), and
//! `&`, CR and NUL in text. The *boundaries* are the starts and ends of the names and values inside
//! tags. Outside tags, the same bitmap marks white space.
//!
//! It is built in three passes over blocks of 64 bytes. The first [classifies](super::classes) each
//! byte, the second parses the tags with the [grammar](super::grammar), and the third lists the
//! positions of the structural bytes.

use std::{array, ops::Range};

use fearless_simd::{Level, dispatch, mask8x64, prelude::*, u8x64, u16x16};

use super::{
    BLOCK,
    bitmap::{BITS, Bitmap},
    classes::{self, ByteClasses, PLANES},
    grammar::TagGrammar,
};
use crate::util::strings::floor_char_boundary;

/// The maximum number of bytes indexed at a time, 4 KiB. A larger window would split fewer tags,
/// but would waste more work on scripts and styles, which the lexer skips with a separate search.
pub(crate) const WINDOW: usize = BITS;
/// The number of blocks in a *batch*. All three passes run on one batch before the next batch
/// starts. A larger batch would mean larger [`Planes`] to initialize for each window, and more
/// wasted work when a window ends early.
const BATCH_BLOCKS: usize = 16;
/// The capacity for structural positions, a power of two. It is small because a new index is
/// initialized for every chunk of input. A window ends early once there may be no room for the
/// positions of another block, which is rare.
const MAX_STRUCTURALS: usize = 512;

/// The byte classes of one batch. A class is a four-bit code, and *bit plane* `n` holds bit `n` of
/// every byte's code, as one word for each block.
type Planes = [[u64; BATCH_BLOCKS]; PLANES];

/// The structural bytes and the boundaries of one window.
#[derive(Clone, Debug)]
pub(crate) struct StructuralIndex {
    /// The position of each structural byte, followed by two copies of the window's length as
    /// sentinels. The extra `BLOCK` entries leave room for the sentinels, and for reading one entry
    /// past any index.
    structurals: [u16; MAX_STRUCTURALS + BLOCK],
    /// One bit for each byte of the window, which is set at a boundary.
    pub(crate) boundaries: Bitmap,
}

impl StructuralIndex {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { structurals: [0; _], boundaries: Bitmap::new() }
    }

    /// Returns the positions of the structural byte at `index` and of the next one. For a regular
    /// tag, these are its `<` and its `>`.
    #[inline(always)]
    pub(crate) fn structural_pair(&self, index: usize) -> [usize; 2] {
        // `index` is always in range. The remainder lets the compiler omit the bounds checks.
        [
            self.structurals[index % MAX_STRUCTURALS].into(),
            self.structurals[index % MAX_STRUCTURALS + 1].into(),
        ]
    }

    /// Whether `range` has only white space. It must lie outside tags. The result may be `false`
    /// for a range of more than 57 bytes.
    #[inline(always)]
    pub(crate) fn is_blank(&self, range: Range<usize>) -> bool {
        let spaces = self.boundaries.bits_from(range.start).trailing_ones() as usize;
        spaces >= range.end.wrapping_sub(range.start)
    }

    /// Returns the index of the first structural byte at or after `position`. The search starts at
    /// `index`.
    #[inline]
    pub(crate) fn first_structural_from(&self, position: usize, mut index: usize) -> usize {
        while self.structural_pair(index)[0] < position {
            index += 1;
        }
        index
    }

    /// Indexes a window at the start of `text`, and returns the window's length.
    pub(crate) fn build(&mut self, level: Level, text: &str) -> usize {
        let bytes = &text.as_bytes()[..text.len().min(WINDOW)];
        let (indexed, mut count) = dispatch!(level, simd => self.build_with(simd, bytes));
        let length = floor_char_boundary(text, indexed);
        while count > 0 && usize::from(self.structurals[count - 1]) >= length {
            count -= 1;
        }
        self.structurals[count..][..2].fill(length as u16);
        length
    }

    /// Returns the number of bytes indexed and the number of structural positions. The last block
    /// is processed whole, so some positions may lie past the end of `bytes`.
    #[inline(always)]
    fn build_with<S: Simd>(&mut self, simd: S, bytes: &[u8]) -> (usize, usize) {
        let (mut grammar, mut planes) = (TagGrammar::new(simd), [[0; BATCH_BLOCKS]; PLANES]);
        let (mut offset, mut count) = (0, 0);
        for (batch, boundaries) in
            bytes.chunks(BATCH_BLOCKS * BLOCK).zip(self.boundaries.batches_mut())
        {
            // Classifying, parsing and listing are separate passes, so that each can keep its
            // constants in registers.
            let blocks = classify(simd, batch, &mut planes);
            for &bits in parse(simd, &mut grammar, &mut planes, blocks, boundaries) {
                if count >= MAX_STRUCTURALS - BLOCK {
                    return (offset.into(), count);
                }
                let out = &mut self.structurals[count..][..BLOCK];
                count += bits.count_ones() as usize;
                write_positions(simd, bits, offset, out);
                offset += BLOCK as u16;
            }
        }
        (bytes.len(), count)
    }
}

/// Parses the first `blocks` blocks of `planes`, and writes their `boundaries`. Returns a mask of
/// the structural bytes in each block. The masks are stored over the first plane, which is no
/// longer needed.
#[inline(always)]
fn parse<'a, S: Simd>(
    simd: S,
    grammar: &mut TagGrammar<S>,
    planes: &'a mut Planes,
    blocks: usize,
    boundaries: &mut [[u8; 8]; BATCH_BLOCKS],
) -> &'a [u64] {
    let lanes = S::u64s::LEN;
    for first in (0..BATCH_BLOCKS).step_by(lanes).take_while(|&first| first < blocks) {
        let masks = grammar.parse(ByteClasses::from_planes([
            S::u64s::from_slice(simd, &planes[0][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[1][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[2][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[3][first..][..lanes]),
        ]));
        for (word, bits) in boundaries[first..].iter_mut().zip(masks.boundaries.to_array()) {
            *word = bits.to_le_bytes();
        }
        masks.structurals.store_slice(&mut planes[0][first..][..lanes]);
    }
    &planes[0][..blocks]
}

/// Writes the bit planes of each block to `planes`, and returns the number of blocks.
#[inline(always)]
fn classify<S: Simd>(simd: S, bytes: &[u8], planes: &mut Planes) -> usize {
    let (blocks, tail) = bytes.as_chunks();
    let blocks = &blocks[..blocks.len().min(BATCH_BLOCKS)];
    for (index, block) in blocks.iter().enumerate() {
        for (plane, bits) in planes.iter_mut().zip(classes::planes(simd, block)) {
            plane[index] = bits;
        }
    }
    if blocks.len() == BATCH_BLOCKS || tail.is_empty() {
        return blocks.len();
    }
    // The partial last block is loaded as the last 64 bytes and shifted. Only input shorter than 64
    // bytes needs padding.
    let mut padded = [0; BLOCK];
    let last = bytes.last_chunk().unwrap_or_else(|| {
        padded[BLOCK - tail.len()..].copy_from_slice(tail);
        &padded
    });
    for (plane, bits) in planes.iter_mut().zip(classes::planes(simd, last)) {
        plane[blocks.len()] = bits >> (BLOCK - tail.len());
    }
    blocks.len() + 1
}

/// Writes `offset` plus the position of each set bit to `out`, possibly followed by garbage.
/// Entries are written in groups of 4 or 16, because stopping after exactly the last bit would be
/// an unpredictable branch.
#[inline(always)]
fn write_positions<S: Simd>(simd: S, mut bits: u64, offset: u16, out: &mut [u16]) {
    if has_compress(simd.level()) && bits.count_ones() <= 16 {
        let positions = u8x64::load_array(simd, array::from_fn(|position| position as u8));
        let compressed = positions.compress_merge(mask8x64::from_bitmask(simd, bits), positions);
        let compressed: u16x16<S> = compressed.split().0.widen().0;
        return (compressed + offset).store_slice(&mut out[..16]);
    }
    let mut write_four = |entries: &mut [u16; 4]| {
        for position in entries {
            *position = offset + bits.trailing_zeros() as u16;
            bits &= bits.wrapping_sub(1);
        }
        bits == 0
    };
    // About 75% of blocks have at most four structural bytes, so the first group is written outside
    // the loop.
    let (first, rest) = out.as_chunks_mut().0.split_at_mut(1);
    if !write_four(&mut first[0]) {
        rest.iter_mut().any(write_four);
    }
}

/// Whether the CPU has an instruction that packs the selected bytes of a vector together.
#[inline(always)]
fn has_compress(level: Level) -> bool {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => true,
        _ => false,
    }
}

/// The lexer's place in a window and in its index.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct IndexCursor {
    /// The byte position.
    pub(crate) at: usize,
    /// The index of the first structural byte at or after `at`.
    pub(crate) structural: usize,
}
