//! Classifies characters as Markdown parsers do.

use crate::{
    html::{dialect::Dialect, reference},
    util::{simd_position, strings::run_length},
};

/// The class of a character next to a run of `*`, `_` or `~`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CharClass {
    Space,
    Punctuation,
    Word,
    /// Either punctuation or part of a word, depending on the parser. Parsers differ on symbols,
    /// and GitHub's looks past a tilde.
    Ambiguous,
}

impl CharClass {
    /// Returns the class of the character before `at`. The start of the text counts as a space.
    pub(super) fn before(text: &str, at: usize) -> Self {
        text[..at].chars().next_back().map_or(Self::Space, Self::of)
    }

    /// Returns the class of the character at `at`. The end of the text counts as a space.
    pub(super) fn after(text: &str, at: usize) -> Self {
        text[at..].chars().next().map_or(Self::Space, Self::of)
    }

    fn of(character: char) -> Self {
        match character {
            // Circled and squared letters are alphabetic to Rust, but are symbols in Unicode.
            '~' | '\u{24B6}'..='\u{24E9}' | '\u{1F130}'..='\u{1F189}' => Self::Ambiguous,
            _ if character.is_alphanumeric() => Self::Word,
            _ if character.is_whitespace() => Self::Space,
            _ if character.is_ascii_punctuation() => Self::Punctuation,
            // The common characters of Unicode's punctuation category.
            '¡'
            | '§'
            | '«'
            | '¶'
            | '·'
            | '»'
            | '¿'
            | '،'
            | '؛'
            | '؟'
            | '।'
            | '॥'
            | '・'
            | '\u{2010}'..='\u{2027}'
            | '\u{2030}'..='\u{2043}'
            | '\u{3001}'..='\u{3003}'
            | '\u{3008}'..='\u{3011}'
            | '\u{3014}'..='\u{301F}'
            | '\u{FF01}'..='\u{FF03}'
            | '\u{FF05}'..='\u{FF0A}'
            | '\u{FF0C}'..='\u{FF0F}'
            | '：'
            | '；'
            | '？'
            | '［'
            | '］' => Self::Punctuation,
            _ => Self::Ambiguous,
        }
    }
}

/// The bytes that end a line, or that can be markup in the middle of one.
pub(super) const SPECIAL_BYTES: [u8; 14] = *b"\n!$&*<[\\]^_`|~";

/// Which kinds of byte a text contains, found in one fast pass.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteSummary(u8);

impl ByteSummary {
    const SPECIAL: u8 = 1;
    const OTHER_SPACE: u8 = 2;

    #[inline]
    pub(crate) fn of(text: &str) -> Self {
        static FLAGS: [u8; 256] = {
            let (mut flags, mut at) = ([0; 256], 0);
            while at < SPECIAL_BYTES.len() {
                flags[SPECIAL_BYTES[at] as usize] = ByteSummary::SPECIAL;
                at += 1;
            }
            let mut byte = 0;
            while byte < flags.len() {
                if matches!(byte as u8, b'\t'..=b'\r' | 0xC2 | 0xE1..=0xE3) {
                    flags[byte] = ByteSummary::OTHER_SPACE;
                }
                byte += 1;
            }
            flags
        };
        Self(text.bytes().fold(0, |flags, byte| flags | FLAGS[usize::from(byte)]))
    }

    /// Whether the text has a byte that can be markup in the middle of a line.
    pub(crate) fn has_special(self) -> bool {
        self.0 & Self::SPECIAL != 0
    }

    /// Whether the text may have white space other than U+0020.
    pub(super) fn may_have_other_space(self) -> bool {
        self.0 & Self::OTHER_SPACE != 0
    }
}

/// Returns the index of the first white space in `text` other than U+0020.
pub(super) fn find_other_space(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += simd_position(&text.as_bytes()[at..], |bytes, next| {
            // 0xE3 also starts kana, whose second byte is higher than that of U+3000.
            let is_ideographic = bytes.is(0xE3) & next.is_in(0..=0x80);
            bytes.is_in(b'\t'..=b'\r') | bytes.is(0xC2) | bytes.is_in(0xE1..=0xE2) | is_ideographic
        });
        let character = text[at..].chars().next()?;
        if character.is_whitespace() {
            return Some(at);
        }
        at += character.len_utf8();
    }
}

/// The length of the longest named character reference, including `&` and `;`.
pub(super) const MAX_REFERENCE_LENGTH: usize = "&CounterClockwiseContourIntegral;".len();

/// Whether the `&` at the start of `text` would be parsed as a character reference.
pub(super) fn starts_reference(text: &str) -> bool {
    let name = &text.as_bytes()[1..text.len().min(MAX_REFERENCE_LENGTH)];
    let length = run_length(name, |byte| byte.is_ascii_alphanumeric() || byte == b'#');
    name.get(length) == Some(&b';')
        && reference::decode(&text[..length + "&;".len()], Dialect::Whatwg, true).is_some()
}

/// Whether the `brackets` in `text` are balanced, and nest no deeper than CommonMark requires every
/// parser to support.
pub(super) fn are_balanced(text: &str, brackets: [u8; 2]) -> bool {
    const MAX_NESTING: u8 = 3;
    let depth = text.bytes().try_fold(0u8, |depth, byte| match byte {
        _ if byte == brackets[0] => (depth < MAX_NESTING).then_some(depth + 1),
        _ if byte == brackets[1] => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// Whether a `<` followed by `next` could start HTML.
pub(super) fn starts_html(next: u8) -> bool {
    next.is_ascii_alphabetic() || matches!(next, b'/' | b'!' | b'?')
}

/// Whether a `<` followed by `bytes` could start an autolink to an email address. More bytes may
/// follow if the text `is_open_ended`.
pub(super) fn may_start_email(mut bytes: impl Iterator<Item = u8>, is_open_ended: bool) -> bool {
    let is_in_name = |it: &u8| it.is_ascii_alphanumeric() || b".!#$%&'*+/=?^_`{|}~-\\".contains(it);
    bytes.find(|it| !is_in_name(it)).map_or(is_open_ended, |next| next == b'@')
}
