//! Where the tags of one window are, and their parts.

use std::array;

use fearless_simd::{Level, dispatch, mask8x64, prelude::*, u8x64, u16x16};

use super::{
    BLOCK,
    bitmap::{BITS, Bitmap},
    classes::{self, Classes, PLANES},
    grammar::Grammar,
};
use crate::util::strings::floor_char_boundary;

/// The most bytes that are mapped at a time. Larger windows cut fewer tags, but waste more on
/// scripts and styles, which are not read through the map.
pub(crate) const WINDOW: usize = BITS;
/// The blocks that each pass takes before the next has its turn. More would be zeroed for each window,
/// and wasted on one that ends early.
const BLOCKS: usize = 16;
/// The room for marks, a power of two. It is small because a map is zeroed for every chunk. The
/// rare window that has more marks ends early.
const MARKS: usize = 512;

/// A word for each block of a stretch, in each plane.
type Planes = [[u64; BLOCKS]; PLANES];

/// The [rows](super::grammar::Rows) of a window, in the forms in which they are read.
#[derive(Clone, Debug)]
pub(crate) struct Map {
    /// The place of each mark, and then twice that of the window's end.
    marks: [u16; MARKS + BLOCK],
    pub(crate) stops: Bitmap,
}

impl Map {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { marks: [0; _], stops: Bitmap::new() }
    }

    /// The place of the mark with this `number`, and of the one after it.
    #[inline(always)]
    pub(crate) fn marks(&self, number: usize) -> [usize; 2] {
        [self.marks[number % MARKS].into(), self.marks[number % MARKS + 1].into()]
    }

    /// The number of the first mark at or after `place`, which is not before the mark `number`.
    #[inline]
    pub(crate) fn first_mark_from(&self, place: usize, mut number: usize) -> usize {
        while self.marks(number)[0] < place {
            number += 1;
        }
        number
    }

    /// Maps the start of `text`, and gives the length of that window.
    pub(crate) fn fill(&mut self, level: Level, text: &str) -> usize {
        let bytes = &text.as_bytes()[..text.len().min(WINDOW)];
        let (mapped, mut count) = dispatch!(level, simd => self.fill_with(simd, bytes));
        let length = floor_char_boundary(text, mapped);
        while count > 0 && usize::from(self.marks[count - 1]) >= length {
            count -= 1;
        }
        self.marks[count..][..2].fill(length as u16);
        length
    }

    /// Gives how many bytes were mapped, and the number of marks. Some may lie past the end.
    #[inline(always)]
    fn fill_with<S: Simd>(&mut self, simd: S, bytes: &[u8]) -> (usize, usize) {
        let (mut grammar, mut planes) = (Grammar::new(simd), [[0; BLOCKS]; PLANES]);
        let (mut offset, mut count) = (0, 0);
        for (stretch, stops) in bytes.chunks(BLOCKS * BLOCK).zip(self.stops.stretches_mut()) {
            // Three passes, so that each has all the registers for its constants.
            let blocks = classify(simd, stretch, &mut planes);
            for &bits in parse(simd, &mut grammar, &mut planes, blocks, stops) {
                if count >= MARKS - BLOCK {
                    return (offset.into(), count);
                }
                let out = &mut self.marks[count..][..BLOCK];
                count += bits.count_ones() as usize;
                list(simd, bits, offset, out);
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
    grammar: &mut Grammar<S>,
    planes: &'a mut Planes,
    blocks: usize,
    stops: &mut [[u8; 8]; BLOCKS],
) -> &'a [u64] {
    let lanes = S::u64s::LEN;
    for first in (0..BLOCKS).step_by(lanes).take_while(|&first| first < blocks) {
        let rows = grammar.parse(Classes::spelt_by([
            S::u64s::from_slice(simd, &planes[0][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[1][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[2][first..][..lanes]),
            S::u64s::from_slice(simd, &planes[3][first..][..lanes]),
        ]));
        for (word, bits) in stops[first..].iter_mut().zip(rows.stops.to_array()) {
            *word = bits.to_le_bytes();
        }
        rows.marks.store_slice(&mut planes[0][first..][..lanes]);
    }
    &planes[0][..blocks]
}

/// Puts the planes of each block in `planes`. Gives how many there were.
#[inline(always)]
fn classify<S: Simd>(simd: S, bytes: &[u8], planes: &mut Planes) -> usize {
    let (blocks, tail) = bytes.as_chunks();
    let blocks = &blocks[..blocks.len().min(BLOCKS)];
    for (number, block) in blocks.iter().enumerate() {
        for (plane, bits) in planes.iter_mut().zip(classes::planes(simd, block)) {
            plane[number] = bits;
        }
    }
    if blocks.len() == BLOCKS || tail.is_empty() {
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
fn list<S: Simd>(simd: S, mut bits: u64, offset: u16, out: &mut [u16]) {
    if has_compress(simd.level()) && bits.count_ones() <= 16 {
        let places = u8x64::load_array(simd, array::from_fn(|place| place as u8));
        let listed = places.compress_merge(mask8x64::from_bitmask(simd, bits), places);
        let listed: u16x16<S> = listed.split().0.widen().0;
        return (listed + offset).store_slice(&mut out[..16]);
    }
    let mut write = |batch: &mut [u16; 4]| {
        for place in batch {
            *place = offset + bits.trailing_zeros() as u16;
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
pub(crate) struct Cursor {
    pub(crate) at: usize,
    pub(crate) mark: usize,
}
