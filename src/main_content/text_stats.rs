//! Language-independent statistics about the characters of a text block.

use crate::util::{strings::floor_char_boundary, swar};

/// Only this many leading bytes of a block are examined.
const SAMPLE_LENGTH: usize = 128;
const SHINGLE_HASH_BITS: u32 = 13;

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
        let is_trimmed = matches!(text.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~']);
        let text = if is_trimmed { text } else { text.trim() };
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
/// block that repeats either text. Each entry has one bit for each filter.
#[derive(Debug)]
pub(super) struct ShingleSets([u8; 1 << SHINGLE_HASH_BITS]);

impl ShingleSets {
    pub(super) fn of(texts: [&str; 2]) -> Self {
        let mut entries = [0; _];
        for (set, text) in texts.into_iter().enumerate() {
            for shingle in text.as_bytes().windows(8).filter_map(<[u8]>::first_chunk) {
                entries[Self::index(shingle)] |= 1 << set;
            }
        }
        Self(entries)
    }

    /// Returns the fraction of the shingles at the start of `text` that are in each set.
    pub(super) fn overlaps(&self, text: &str) -> [f32; 2] {
        let mut rest = &text.as_bytes()[..text.len().min(SAMPLE_LENGTH)];
        let (count, mut known) = ((rest.len() / 4).saturating_sub(1).max(1) as f32, [0_u8; 2]);
        while let Some(shingle) = rest.first_chunk() {
            let entry = self.0[Self::index(shingle)];
            (known, rest) = ([known[0] + (entry & 1), known[1] + (entry >> 1)], &rest[4..]);
        }
        known.map(|known| f32::from(known) / count)
    }

    #[inline]
    fn index(shingle: &[u8; 8]) -> usize {
        let lowered = u64::from_le_bytes(*shingle) | u64::from_le_bytes([0x20; 8]);
        swar::fibonacci_hash(lowered, SHINGLE_HASH_BITS) as usize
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
