//! Splits a byline into words and separators.

use super::words::Word;
use crate::article::{
    snapshot::{EDGE, EDGE_AND_SPACE},
    strings::is_word_char,
};

/// A part of a byline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(Word<'a>),
    /// The start or end of an element, or the end of a line.
    Edge,
    /// A separator in a list of names.
    Comma,
    Colon,
    /// A separator between the names and something else.
    Stop,
}

impl<'a> Token<'a> {
    pub(super) fn word(&self) -> Option<Word<'a>> {
        if let Self::Word(word) = *self { Some(word) } else { None }
    }
}

/// Returns the tokens of `text`. Spaces give none.
pub(super) fn tokenize(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut start) = (Vec::with_capacity(text.len() / 4 + 4), 0);
    let is_alphanumeric =
        |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_alphanumeric);
    for (at, character) in text.char_indices() {
        let separator = match character {
            'a'..='z' | 'A'..='Z' => continue,
            // News agencies sign together, as in "AFP/dpa".
            '/' if at > 0 && is_alphanumeric(at - 1) && is_alphanumeric(at + 1) => continue,
            EDGE | EDGE_AND_SPACE | '\n' => Some(Token::Edge),
            ',' | ';' | '/' | '，' | '、' | '；' | '／' | '،' => Some(Token::Comma),
            ':' | '：' => Some(Token::Colon),
            '|' | '•' | '·' | '∙' | '–' | '—' | '(' | ')' | '[' | ']' | '<' | '>' | '»' | '｜'
            | '（' | '）' | '【' | '】' | '=' | '©' => Some(Token::Stop),
            '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}' => None,
            _ if character.is_whitespace() || character.is_control() => None,
            _ => continue,
        };
        push_word(&text[start..at], &mut tokens);
        tokens.extend(separator);
        start = at + character.len_utf8();
    }
    push_word(&text[start..], &mut tokens);
    tokens
}

/// Adds the text between two separators. Without a letter or a digit, it is itself a separator.
fn push_word<'a>(text: &'a str, tokens: &mut Vec<Token<'a>>) {
    if text == "&" || text.contains(is_word_char) {
        tokens.push(Token::Word(Word::new(text)));
    } else if !text.is_empty() {
        tokens.push(Token::Stop);
    }
}
