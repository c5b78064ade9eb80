//! Splits classes and ids into words with SIMD, so that few branches depend on a word's length.

use std::ops::Range;

use crate::util::{BLOCK, block_mask, strings::run_length, swar, unlikely};

/// Splits `bytes[..length]` into words of two or more ASCII letters, also at camelCase boundaries.
/// Calls `callback` with each word's case-insensitive key and its range.
///
/// This is fastest when `bytes` extends a whole block past `length`.
#[inline(always)]
pub(super) fn split_class_words(
    bytes: &[u8],
    length: usize,
    mut callback: impl FnMut(u64, Range<usize>),
) {
    let mut at = 0;
    while at < length {
        let in_range = u64::MAX >> (at + BLOCK).saturating_sub(length);
        let lower = block_mask(&bytes[at..], |it| it.is_in(b'a'..=b'z')) & in_range;
        let upper = block_mask(&bytes[at..], |it| it.is_in(b'A'..=b'Z')) & in_range;
        // These letters belong to the same word as the byte before them.
        let continuing = lower & (lower | upper) << 1 | upper & upper << 1;
        // The last byte may start a word whose second letter is in the next block.
        let mut starts = (lower | upper) & !continuing & (continuing >> 1 | 1 << (BLOCK - 1));
        let mut next = at + BLOCK;
        while starts != 0 {
            let offset = starts.trailing_zeros() as usize;
            let start = at + offset;
            let mut end = start + 1 + (continuing >> offset >> 1).trailing_ones() as usize;
            starts &= starts - 1;
            if end == at + BLOCK {
                unlikely();
                end = start + word_length(&bytes[start..length]);
                next = end;
                if end == start + 1 {
                    break;
                }
            }
            callback(key(&bytes[start..], end - start), start..end);
        }
        at = next;
    }
}

/// Returns the length of the word that starts `bytes`: its capitals, and then its small letters.
fn word_length(bytes: &[u8]) -> usize {
    let capitals = run_length(bytes, |byte| byte.is_ascii_uppercase());
    capitals + run_length(&bytes[capitals..], |byte| byte.is_ascii_lowercase())
}

/// Returns the key of the word `bytes[..length]`. Each letter rotates the key left by five bits,
/// and its own low five bits are then XORed in.
#[inline(always)]
fn key(bytes: &[u8], length: usize) -> u64 {
    let (mut key, mut at) = (0_u64, 0);
    while at < length {
        let count = (length - at).min(8);
        let word = bytes[at..]
            .first_chunk()
            .map_or_else(|| swar::pack(&bytes[at..]), |word| u64::from_le_bytes(*word));
        // The last letter is in the lowest byte. Each step then joins neighbouring bit fields.
        let mut bits = word.swap_bytes() >> (64 - 8 * count);
        bits = bits & 0x001F_001F_001F_001F | (bits & 0x1F00_1F00_1F00_1F00) >> 3;
        bits = bits & 0x0000_03FF_0000_03FF | (bits & 0x03FF_0000_03FF_0000) >> 6;
        bits = bits & 0xF_FFFF | bits >> 32 << 20;
        key = key.rotate_left(5 * count as u32) ^ bits;
        at += 8;
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Does what `split_class_words` does, one byte at a time.
    fn naive_split(bytes: &[u8]) -> Vec<(u64, Range<usize>)> {
        let (mut words, mut start) = (Vec::new(), 0);
        while start < bytes.len() {
            let range = start..start + word_length(&bytes[start..]).max(1);
            let add = |key: u64, byte: &u8| key.rotate_left(5) ^ u64::from(byte & 31);
            start = range.end;
            words.push((bytes[range.clone()].iter().fold(0, add), range));
        }
        words.retain(|word| word.1.len() > 1);
        words
    }

    fn split(bytes: &[u8], length: usize) -> Vec<(u64, Range<usize>)> {
        let mut words = Vec::new();
        split_class_words(bytes, length, |key, range| words.push((key, range)));
        words
    }

    #[test]
    fn words_end_at_other_characters_and_before_a_capital() {
        let names = "mainNav a post-12_XMLFeed é x2y";
        let words = split(names.as_bytes(), names.len()).into_iter().map(|word| &names[word.1]);
        assert_eq!(Vec::from_iter(words), ["main", "Nav", "post", "XMLFeed"]);
    }

    #[test]
    fn words_are_those_of_a_naive_split_wherever_blocks_end() {
        let (long, capitals) = ("z".repeat(130), "Q".repeat(70));
        let text = format!("a Bc-dE fGH1é ABCd {long}Ab {capitals}x navigationContainer x y A");
        for padding in 0..BLOCK + 2 {
            let bytes = format!("{}{text}", "-".repeat(padding)).into_bytes();
            for length in 0..=bytes.len() {
                assert_eq!(split(&bytes, length), naive_split(&bytes[..length]), "{padding}");
            }
        }
    }
}
