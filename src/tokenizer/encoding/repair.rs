//! Checks labels against the bytes. docs/encodings.md has the rules, and how well they do.

use std::cell::OnceCell;

use encoding_rs::{
    GBK, ISO_8859_2, ISO_8859_4, ISO_8859_13, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257, WINDOWS_1258,
};

use super::{
    Codec, Settings, is_utf16,
    utf8::{self, ascii_length},
    utf8_stats::Census,
};

/// What it takes to overrule windows-1252 on the guess alone: for another script, this many pairs of
/// bytes other than ASCII; for another Latin alphabet, this many letters that it reads otherwise.
const OTHER_SCRIPT: usize = 12;
const OTHER_LATIN: usize = 12;

/// What the held window says about its encoding.
pub(crate) struct Evidence<'a> {
    window: &'a [u8],
    settings: &'a Settings,
    // Neither is needed for a truthful label of UTF-8, and the guess is slow.
    census: OnceCell<Census>,
    guess: OnceCell<Option<Codec>>,
}

/// Which labels the window has refuted, for a META that comes after it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Refuted {
    utf8: bool,
    windows_1252: bool,
    single_byte: bool,
    multi_byte: bool,
}

impl Refuted {
    pub(super) fn includes(self, codec: Codec) -> bool {
        match codec {
            _ if codec == UTF_8 => self.utf8,
            _ if codec == WINDOWS_1252 => self.windows_1252,
            _ if codec.is_single_byte() => self.single_byte,
            _ => self.multi_byte,
        }
    }
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(window: &'a [u8], settings: &'a Settings) -> Self {
        Self { window, settings, census: OnceCell::new(), guess: OnceCell::new() }
    }

    /// What to read a page as that is labelled `claim`. It may have an `other` declaration too.
    pub(super) fn judge(&self, claim: Codec, other: impl FnOnce() -> Option<Codec>) -> Codec {
        if is_utf16(claim) || claim == UTF_8 && utf8::is_valid_so_far(self.window) {
            return claim;
        }
        if claim != UTF_8 && self.census().overrules(claim) {
            return UTF_8;
        }
        let is_refuted = self.refutes(claim);
        // A second witness against windows-1252 makes up for a guess from few bytes.
        let is_doubted = claim == WINDOWS_1252 && self.guess().is_some_and(|guess| guess != claim);
        if !is_refuted && !is_doubted {
            return claim;
        }
        match other().filter(|&other| !self.refutes(other)) {
            Some(other) if is_refuted || Some(other) == self.guess() => other,
            _ if is_refuted => self.guess().unwrap_or(self.settings.presumed().0),
            _ => claim,
        }
    }

    pub(super) fn refuted(&self) -> Refuted {
        Refuted {
            utf8: self.refutes(UTF_8),
            windows_1252: self.refutes(WINDOWS_1252),
            single_byte: self.refutes(WINDOWS_1250),
            multi_byte: self.refutes(GBK),
        }
    }

    fn refutes(&self, codec: Codec) -> bool {
        if codec == UTF_8 {
            // If the page goes on, a stray byte or two must not decide how all the rest is read.
            let is_full = self.window.len() >= self.settings.window;
            return self.census().is_mostly_malformed(if is_full { 2 } else { 0 });
        }
        self.census().overrules(codec) || codec == WINDOWS_1252 && self.is_plainly_not_western()
    }

    pub(crate) fn is_plainly_not_western(&self) -> bool {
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
                // Only what the two read differently bears on the choice.
                let differs = |byte: &&u8| {
                    let byte = [**byte];
                    guess.decode_without_bom_handling(&byte)
                        != WINDOWS_1252.decode_without_bom_handling(&byte)
                };
                let letters = self.window.iter().filter(|&&byte| byte >= 0xA1);
                letters.take(1024).filter(differs).nth(OTHER_LATIN - 1).is_some()
            }
            // ISO-2022-JP is guessed from its escapes alone.
            Some(_) if self.window.is_ascii() => true,
            Some(_) => {
                let is_in_run =
                    |pair: &&[u8]| pair[0] >= 0x80 && pair[1] >= 0x80 && pair[0] != pair[1];
                self.window.windows(2).filter(is_in_run).nth(OTHER_SCRIPT - 1).is_some()
            }
        }
    }

    fn census(&self) -> &Census {
        self.census.get_or_init(|| Census::of(self.window))
    }

    fn guess(&self) -> Option<Codec> {
        *self.guess.get_or_init(|| self.settings.guess(self.window))
    }
}

/// Without repair, watches the first window of a page in order to tell if it was UTF-8 after all.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    census: Census,
    /// How many more bytes count. The window opens at the first that is not ASCII.
    room: u32,
    is_open: bool,
}

impl Watch {
    pub(super) fn new(window: usize) -> Self {
        Self {
            census: Census::default(),
            room: window.try_into().unwrap_or(u32::MAX),
            is_open: false,
        }
    }

    pub(super) fn count(&mut self, mut bytes: &[u8]) {
        if !self.is_open {
            bytes = &bytes[ascii_length(bytes)..];
            self.is_open = !bytes.is_empty();
        }
        let bytes = &bytes[..bytes.len().min(self.room as usize)];
        self.room -= bytes.len() as u32;
        self.census.count(bytes);
    }

    pub(super) fn overrules(&self, codec: Codec) -> bool {
        self.census.overrules(codec)
    }
}
