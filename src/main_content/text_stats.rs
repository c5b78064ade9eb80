//! Language-independent statistics about the characters of a text block.

use crate::util::{strings::floor_char_boundary, swar};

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
            // 0xEF starts the full-width comma and semicolon of Chinese and Japanese.
            matches!(byte, b'.' | b',' | b';' | 0xEF) as u8,
            matches!(byte, b'|' | b'/' | b':' | b'@' | b'>') as u8,
            // These bytes start `©` and the currency signs.
            matches!(byte, b'$' | 0xC2 | 0xE2 | 0xEF) as u8,
            // The bytes to subtract so that a letter counts as one: one for a two-byte letter, and
            // two for the three-byte letters of South Asian scripts.
            matches!(byte, 0xC2..=0xE0) as u8 + (byte == 0xE0) as u8,
            // This byte starts the ideographic comma and full stop, but also kana.
            (byte == 0xE3) as u8,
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
    /// The fraction that are `.`, `,` or `;`, or their Chinese and Japanese forms.
    pub(super) punctuation: f32,
    /// The fraction that are `|`, `/`, `:`, `@` or `>`.
    pub(super) separators: f32,
    pub(super) has_copyright: bool,
    pub(super) has_currency: bool,
    pub(super) ending: TextEnding,
}

impl TextStats {
    pub(super) fn of(text: &str) -> Self {
        let text = text.trim();
        let sample = &text[..floor_char_boundary(text, SAMPLE_LENGTH)];
        let counts = sample.bytes().map(|byte| BYTE_COUNTS[usize::from(byte)]).sum::<u64>();
        let [digits, capitals, punctuation, separators, sign_bytes, extra_bytes, cjk_bytes, _] =
            counts.to_le_bytes();
        let ideographic = if cjk_bytes > 0 { sample.matches(['。', '、']).count() } else { 0 };
        let characters = (sample.len() as f32 - f32::from(extra_bytes)).max(1.0);
        Self {
            size: text.len() as f32 * characters / sample.len().max(1) as f32,
            digits: f32::from(digits) / characters,
            uppercase: f32::from(capitals) / characters,
            punctuation: (f32::from(punctuation) + ideographic as f32) / characters,
            separators: f32::from(separators) / characters,
            has_copyright: sign_bytes > 0 && sample.contains('©'),
            has_currency: sign_bytes > 0 && digits > 0 && sample.contains(is_currency_sign),
            ending: TextEnding::of(text),
        }
    }
}

fn is_currency_sign(character: char) -> bool {
    matches!(character, '$' | '£' | '¥' | '\u{20A0}'..='\u{20C0}' | '￥')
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

/// Two Bloom filters, of the eight-byte substrings (shingles) of two short texts. They recognize a
/// block that repeats either text.
#[derive(Debug)]
pub(super) struct ShingleSets([[u64; 2]; 128]);

impl ShingleSets {
    pub(super) fn of(texts: [&str; 2]) -> Self {
        let mut bits = [[0; 2]; 128];
        for (set, text) in texts.into_iter().enumerate() {
            for (word, bit) in text.as_bytes().windows(8).map(Self::bit_position) {
                bits[word][set] |= 1 << bit;
            }
        }
        Self(bits)
    }

    /// Returns the fraction of the shingles at the start of `text` that are in each set.
    pub(super) fn overlaps(&self, text: &str) -> [f32; 2] {
        let shingles = text.as_bytes()[..text.len().min(SAMPLE_LENGTH)].windows(8).step_by(4);
        let (count, mut known) = (shingles.len().max(1) as f32, [0_u32; 2]);
        for (word, bit) in shingles.map(Self::bit_position) {
            known = [0, 1].map(|set| known[set] + (self.0[word][set] >> bit & 1) as u32);
        }
        known.map(|known| known as f32 / count)
    }

    fn bit_position(shingle: &[u8]) -> (usize, u64) {
        let lowered = swar::pack_prefix(shingle, 8) | u64::from_le_bytes([0x20; 8]);
        let hash = swar::fibonacci_hash(lowered, 13);
        (hash as usize / 64, hash % 64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ideographic_full_stop_is_punctuation_and_kana_is_not() {
        let (stopped, open) = (TextStats::of("あいう。"), TextStats::of("あいうえ"));
        assert!(stopped.punctuation > 0.0 && stopped.ending == TextEnding::Sentence);
        assert!(open.punctuation == 0.0 && open.ending != TextEnding::Sentence);
    }
}
