//! Language-independent statistics about the characters of a text block.

use crate::util::swar;

/// Only this many leading bytes of a block are examined.
const SAMPLE_LENGTH: usize = 128;

/// What each byte value adds to eight 8-bit counters that share a `u64`. A sample of valid UTF-8 is
/// too short to overflow one.
static BYTE_COUNTS: [u64; 256] = {
    let (mut counts, mut index) = ([0; 256], 0);
    while index < counts.len() {
        let byte = index as u8;
        counts[index] = u64::from_le_bytes([
            byte.is_ascii_digit() as u8,
            byte.is_ascii_uppercase() as u8,
            // 0xEF starts the full-width comma and semicolon of Chinese and Japanese. Their full
            // stop, U+3002, starts with another byte and is not counted.
            matches!(byte, b'.' | b',' | b';' | 0xEF) as u8,
            matches!(byte, b'|' | b'/' | b':' | b'@' | b'>') as u8,
            (byte == "©".as_bytes()[1]) as u8,
            // The bytes to subtract so that a letter counts as one: one for a two-byte letter, and
            // two for the three-byte letters of South Asian scripts.
            matches!(byte, 0xC2..=0xE0) as u8 + (byte == 0xE0) as u8,
            0,
            0,
        ]);
        index += 1;
    }
    counts
};

/// The punctuation at the end of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum TextEnding {
    #[default]
    Other,
    Sentence,
    Colon,
    /// An ellipsis or an arrow, as in a teaser or a "read more" link.
    Ellipsis,
}

/// The statistics of one block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TextStats {
    /// The length in characters. A Chinese, Japanese or Korean character counts as three, and a
    /// blank block has size 0.
    pub(super) size: f32,
    /// The fraction of the characters that are ASCII digits.
    pub(super) digits: f32,
    /// The fraction that are ASCII upper-case letters.
    pub(super) uppercase: f32,
    /// The fraction that are `.`, `,` or `;`.
    pub(super) punctuation: f32,
    /// The fraction that are `|`, `/`, `:`, `@` or `>`.
    pub(super) separators: f32,
    pub(super) has_copyright: bool,
    pub(super) ending: TextEnding,
}

impl TextStats {
    pub(super) fn of(text: &str) -> Self {
        let text = text.trim();
        let sample = &text.as_bytes()[..text.len().min(SAMPLE_LENGTH)];
        let counts = sample.iter().map(|&byte| BYTE_COUNTS[usize::from(byte)]).sum::<u64>();
        let [digits, capitals, punctuation, separators, copyright_bytes, extra_bytes, ..] =
            counts.to_le_bytes();
        let characters = (sample.len() as f32 - f32::from(extra_bytes)).max(1.0);
        Self {
            size: text.len() as f32 * characters / sample.len().max(1) as f32,
            digits: f32::from(digits) / characters,
            uppercase: f32::from(capitals) / characters,
            punctuation: f32::from(punctuation) / characters,
            separators: f32::from(separators) / characters,
            has_copyright: copyright_bytes > 0
                && sample.windows(2).any(|pair| pair == "©".as_bytes()),
            ending: TextEnding::of(text),
        }
    }
}

impl TextEnding {
    fn of(text: &str) -> Self {
        if text.ends_with("..") || text.ends_with(".]") || text.ends_with("…]") {
            return Self::Ellipsis;
        }
        let mut last = text.chars().rev();
        let closes =
            |it: &char| matches!(it, '"' | '\'' | '”' | '“' | '’' | '«' | ')' | '）' | '」' | '』');
        match last.find(|it| !closes(it)) {
            Some('.' | '!' | '?' | '。' | '！' | '？' | '।' | '؟' | '۔' | '։' | '።') => {
                Self::Sentence
            }
            Some('»') if matches!(last.next(), Some('.' | '!' | '?')) => Self::Sentence,
            Some(':' | '：') => Self::Colon,
            Some('…' | '»' | '›' | '>' | '→') => Self::Ellipsis,
            _ => Self::Other,
        }
    }
}

/// A Bloom filter of the eight-byte substrings (shingles) of a short text. It recognizes a block
/// that repeats that text.
#[derive(Debug)]
pub(super) struct ShingleSet([u64; 128]);

impl ShingleSet {
    pub(super) fn of(text: &str) -> Self {
        let mut bits = [0; 128];
        for shingle in text.as_bytes().windows(8) {
            let (word, bit) = Self::bit_position(shingle);
            bits[word] |= bit;
        }
        Self(bits)
    }

    /// Returns the fraction of the shingles at the start of `text` that are in the set.
    pub(super) fn overlap(&self, text: &str) -> f32 {
        let shingles = text.as_bytes()[..text.len().min(SAMPLE_LENGTH)].windows(8).step_by(4);
        let count = shingles.len().max(1);
        let known = shingles.map(Self::bit_position).filter(|&(word, bit)| self.0[word] & bit != 0);
        known.count() as f32 / count as f32
    }

    fn bit_position(shingle: &[u8]) -> (usize, u64) {
        let lowered = swar::pack_prefix(shingle, 8) | u64::from_le_bytes([0x20; 8]);
        let hash = swar::fibonacci_hash(lowered, 13);
        (hash as usize / 64, 1 << (hash % 64))
    }
}
