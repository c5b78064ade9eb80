//! The words of classes and ids, and what each hints at.

use std::ops::Range;

use super::dedup::mix;
use crate::util::swar;

const SLOT_BITS: u32 = 12;

/// What the names of an element say of the text in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hint {
    /// For it, if the element has one line, and if it has more.
    pub(super) of_line: f32,
    pub(super) of_box: f32,
    pub(super) is_comment: bool,
    pub(super) is_caption: bool,
    /// The same for names that differ only in their numbers.
    pub(super) key: u32,
}

const COMMENTS: [&str; 6] = ["comment", "comments", "commentlist", "disqus", "respond", "replies"];
const CAPTIONS: [&str; 6] = ["caption", "captions", "credit", "credits", "figcaption", "copyright"];

#[derive(Debug)]
pub(super) struct Lexicon(Vec<(u64, Hint)>);

impl Lexicon {
    pub(super) fn new<'a>(weights: impl IntoIterator<Item = (&'a str, f32, f32)>) -> Self {
        let mut lexicon = Self(vec![(0, Hint::default()); 1 << SLOT_BITS]);
        for (word, of_line, of_box) in weights {
            lexicon.change(word, |hint| (hint.of_line, hint.of_box) = (of_line, of_box));
        }
        COMMENTS.iter().for_each(|word| lexicon.change(word, |hint| hint.is_comment = true));
        CAPTIONS.iter().for_each(|word| lexicon.change(word, |hint| hint.is_caption = true));
        lexicon
    }

    fn change(&mut self, word: &str, mut change: impl FnMut(&mut Hint)) {
        words(word, |key, _| {
            let slot = self.slot(key);
            self.0[slot].0 = key;
            change(&mut self.0[slot].1);
        });
    }

    /// The slot that has `key`, or else a free one.
    fn slot(&self, key: u64) -> usize {
        let mut slot = swar::fibonacci_hash(key, SLOT_BITS) as usize;
        while self.0[slot].0 != key && self.0[slot].0 != 0 {
            slot = (slot + 1) % (1 << SLOT_BITS);
        }
        slot
    }

    pub(super) fn hint(&self, names: &str) -> Hint {
        let (mut sum, mut seen) = (Hint::default(), [0; 32]);
        words(names, |key, _| {
            let slot = self.slot(key);
            if std::mem::replace(&mut seen[slot % 32], key) == key {
                return;
            }
            let hint = self.0[slot].1;
            sum.of_line += hint.of_line;
            sum.of_box += hint.of_box;
            sum.is_comment |= hint.is_comment;
            sum.is_caption |= hint.is_caption;
            sum.key = mix(sum.key, key as u32);
        });
        sum
    }
}

/// Cuts `names` into runs of two or more ASCII letters, and between a small letter and a capital.
/// Passes the place of each to `take`, with a key that ignores case.
pub(super) fn words(names: &str, mut take: impl FnMut(u64, Range<usize>)) {
    let (mut start, mut key, mut was_small) = (0, 0u64, false);
    for (at, byte) in names.bytes().chain([b' ']).enumerate() {
        let is_small = byte.is_ascii_lowercase();
        if !is_small && (was_small || !byte.is_ascii_uppercase()) {
            if at > start + 1 {
                take(key, start..at);
            }
            (start, key) = (at, 0);
        }
        if byte.is_ascii_alphabetic() {
            key = key.rotate_left(5) ^ u64::from(byte & 31);
        } else {
            start = at + 1;
        }
        was_small = is_small;
    }
}
