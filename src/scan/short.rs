//! Searches through short strings, for which choosing a SIMD level would cost more than it gains.

use std::array;

const LANES: usize = 16;

/// The place of the first of `bytes` that `ends` says yes to, given it and the byte after it, or else
/// their length. A space stands in after the last byte.
///
/// It tests sixteen at a time with no early exit, which compilers turn into a few vector
/// instructions of the kind that every processor has.
#[inline(always)]
pub(crate) fn position(bytes: &[u8], ends: impl Fn(u8, u8) -> bool) -> usize {
    let hits = |block: &[u8; LANES + 1]| {
        u128::from_le_bytes(array::from_fn(|lane| {
            0u8.wrapping_sub(u8::from(ends(block[lane], block[lane + 1])))
        }))
    };
    let mut at = 0;
    if let Some(last) = bytes.last_chunk() {
        while let Some(block) = bytes[at..].first_chunk() {
            match hits(block) {
                0 => at += LANES,
                hits => return at + hits.trailing_zeros() as usize / 8,
            }
        }
        at = bytes.len() - LANES - 1 + hits(last).trailing_zeros() as usize / 8;
    }
    while at < bytes.len() && !ends(bytes[at], bytes.get(at + 1).copied().unwrap_or(b' ')) {
        at += 1;
    }
    at
}
