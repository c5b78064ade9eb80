//! SIMD searches through long runs of text, such as scripts, that are not worth indexing.

use fearless_simd::{Level, dispatch, mask8x64, prelude::*, u8x64};

use super::BLOCK;

/// Returns the index of the first byte that is one of `needles`, or `bytes.len()`.
#[inline]
pub(crate) fn find(level: Level, bytes: &[u8], needles: [u8; 4]) -> usize {
    dispatch!(level, simd => find_with(simd, bytes, needles))
}

#[inline(always)]
fn find_with<S: Simd>(simd: S, bytes: &[u8], needles: [u8; 4]) -> usize {
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().position(|byte| needles.contains(byte)).unwrap_or(bytes.len());
    };
    for (index, block) in bytes.as_chunks().0.iter().enumerate() {
        let hits = any_of(simd, block, needles);
        if hits.any_true() {
            return index * BLOCK + first_hit(hits);
        }
    }
    bytes.len() - BLOCK + first_hit(any_of(simd, last, needles))
}

#[inline(always)]
fn any_of<S: Simd>(simd: S, block: &[u8; BLOCK], [a, b, c, d]: [u8; 4]) -> mask8x64<S> {
    let bytes = u8x64::load_array_ref(simd, block);
    bytes.simd_eq(a) | bytes.simd_eq(b) | bytes.simd_eq(c) | bytes.simd_eq(d)
}

/// Returns the index of the first `</`, `<!`, CR or NUL, or of a `<` in the last byte, or else
/// `bytes.len()`. The search tests pairs because scripts contain many `<`, but few `</` or `<!`.
#[inline]
pub(crate) fn find_in_raw_text(level: Level, bytes: &[u8]) -> usize {
    dispatch!(level, simd => find_in_raw_text_with(simd, bytes))
}

#[inline(always)]
fn find_in_raw_text_with<S: Simd>(simd: S, bytes: &[u8]) -> usize {
    let mut at = 0;
    if let Some(last) = bytes.last_chunk() {
        while let Some(block) = bytes[at..].first_chunk() {
            let hits = raw_text_hits(simd, block);
            if hits.any_true() {
                return at + first_hit(hits);
            }
            at += BLOCK;
        }
        at = bytes.len() - BLOCK - 1 + first_hit(raw_text_hits(simd, last));
    }
    let is_hit = |rest: &[u8]| matches!(rest, [b'<'] | [b'<', b'/' | b'!', ..] | [b'\r' | 0, ..]);
    (at..bytes.len()).find(|&at| is_hit(&bytes[at..])).unwrap_or(bytes.len())
}

#[inline(always)]
fn raw_text_hits<S: Simd>(simd: S, block: &[u8; BLOCK + 1]) -> mask8x64<S> {
    let bytes = u8x64::from_slice(simd, &block[..BLOCK]);
    let next = u8x64::from_slice(simd, &block[1..]);
    bytes.simd_eq(b'<') & (next.simd_eq(b'/') | next.simd_eq(b'!'))
        | bytes.simd_eq(b'\r')
        | bytes.simd_eq(0)
}

/// Returns the index of the first set lane, or [`BLOCK`].
#[inline(always)]
fn first_hit<S: Simd>(hits: mask8x64<S>) -> usize {
    hits.to_bitmask().trailing_zeros() as usize
}
