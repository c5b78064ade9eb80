//! SIMD within a register (SWAR): packs eight bytes into a `u64`, so that a short name can be
//! compared or hashed in one instruction.

/// The longest name that [`pack`] identifies uniquely. The packed form of such a name ends in a
/// zero byte, so it cannot equal the first eight bytes of a longer name.
pub(crate) const MAX_EXACT_LENGTH: usize = 7;

/// Packs the first eight bytes into a little-endian `u64`, padded with zeros.
#[inline]
pub(crate) const fn pack(bytes: &[u8]) -> u64 {
    let (mut word, mut at) = (0, 0);
    while at < bytes.len() && at <= MAX_EXACT_LENGTH {
        word |= (bytes[at] as u64) << (8 * at);
        at += 1;
    }
    word
}

/// Returns [`pack`] of fewer than eight `bytes`. Overlapping loads avoid a loop.
#[inline(always)]
pub(super) fn pack_short(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        return first | last << (8 * (length - 4));
    }
    let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u64::from(byte) << (8 * at));
    byte(0) | byte(length / 2) | byte(length.wrapping_sub(1))
}

/// Returns [`pack`] of `bytes[..length]`, with a single load if `bytes` has eight bytes or more.
#[inline]
pub(crate) fn pack_prefix(bytes: &[u8], length: usize) -> u64 {
    match bytes.first_chunk() {
        Some(&head) => pack_masked(head, length.min(8)),
        None => pack(&bytes[..length]),
    }
}

/// Returns [`pack`] of a name whose first bytes are `head`, by masking off the bytes past `length`.
/// `length` must be below 64.
#[inline]
pub(crate) fn pack_masked(head: [u8; 8], length: usize) -> u64 {
    const MASKS: [u64; 64] = {
        let (mut masks, mut length) = ([u64::MAX; 64], 0);
        while length <= MAX_EXACT_LENGTH {
            masks[length] = (1 << (8 * length)) - 1;
            length += 1;
        }
        masks
    };
    u64::from_le_bytes(head) & MASKS[length % 64]
}

/// Returns the index of the first `needle` in `head`.
#[inline]
pub(crate) fn find_byte(head: [u8; 8], needle: u8) -> Option<usize> {
    // The XOR turns matching bytes into zero. Subtracting 1 from every byte then sets the top bit
    // of the first zero byte, and of no earlier byte whose top bit was clear.
    let word = u64::from_le_bytes(head) ^ u64::from_le_bytes([needle; 8]);
    let zeros =
        word.wrapping_sub(u64::from_le_bytes([1; 8])) & !word & u64::from_le_bytes([0x80; 8]);
    (zeros != 0).then(|| zeros.trailing_zeros() as usize / 8)
}

/// Hashes `key` to `bits` bits, from 1 to 64, by Fibonacci hashing.
#[inline]
pub(crate) const fn fibonacci_hash(key: u64, bits: u32) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - bits)
}

/// A fast 32-bit hash of `bytes`.
///
/// The hash has no secret key, so a page can force a collision, and callers treat equal hashes as
/// equal strings. A collision can change how that page's elements nest, what `:nth-of-type()` and
/// its relatives match in it, and which of its text is chosen as main content. It cannot affect
/// another page.
pub(crate) fn hash(bytes: &[u8]) -> u32 {
    let mix = |hash: u64, word: u64| fibonacci_hash(hash.rotate_left(32) ^ word, 64);
    let (words, rest) = bytes.as_chunks();
    let hash =
        words.iter().fold(bytes.len() as u64, |hash, &word| mix(hash, u64::from_le_bytes(word)));
    // Loading some bytes twice is faster than a loop over the rest.
    let last =
        bytes.last_chunk().map_or_else(|| pack_short(rest), |&word| u64::from_le_bytes(word));
    (mix(mix(hash, last), 0) >> 32) as u32
}
