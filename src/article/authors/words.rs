//! Tests on the form of one word of a byline.

use super::vocabulary::WordKind;

/// A word of a byline, and what it does there unless it is part of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) kind: Option<WordKind>,
}

impl<'a> Word<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, kind: WordKind::of(text) }
    }

    pub(super) fn is(self, kind: WordKind) -> bool {
        self.kind == Some(kind)
    }

    /// Whether the word starts something that is not a name.
    pub(super) fn ends_name(self) -> bool {
        use WordKind::{By, End, Label, OtherCredit, Verb};
        matches!(self.kind, Some(By | End | Label | OtherCredit | Verb))
    }

    /// Whether the word is a conjunction. With a capital, a short one is an initial or a name.
    pub(super) fn is_and(self) -> bool {
        self.is(WordKind::And) && (self.text.chars().count() > 2 || !self.is_capitalized())
    }

    /// Whether the word can be a given name or a family name.
    pub(super) fn is_name(self) -> bool {
        self.is_capitalized() && !self.ends_name() && !self.is(WordKind::Job)
    }

    /// Whether the word looks like "PhD", "M.D." or "RN".
    pub(super) fn is_degree(self) -> bool {
        let count = |test: fn(&u8) -> bool| self.text.bytes().filter(test).count();
        self.text.len() <= 6
            && count(u8::is_ascii_uppercase) > 1
            && count(u8::is_ascii_lowercase) <= 1
    }

    pub(super) fn is_number(self) -> bool {
        self.text.starts_with(char::is_numeric)
    }

    pub(super) fn has_digit(self) -> bool {
        self.text.bytes().any(|byte| byte.is_ascii_digit())
    }

    pub(super) fn is_capitalized(self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    /// Whether the word starts in lower case, and has no capital as "d'Arc" and "al-Amin" have.
    pub(super) fn is_lowercase(self) -> bool {
        self.text.starts_with(char::is_lowercase) && !self.text.contains(char::is_uppercase)
    }

    /// Whether the word is in a script that has no case.
    pub(super) fn is_caseless(self) -> bool {
        self.text.starts_with(|it: char| it > '\u{58F}' && !it.is_lowercase() && !it.is_uppercase())
    }

    pub(super) fn is_chinese_or_korean(self) -> bool {
        self.text.chars().all(|it| matches!(it, '\u{4E00}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}'))
    }
}
