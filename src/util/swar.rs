//! Eight bytes as one number, so that a short name is compared or hashed in one instruction.

/// The longest name that its [`first`] word tells from all others, since a zero follows it there.
pub(crate) const MAX_EXACT_LENGTH: usize = 7;

/// The first eight of `bytes`, little-endian, with zeros for those that are missing.
pub(crate) const fn pack(bytes: &[u8]) -> u64 {
    let (mut word, mut at) = (0, 0);
    while at < bytes.len() && at <= MAX_EXACT_LENGTH {
        word |= (bytes[at] as u64) << (8 * at);
        at += 1;
    }
    word
}

/// The [`first`] word of the name of `length` bytes that starts `bytes`.
#[inline]
pub(crate) fn pack_prefix(bytes: &[u8], length: usize) -> u64 {
    match bytes.first_chunk() {
        Some(&head) => pack_masked(head, length.min(8)),
        None => pack(&bytes[..length]),
    }
}

/// The [`first`] word of a name that starts `head` and has a `length` below 64.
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

/// The place of the first `needle` in `head`.
#[inline]
pub(crate) fn find_byte(head: [u8; 8], needle: u8) -> Option<usize> {
    // Matches become zero, and the first zero byte is the first to borrow from its top bit.
    let word = u64::from_le_bytes(head) ^ u64::from_le_bytes([needle; 8]);
    let zeros =
        word.wrapping_sub(u64::from_le_bytes([1; 8])) & !word & u64::from_le_bytes([0x80; 8]);
    (zeros != 0).then(|| zeros.trailing_zeros() as usize / 8)
}

/// A hash of `key` that has so many `bits`, from 1 to 64.
#[inline]
pub(crate) const fn fibonacci_hash(key: u64, bits: u32) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - bits)
}

/// A quick hash of `bytes`. It has no secret key: a page that makes two collide only misnests itself.
pub(crate) fn hash(bytes: &[u8]) -> u32 {
    let mix = |hash: u64, word: u64| fibonacci_hash(hash.rotate_left(32) ^ word, 64);
    let (words, rest) = bytes.as_chunks();
    let hash =
        words.iter().fold(bytes.len() as u64, |hash, &word| mix(hash, u64::from_le_bytes(word)));
    (mix(mix(hash, pack(rest)), 0) >> 32) as u32
}
