//! Where the tags of one window are, and their parts.

use std::array;

use fearless_simd::{Level, dispatch, mask8x64, prelude::*, u8x64, u16x16};

use super::{
    BLOCK,
    bitmap::{BITS, Bitmap},
    classes::{self, ByteClasses, PLANES},
    grammar::TagGrammar,
};
use crate::util::strings::floor_char_boundary;

/// The most bytes that are mapped at a time. Larger windows cut fewer tags, but waste more on
/// scripts and styles, which are not read through the map.
pub(crate) const WINDOW: usize = BITS;
/// The blocks that each pass takes before the next has its turn. More would be zeroed for each window,
/// and wasted on one that ends early.
const BATCH_BLOCKS: usize = 16;
/// The room for marks, a power of two. It is small because a map is zeroed for every chunk. The
/// rare window that has more marks ends early.
const MAX_STRUCTURALS: usize = 512;

/// A word for each block of a stretch, in each plane.
type Planes = [[u64; BATCH_BLOCKS]; PLANES];

/// The [rows](super::grammar::Rows) of a window, in the forms in which they are read.
#[derive(Clone, Debug)]
pub(crate) struct StructuralIndex {
    /// The place of each mark, and then twice that of the window's end.
    structurals: [u16; MAX_STRUCTURALS + BLOCK],
    pub(crate) boundaries: Bitmap,
}

impl StructuralIndex {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { structurals: [0; _], boundaries: Bitmap::new() }
    }

    /// The place of the mark with this `number`, and of the one after it.
    #[inline(always)]
    pub(crate) fn structural_pair(&self, index: usize) -> [usize; 2] {
        [
            self.structurals[index % MAX_STRUCTURALS].into(),
            self.structurals[index % MAX_STRUCTURALS + 1].into(),
        ]
    }

    /// The number of the first mark at or after `place`, which is not before the mark `number`.
    #[inline]
    pub(crate) fn first_structural_from(&self, position: usize, mut index: usize) -> usize {
        while self.structural_pair(index)[0] < position {
            index += 1;
        }
        index
    }

    /// Maps the start of `text`, and gives the length of that window.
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

    /// Gives how many bytes were mapped, and the number of marks. Some may lie past the end.
    #[inline(always)]
    fn build_with<S: Simd>(&mut self, simd: S, bytes: &[u8]) -> (usize, usize) {
        let (mut grammar, mut planes) = (TagGrammar::new(simd), [[0; BATCH_BLOCKS]; PLANES]);
        let (mut offset, mut count) = (0, 0);
        for (batch, boundaries) in
            bytes.chunks(BATCH_BLOCKS * BLOCK).zip(self.boundaries.batches_mut())
        {
            // Three passes, so that each has all the registers for its constants.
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

/// Sets the `stops` of so many `blocks`, and gives their marks, in the room of the first plane.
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

/// Puts the planes of each block in `planes`. Gives how many there were.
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
    // The last 64 bytes can be loaded as they lie, unless there are fewer.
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

/// Writes the place of each of `bits` to `out`, and perhaps rubbish after them. Writing a fixed
/// number spares a branch that could not be predicted.
#[inline(always)]
fn write_positions<S: Simd>(simd: S, mut bits: u64, offset: u16, out: &mut [u16]) {
    if has_compress(simd.level()) && bits.count_ones() <= 16 {
        let positions = u8x64::load_array(simd, array::from_fn(|position| position as u8));
        let compressed = positions.compress_merge(mask8x64::from_bitmask(simd, bits), positions);
        let compressed: u16x16<S> = compressed.split().0.widen().0;
        return (compressed + offset).store_slice(&mut out[..16]);
    }
    let mut write = |batch: &mut [u16; 4]| {
        for position in batch {
            *position = offset + bits.trailing_zeros() as u16;
            bits &= bits.wrapping_sub(1);
        }
        bits == 0
    };
    // Three blocks in four need only the first batch, which so stays out of the loop.
    let (first, rest) = out.as_chunks_mut().0.split_at_mut(1);
    if !write(&mut first[0]) {
        rest.iter_mut().any(write);
    }
}

#[inline(always)]
fn has_compress(level: Level) -> bool {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => true,
        _ => false,
    }
}

/// A place in a window, and the number of the first mark from there on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct IndexCursor {
    pub(crate) at: usize,
    pub(crate) structural: usize,
}
