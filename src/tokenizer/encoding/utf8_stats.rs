//! Collects statistics on how well bytes fit UTF-8. The bytes can arrive in any number of chunks.

use super::{EncodingRef, utf8::ascii_length};

/// Counting stops once malformed sequences outnumber valid ones by this many, which happens early
/// in legacy text.
const MAX_EXCESS_MALFORMED: u32 = 64;

/// Counts of valid and malformed UTF-8 sequences.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Utf8Stats {
    /// The number of valid non-ASCII sequences.
    valid: u32,
    /// The number of valid sequences that legacy text rarely forms by chance.
    distinctive: u32,
    malformed: u32,
    /// Whether a valid two-byte sequence above Latin-1 was seen.
    has_two_byte: bool,
    /// Whether a valid sequence of three or four bytes was seen.
    has_longer: bool,
    /// The lead byte of the current sequence.
    lead: u8,
    /// The number of its continuation bytes that have arrived.
    seen: u8,
    /// The number of continuation bytes that it needs in all, or 0 between sequences.
    needed: u8,
}

impl Utf8Stats {
    /// Counts the sequences in `bytes`. An incomplete last character is not counted.
    pub(super) fn of(bytes: &[u8]) -> Self {
        let mut stats = Self::default();
        stats.update(bytes);
        stats
    }

    pub(super) fn update(&mut self, mut bytes: &[u8]) {
        while !self.is_clearly_not_utf8() {
            if self.needed == 0 && bytes.first().is_some_and(u8::is_ascii) {
                bytes = &bytes[ascii_length(bytes)..];
            }
            let Some(&byte) = bytes.first() else { return };
            bytes = &bytes[usize::from(self.push_byte(byte))..];
        }
    }

    /// Returns whether `byte` was consumed. A byte that interrupts a sequence is not, and must be
    /// pushed again.
    fn push_byte(&mut self, byte: u8) -> bool {
        if self.needed == 0 {
            (self.lead, self.seen) = (byte, 0);
            match byte {
                0xC2..=0xF4 => self.needed = byte.leading_ones() as u8 - 1,
                _ => self.malformed = self.malformed.saturating_add(1),
            }
            return true;
        }
        let allowed = match (self.seen, self.lead) {
            (0, 0xE0) => 0xA0..=0xBF,
            (0, 0xED) => 0x80..=0x9F,
            (0, 0xF0) => 0x90..=0xBF,
            (0, 0xF4) => 0x80..=0x8F,
            _ => 0x80..=0xBF,
        };
        if !allowed.contains(&byte) {
            (self.needed, self.malformed) = (0, self.malformed.saturating_add(1));
            return false;
        }
        self.seen += 1;
        if self.seen == self.needed {
            // Two bytes of legacy text often form a valid sequence, but rarely a common Latin,
            // Greek, Cyrillic, Hebrew or Arabic character.
            let is_rare = matches!(self.lead, 0xC6..=0xCD | 0xD2..=0xD6 | 0xDA..=0xDF);
            self.distinctive = self.distinctive.saturating_add(u32::from(!is_rare));
            self.has_two_byte |= matches!(self.lead, 0xC4..=0xDF);
            self.has_longer |= self.lead >= 0xE0;
            (self.needed, self.valid) = (0, self.valid.saturating_add(1));
        }
        true
    }

    pub(super) fn is_clearly_not_utf8(&self) -> bool {
        self.malformed >= self.valid.saturating_add(MAX_EXCESS_MALFORMED)
    }

    /// Whether the bytes fit UTF-8 better than chance could explain.
    pub(super) fn is_clearly_utf8(&self) -> bool {
        self.malformed == 0 && self.distinctive > 0
            || self.valid / 2 >= self.malformed.saturating_add(2)
    }

    /// Whether the evidence for UTF-8 overrules a label of the legacy `codec`. In Chinese, Japanese
    /// and Korean encodings one character in seven is also valid UTF-8, so a few two-byte sequences
    /// prove nothing.
    pub(super) fn overrules(&self, codec: EncodingRef) -> bool {
        let may_be_chance = self.has_two_byte && !self.has_longer && self.valid < 6;
        self.is_clearly_utf8() && (codec.is_single_byte() || !may_be_chance)
    }

    /// Whether UTF-8 is the best guess. This includes a short text with one stray byte.
    pub(super) fn is_likely_utf8(&self) -> bool {
        self.is_clearly_utf8() || self.malformed == 1 && self.distinctive >= 2
    }

    /// Whether the malformed sequences outnumber the valid ones by more than `margin`.
    pub(super) fn is_mostly_malformed(&self, margin: u32) -> bool {
        self.malformed > self.valid.saturating_add(margin)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_as_the_standard_library_does() {
        let bytes = [
            b'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xE0, 0xE1, 0xED, 0xF0, 0xF4,
            0xF5,
        ];
        for number in 0..bytes.len().pow(4) {
            let text =
                [0, 1, 2, 3].map(|digit| bytes[number / bytes.len().pow(digit) % bytes.len()]);
            let text = [&text[..], b"."].concat();
            let lossy = String::from_utf8_lossy(&text);
            let malformed = lossy.matches('\u{FFFD}').count();
            let valid = lossy.chars().filter(|character| !character.is_ascii()).count() - malformed;
            let stats = Utf8Stats::of(&text);
            assert_eq!([stats.valid as usize, stats.malformed as usize], [valid, malformed]);
        }
    }
}
