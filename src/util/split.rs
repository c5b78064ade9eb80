//! Splits a list of words with SIMD, so that no branch depends on the length of a word.

use super::{
    unlikely,
    vector::{ByteMask, ByteVector, LANES},
};

/// The number of bytes that one `u64` bitmask covers.
pub(crate) const BLOCK: usize = 64;

/// Splits `bytes[..length]` at every byte that is `max_separator` or lower, and calls `on_part`
/// with each part.
///
/// This is fastest when `bytes` extends a whole block past `length`, since no padding is needed.
#[inline(always)]
pub(crate) fn simd_split(
    bytes: &[u8],
    length: usize,
    max_separator: u8,
    mut on_part: impl FnMut(&[u8]),
) {
    let (mut start, mut at) = (0, 0);
    while at < length {
        let mut separators = block_mask(&bytes[at..], |it| it.is_in(0..=max_separator))
            & u64::MAX >> (at + BLOCK).saturating_sub(length);
        while separators != 0 {
            let end = at + separators.trailing_zeros() as usize;
            on_part(&bytes[start..end]);
            (start, separators) = (end + 1, separators & (separators - 1));
        }
        at += BLOCK;
    }
    on_part(&bytes[start..length]);
}

/// Returns a bitmask of the bytes that match `predicate`, in the first block of `bytes`. A shorter
/// block is padded with zeros.
#[inline(always)]
pub(crate) fn block_mask(bytes: &[u8], predicate: impl Fn(ByteVector) -> ByteMask) -> u64 {
    let mut padded;
    let block = match bytes.first_chunk() {
        Some(block) => block,
        None => {
            unlikely();
            padded = [0; BLOCK];
            padded[..bytes.len()].copy_from_slice(bytes);
            &padded
        }
    };
    let parts = block.as_chunks().0.iter().rev();
    parts.fold(0, |mask, &part| mask << LANES | predicate(ByteVector(part)).to_bitmask())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_those_of_a_plain_split_whatever_follows() {
        let text = format!("a  bc\td\0é {} {}!", "x".repeat(130), "yz ".repeat(30));
        for start in 0..70 {
            let bytes = &text.as_bytes()[start..];
            for length in 0..=bytes.len() {
                let mut parts = Vec::new();
                simd_split(bytes, length, b' ', |part| parts.push(part.to_vec()));
                assert!(
                    parts.iter().eq(bytes[..length].split(|&byte| byte <= b' ')),
                    "{start} {length}"
                );
            }
        }
    }
}
