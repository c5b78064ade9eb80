//! Compares texts by the words that they share.

use crate::article::strings::{is_word_char, to_lowercase};

/// The sorted hashes of a text's distinct words. A Chinese or Japanese character counts as a word.
#[derive(Debug)]
pub(super) struct WordSet(Vec<u32>);

impl WordSet {
    pub(super) fn of(text: &str) -> Self {
        let (mut hashes, mut hash) = (Vec::with_capacity(text.len() / 4 + 1), 0u32);
        for character in text.chars() {
            let is_in_word = is_word_char(character);
            if is_in_word {
                hash = hash.wrapping_mul(31).wrapping_add(to_lowercase(character).into());
            }
            if hash != 0 && (!is_in_word || matches!(character, '\u{3040}'..='\u{9FFF}')) {
                hashes.push(std::mem::take(&mut hash));
            }
        }
        hashes.extend((hash != 0).then_some(hash));
        hashes.sort_unstable();
        hashes.dedup();
        Self(hashes)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Returns how many quarters of these words are in `other`, and of `other` are in these.
    pub(super) fn overlap(&self, other: &Self) -> (usize, usize) {
        let common = self.0.iter().filter(|word| other.0.binary_search(word).is_ok()).count();
        (4 * common / self.len().max(1), 4 * common / other.len().max(1))
    }
}
