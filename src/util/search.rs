//! Searches through short strings, for which choosing a SIMD level would cost more than it gains.

use super::vector::{Hits, LANES, Lanes};

/// The place of the first of `bytes` that `ends` says yes to, given it and the byte after it, or else
/// their length. A zero stands in after the last byte.
#[inline(always)]
pub(crate) fn position(bytes: &[u8], ends: impl Fn(Lanes, Lanes) -> Hits) -> usize {
    let mut rest = bytes;
    while let Some(block) = rest.first_chunk::<{ LANES + 1 }>() {
        let ([these @ .., _], [_, next @ ..]) = (*block, *block);
        match ends(Lanes(these), Lanes(next)).bits() {
            0 => rest = &rest[LANES..],
            hits => return bytes.len() - rest.len() + hits.trailing_zeros() as usize,
        }
    }
    let last = Lanes(bytes.last_chunk().map_or_else(|| padded(bytes), |last| *last));
    let length = bytes.len().min(LANES);
    bytes.len() - length + (ends(last, last.next()).bits() | 1 << length).trailing_zeros() as usize
}

/// Fewer than sixteen `bytes`, and then zeros. Loads that overlap spare a loop over them.
#[inline(always)]
fn padded(bytes: &[u8]) -> [u8; LANES] {
    let length = bytes.len();
    let (low, high) = if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk())
    {
        (u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (LANES - 1 - length)))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        (first | last << (8 * (length - 4)), 0)
    } else {
        let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u64::from(byte) << (8 * at));
        (byte(0) | byte(length / 2) | byte(length.wrapping_sub(1)), 0)
    };
    (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_is_found_at_each_place_in_each_length() {
        let ends = |bytes: Lanes, next: Lanes| bytes.is(b'a') & next.is_any(b"b\0");
        for length in 0..70 {
            assert_eq!(position(&vec![b'b'; length], ends), length);
            for at in 0..length {
                let mut bytes = vec![b'a'; at + 1];
                bytes.resize(length, b'b');
                assert_eq!(position(&bytes, ends), at, "of {length}");
            }
        }
    }

    #[test]
    fn every_byte_is_tested_as_a_scalar_would_be() {
        for byte in 0..=u8::MAX {
            let passes = |test: fn(Lanes) -> Hits| position(&[byte], |bytes, _| test(bytes)) == 0;
            assert_eq!(passes(|it| it.is_in(b'a'..=0xC2)), (b'a'..=0xC2).contains(&byte));
            assert_eq!(passes(|it| !it.is_any(b"\0<") | it.is(0)), byte != b'<');
        }
    }
}
