//! Looks up the learnt weights of class words.

use std::hint::select_unpredictable;

use super::{dedup::combine_hashes, hints::ClassHints, words::split_class_words};
use crate::util::swar;

/// Most slots stay free, so that a search seldom needs a second step.
const SLOT_BITS: u32 = 13;

/// What the class words of an element say about its text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClassWeight {
    /// The evidence for main content if the element contains one block.
    pub(super) single_block: f32,
    /// The evidence if it contains more.
    pub(super) multi_block: f32,
    pub(super) hints: ClassHints,
    /// A hash of the words, which is equal for names that differ only in their digits, such as
    /// `post-1` and `post-2`.
    pub(super) key: u32,
}

/// A hash table from the key of a word to its weight, with linear probing.
#[derive(Debug)]
pub(super) struct ClassLexicon {
    /// Indices into `entries`. A free slot has 0.
    slots: Box<[u16; 1 << SLOT_BITS]>,
    /// Each word's key and weight. The first entry is for unknown words.
    entries: Vec<(u64, ClassWeight)>,
}

impl ClassLexicon {
    pub(super) fn new<'a>(weights: impl IntoIterator<Item = (&'a str, f32, f32)>) -> Self {
        let mut lexicon =
            Self { slots: Box::new([0; 1 << SLOT_BITS]), entries: vec![Default::default()] };
        for (word, single_block, multi_block) in weights {
            lexicon.update(word, |weight| {
                (weight.single_block, weight.multi_block) = (single_block, multi_block)
            });
        }
        for &(hint, words) in ClassHints::WORDS {
            lexicon.update(words, |weight| weight.hints = weight.hints | hint);
        }
        lexicon
    }

    fn update(&mut self, words: &str, mut update: impl FnMut(&mut ClassWeight)) {
        split_class_words(words.as_bytes(), words.len(), |key, _| {
            let slot = self.slot(key);
            if self.slots[slot] == 0 {
                self.slots[slot] = self.entries.len() as u16;
                self.entries.push((key, ClassWeight::default()));
            }
            update(&mut self.entries[usize::from(self.slots[slot])].1);
        });
    }

    /// Returns the slot that holds `key`, or else the free slot where it belongs.
    fn slot(&self, key: u64) -> usize {
        let mut slot = swar::fibonacci_hash(key, SLOT_BITS) as usize;
        loop {
            let index = usize::from(self.slots[slot]);
            // One test covers both known and unknown words, which alternate unpredictably.
            if (self.entries[index].0 ^ key).min(index as u64) == 0 {
                return slot;
            }
            slot = (slot + 1) % (1 << SLOT_BITS);
        }
    }

    /// Weighs the names in `bytes[..length]`. A repeated word usually counts once.
    pub(super) fn weigh(&self, bytes: &[u8], length: usize) -> ClassWeight {
        let (mut sum, mut seen) = (ClassWeight::default(), [0; 32]);
        split_class_words(bytes, length, |key, _| {
            let slot = self.slot(key);
            let is_repeat = std::mem::replace(&mut seen[slot % 32], key) == key;
            let index = select_unpredictable(is_repeat, 0, self.slots[slot]);
            let weight = self.entries[usize::from(index)].1;
            sum.single_block += weight.single_block;
            sum.multi_block += weight.multi_block;
            sum.hints = sum.hints | weight.hints;
            sum.key = select_unpredictable(is_repeat, sum.key, combine_hashes(sum.key, key as u32));
        });
        sum
    }
}
