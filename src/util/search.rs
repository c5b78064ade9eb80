//! A SIMD search for short strings. It uses the baseline SIMD level, because choosing a level at
//! run time would cost more than it saves.

use super::{
    swar::pack_short,
    vector::{ByteMask, ByteVector, LANES},
};

/// Returns the index of the first byte that matches `predicate`, or `bytes.len()` if none does.
///
/// `predicate` receives a vector of bytes and a vector of the bytes that follow them, so it can
/// test pairs. The last byte is followed by zero.
#[inline(always)]
pub(crate) fn simd_position(
    bytes: &[u8],
    predicate: impl Fn(ByteVector, ByteVector) -> ByteMask,
) -> usize {
    let mut rest = bytes;
    while let Some(block) = rest.first_chunk::<{ LANES + 1 }>() {
        let ([current @ .., _], [_, next @ ..]) = (*block, *block);
        match predicate(ByteVector(current), ByteVector(next)).to_bitmask() {
            0 => rest = &rest[LANES..],
            hits => return bytes.len() - rest.len() + hits.trailing_zeros() as usize,
        }
    }
    let last = ByteVector(bytes.last_chunk().map_or_else(|| zero_padded(bytes), |last| *last));
    let length = bytes.len().min(LANES);
    bytes.len() - length
        + (predicate(last, last.shifted()).to_bitmask() | 1 << length).trailing_zeros() as usize
}

/// Copies fewer than 16 `bytes` into a zero-padded array. Overlapping loads avoid a loop.
#[inline(always)]
fn zero_padded(bytes: &[u8]) -> [u8; LANES] {
    let length = bytes.len();
    let (low, high) = if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk())
    {
        (u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (LANES - 1 - length)))
    } else {
        (pack_short(bytes), 0)
    };
    (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_is_found_at_each_place_in_each_length() {
        let predicate = |bytes: ByteVector, next: ByteVector| bytes.is(b'a') & next.is_any(b"b\0");
        for length in 0..70 {
            assert_eq!(simd_position(&vec![b'b'; length], predicate), length);
            for at in 0..length {
                let mut bytes = vec![b'a'; at + 1];
                bytes.resize(length, b'b');
                assert_eq!(simd_position(&bytes, predicate), at, "of {length}");
            }
        }
    }

    #[test]
    fn every_byte_is_tested_as_a_scalar_would_be() {
        for byte in 0..=u8::MAX {
            let passes = |test: fn(ByteVector) -> ByteMask| {
                simd_position(&[byte], |bytes, _| test(bytes)) == 0
            };
            assert_eq!(passes(|it| it.is_in(b'a'..=0xC2)), (b'a'..=0xC2).contains(&byte));
            assert_eq!(passes(|it| !it.is_any(b"\0<") | it.is(0)), byte != b'<');
        }
    }
}
