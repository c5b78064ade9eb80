//! Searches through short strings, for which choosing a SIMD level would cost more than it gains.

const LANES: usize = 16;

/// The place of the first of `bytes` that `ends` says yes to, given it and the byte after it, or else
/// their length. A space stands in after the last byte.
///
/// It tests sixteen at a time with no early exit, which compilers turn into a few vector
/// instructions of the kind that every processor has.
#[inline(always)]
pub(crate) fn position(bytes: &[u8], ends: impl Fn(u8, u8) -> bool) -> usize {
    let mut at = 0;
    if let Some(last) = bytes.last_chunk() {
        while let Some(block) = bytes[at..].first_chunk() {
            match hits(block, &ends) {
                0 => at += LANES,
                hits => return at + hits.trailing_zeros() as usize / 8,
            }
        }
        at = bytes.len() - LANES - 1 + hits(last, &ends).trailing_zeros() as usize / 8;
    }
    while at < bytes.len() && !ends(bytes[at], bytes.get(at + 1).copied().unwrap_or(b' ')) {
        at += 1;
    }
    at
}

/// A byte of ones for each of the first sixteen in `block` that `ends` says yes to.
#[inline(always)]
fn hits(block: &[u8; LANES + 1], ends: &impl Fn(u8, u8) -> bool) -> u128 {
    let mut lanes = [0; LANES];
    for (lane, hit) in lanes.iter_mut().enumerate() {
        *hit = 0u8.wrapping_sub(u8::from(ends(block[lane], block[lane + 1])));
    }
    u128::from_le_bytes(lanes)
}
