//! Encoding repair: checks a declared encoding against the page's bytes. docs/encodings.md has the
//! rules and their accuracy.

use std::cell::OnceCell;

use encoding_rs::{
    GBK, ISO_8859_2, ISO_8859_4, ISO_8859_13, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257, WINDOWS_1258,
};

use super::{
    EncodingRef, EncodingSettings, is_utf16,
    utf8::{self, ascii_length},
    utf8_stats::Utf8Stats,
};

/// To overrule windows-1252, a guess of a non-Latin script needs this many pairs of adjacent
/// non-ASCII bytes.
const MIN_NON_LATIN_PAIRS: usize = 12;
/// To overrule windows-1252, a guess of another Latin encoding needs this many bytes that the two
/// decode differently.
const MIN_DIFFERING_LETTERS: usize = 12;

/// Checks encodings against the bytes in the hold window.
pub(crate) struct LabelChecker<'a> {
    window: &'a [u8],
    settings: &'a EncodingSettings,
    // Both are computed lazily. A correct UTF-8 label needs neither, and guessing is slow.
    stats: OnceCell<Utf8Stats>,
    guess: OnceCell<Option<EncodingRef>>,
}

/// The kinds of encoding that the hold window has ruled out. A META tag after the window is checked
/// against these.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RefutedLabels {
    utf8: bool,
    windows_1252: bool,
    single_byte: bool,
    multi_byte: bool,
}

impl RefutedLabels {
    pub(super) fn includes(self, codec: EncodingRef) -> bool {
        match codec {
            _ if codec == UTF_8 => self.utf8,
            _ if codec == WINDOWS_1252 => self.windows_1252,
            _ if codec.is_single_byte() => self.single_byte,
            _ => self.multi_byte,
        }
    }
}

impl<'a> LabelChecker<'a> {
    pub(crate) fn new(window: &'a [u8], settings: &'a EncodingSettings) -> Self {
        Self { window, settings, stats: OnceCell::new(), guess: OnceCell::new() }
    }

    /// Chooses the encoding for a page that declares `declared`. `other` returns a second,
    /// conflicting declaration if the page has one.
    pub(super) fn choose_encoding(
        &self,
        declared: EncodingRef,
        other: impl FnOnce() -> Option<EncodingRef>,
    ) -> EncodingRef {
        if is_utf16(declared) || declared == UTF_8 && utf8::is_valid_so_far(self.window) {
            return declared;
        }
        if declared != UTF_8 && self.stats().overrules(declared) {
            return UTF_8;
        }
        let is_refuted = self.refutes(declared);
        // A guess from few bytes cannot overrule windows-1252 alone, but it can if a second
        // declaration agrees with it.
        let is_doubted =
            declared == WINDOWS_1252 && self.guess().is_some_and(|guess| guess != declared);
        if !is_refuted && !is_doubted {
            return declared;
        }
        match other().filter(|&other| !self.refutes(other)) {
            Some(other) if is_refuted || Some(other) == self.guess() => other,
            _ if is_refuted => self.guess().unwrap_or(self.settings.default_choice().0),
            _ => declared,
        }
    }

    pub(super) fn refuted(&self) -> RefutedLabels {
        RefutedLabels {
            utf8: self.refutes(UTF_8),
            windows_1252: self.refutes(WINDOWS_1252),
            single_byte: self.refutes(WINDOWS_1250),
            multi_byte: self.refutes(GBK),
        }
    }

    fn refutes(&self, codec: EncodingRef) -> bool {
        if codec == UTF_8 {
            // If the page continues past the window, one or two stray bytes must not decide how the
            // rest is decoded.
            let is_full = self.window.len() >= self.settings.window;
            return self.stats().is_mostly_malformed(if is_full { 2 } else { 0 });
        }
        self.stats().overrules(codec) || codec == WINDOWS_1252 && self.is_clearly_not_western()
    }

    pub(crate) fn is_clearly_not_western(&self) -> bool {
        let latin = [
            WINDOWS_1250,
            ISO_8859_2,
            WINDOWS_1254,
            WINDOWS_1257,
            ISO_8859_4,
            ISO_8859_13,
            WINDOWS_1258,
        ];
        match self.guess() {
            None => false,
            Some(guess) if guess == WINDOWS_1252 || guess == UTF_8 => false,
            Some(guess) if latin.contains(&guess) => {
                // Count only the bytes that the two encodings decode differently.
                let differs = |byte: &&u8| {
                    let byte = [**byte];
                    guess.decode_without_bom_handling(&byte)
                        != WINDOWS_1252.decode_without_bom_handling(&byte)
                };
                let letters = self.window.iter().filter(|&&byte| byte >= 0xA1);
                letters.take(1024).filter(differs).nth(MIN_DIFFERING_LETTERS - 1).is_some()
            }
            // ISO-2022-JP is all ASCII bytes, and is guessed from its escape sequences.
            Some(_) if self.window.is_ascii() => true,
            Some(_) => {
                let is_in_run =
                    |pair: &&[u8]| pair[0] >= 0x80 && pair[1] >= 0x80 && pair[0] != pair[1];
                self.window.windows(2).filter(is_in_run).nth(MIN_NON_LATIN_PAIRS - 1).is_some()
            }
        }
    }

    fn stats(&self) -> &Utf8Stats {
        self.stats.get_or_init(|| Utf8Stats::of(self.window))
    }

    fn guess(&self) -> Option<EncodingRef> {
        *self.guess.get_or_init(|| self.settings.guess(self.window))
    }
}

/// Used when repair is off. Collects UTF-8 statistics over one hold window, so that a notice can
/// report a page that looks like UTF-8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Utf8Monitor {
    stats: Utf8Stats,
    /// How many more bytes to examine. Counting starts at the first non-ASCII byte.
    remaining: u32,
    has_started: bool,
}

impl Utf8Monitor {
    pub(super) fn new(window: usize) -> Self {
        Self {
            stats: Utf8Stats::default(),
            remaining: window.try_into().unwrap_or(u32::MAX),
            has_started: false,
        }
    }

    pub(super) fn update(&mut self, mut bytes: &[u8]) {
        if !self.has_started {
            bytes = &bytes[ascii_length(bytes)..];
            self.has_started = !bytes.is_empty();
        }
        let bytes = &bytes[..bytes.len().min(self.remaining as usize)];
        self.remaining -= bytes.len() as u32;
        self.stats.update(bytes);
    }

    pub(super) fn overrules(&self, codec: EncodingRef) -> bool {
        self.stats.overrules(codec)
    }
}
