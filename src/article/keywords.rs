//! Finds any of many keywords in a short text.
//!
//! An Aho-Corasick DFA for these keywords is slow to build, and the searches of one page are too
//! few to keep it in the cache. This table takes 4 KB.

use std::{cmp::Reverse, iter};

use crate::util::swar::fibonacci_hash;

/// The bytes of a keyword that are hashed. No keyword is shorter.
const PREFIX: usize = 3;
const SLOTS: usize = 1 << 12;

/// Up to 255 keywords, each with a meaning of type `T`. A search ignores ASCII case. Where keywords
/// overlap, the leftmost and longest wins.
#[derive(Debug)]
pub(super) struct KeywordMatcher<T> {
    /// Sorted by slot, and then from the longest.
    keywords: Vec<(usize, &'static str, T)>,
    /// The number of each slot's first keyword, from 1. It is 0 if the slot has none.
    first: [u8; SLOTS],
}

impl<T: Copy> KeywordMatcher<T> {
    /// Takes each meaning with its keywords, which are separated by `|`.
    pub(super) fn new(table: impl IntoIterator<Item = (T, &'static str)>) -> Self {
        let mut keywords = Vec::new();
        for (meaning, list) in table {
            keywords.extend(list.split('|').map(|word| (slot(word.as_bytes()), word, meaning)));
        }
        debug_assert!(keywords.len() <= u8::MAX.into());
        keywords.sort_by_key(|&(slot, word, _)| (slot, Reverse(word.len())));
        let mut first = [0; SLOTS];
        for (index, keyword) in keywords.iter().enumerate().rev() {
            first[keyword.0] = index as u8 + 1;
        }
        Self { keywords, first }
    }

    /// Returns the meaning of each keyword in `text`, in order.
    pub(super) fn find(&self, text: &(impl AsRef<[u8]> + ?Sized)) -> impl Iterator<Item = T> {
        let mut rest = text.as_ref();
        iter::from_fn(move || {
            loop {
                rest = &rest[rest.windows(PREFIX).position(|it| self.first[slot(it)] != 0)?..];
                if let Some((length, meaning)) = self.keyword_at_start(rest) {
                    rest = &rest[length..];
                    return Some(meaning);
                }
                rest = &rest[1..];
            }
        })
    }

    /// Returns the length and the meaning of the longest keyword that `text` starts with.
    fn keyword_at_start(&self, text: &[u8]) -> Option<(usize, T)> {
        let slot = slot(text);
        let from_first = &self.keywords[usize::from(self.first[slot]).checked_sub(1)?..];
        from_first.iter().take_while(|it| it.0 == slot).find_map(|&(_, word, meaning)| {
            let start = text.get(..word.len())?;
            start.eq_ignore_ascii_case(word.as_bytes()).then_some((word.len(), meaning))
        })
    }
}

/// Hashes the first [`PREFIX`] bytes, ignoring ASCII case.
#[inline(always)]
fn slot(bytes: &[u8]) -> usize {
    let prefix = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]) | 0x20_2020;
    fibonacci_hash(prefix.into(), SLOTS.ilog2()) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_leftmost_and_longest_keyword_wins_in_any_case() {
        let matcher = KeywordMatcher::new([(1, "post|date"), (2, "posted-by|update"), (3, "更新")]);
        for (text, meanings) in [
            ("Posted-By post", &[2, 1][..]),
            ("posted-b", &[1]),
            ("last-UPDATE date", &[2, 1]),
            ("最終更新", &[3]),
            ("pos dat", &[]),
            ("po", &[]),
        ] {
            assert_eq!(Vec::from_iter(matcher.find(text)), meanings, "{text}");
        }
    }
}
