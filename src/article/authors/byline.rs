//! Parses a byline, such as "By Ann Example and Bo Sample, Staff Writers".
//!
//! The words that introduce the names, such as "Written by", are the byline's *prefix*.

use super::{
    names::{NameList, Origin},
    tokens::{Token, tokenize},
    vocabulary::{
        WordKind::{And, By, ByOrParticle, Label, OtherCredit, Verb},
        may_have_prefix,
    },
    words::Word,
};

/// The maximum bytes of a byline. A longer text has no names.
pub(super) const MAX_BYLINE_LENGTH: usize = 600;

/// The names in a byline, and how they are introduced.
#[derive(Debug, Default)]
pub(in crate::article) struct Byline {
    pub(in crate::article) names: Vec<String>,
    pub(super) prefix: Option<Prefix>,
    /// Whether the last name is followed by running text.
    pub(super) is_in_sentence: bool,
}

/// The form of a byline's prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefix {
    /// As in "Author:".
    Label,
    /// "By" is the first word.
    By,
    /// As in "Written by".
    VerbAndBy,
    /// As in "5 March 2024 by".
    ByAfterSeparator,
    /// As in "Posted in News by".
    ByAfterWord,
}

impl Prefix {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Label => "label",
            Self::By => "by",
            Self::VerbAndBy => "verb and by",
            Self::ByAfterSeparator => "by after a separator",
            Self::ByAfterWord => "by after a word",
        }
    }

    /// Returns the prefix whose last word is the token `at`, if there is one.
    fn ending_at(tokens: &[Token<'_>], at: usize, origin: Origin) -> Option<Self> {
        let word = tokens[at].word()?;
        let kind =
            word.kind.filter(|kind| matches!(kind, By | ByOrParticle | Label | OtherCredit))?;
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        let mut earlier = before.iter().rev().filter(|&&token| token != Token::Edge);
        let mut kinds = earlier.clone().map(|token| token.word().and_then(|word| word.kind));
        let kinds = [(); 3].map(|()| kinds.next().flatten());
        let next = after.first().and_then(Token::word);
        // In a declared value, "Di" and "Von" before a single word are part of the name.
        let is_name =
            origin == Origin::Declared && after.len() < 2 && !word.text.eq_ignore_ascii_case("by");
        match (kind, kinds) {
            // One person can be credited with both the text and the photographs.
            (OtherCredit, [Some(And), Some(Label), _]) if next.is_none() => Some(Self::Label),
            (By | ByOrParticle, [Some(OtherCredit), Some(And), Some(Label | Verb)]) => {
                Some(Self::VerbAndBy)
            }
            (OtherCredit, _) | (_, [Some(OtherCredit), ..]) => None,
            (Label, _) => {
                let starts_line =
                    at == 0 && word.is_capitalized() && next.is_some_and(Word::is_name);
                (next.is_none() || starts_line).then_some(Self::Label)
            }
            (_, [Some(Verb | Label), ..]) => Some(Self::VerbAndBy),
            _ if is_name => None,
            _ if earlier.next().is_none() => Some(Self::By),
            _ if before.last().and_then(Token::word).is_some_and(|it| !it.has_digit()) => {
                let has_verb = before.iter().filter_map(Token::word).any(|it| it.is(Verb));
                (kind == By && has_verb).then_some(Self::ByAfterWord)
            }
            _ => Some(Self::ByAfterSeparator),
        }
    }
}

/// Parses a byline from the page's text.
pub(in crate::article) fn parse(text: &str) -> Byline {
    parse_from(text, Origin::Text, false)
}

/// Like [`parse`], but a text without a prefix has no names.
pub(super) fn parse_prefixed(text: &str) -> Byline {
    if may_have_prefix(text) { parse_from(text, Origin::Text, true) } else { Byline::default() }
}

/// Returns the names in a value that is declared to be an author.
pub(in crate::article) fn parse_declared(value: &str) -> Vec<String> {
    let is_url = value.contains("://") || value.starts_with("www.") || value.starts_with('/');
    if is_url || value.len() > MAX_BYLINE_LENGTH {
        return Vec::new();
    }
    let names = Vec::from_iter(value.split(';').map(|name| put_given_name_first(name.trim())));
    parse_from(&names.join(";"), Origin::Declared, false).names
}

/// Turns "Example, Ann B.", as catalogues and citations write it, into "Ann B. Example".
fn put_given_name_first(name: &str) -> String {
    let is_name = |word: Word<'_>| word.is_name() && !word.is_degree();
    let is_inverted = |&(family, given): &(&str, &str)| {
        let (first, initials) = given.split_once(' ').unwrap_or((given, ""));
        !family.contains(' ')
            && !given.contains(',')
            && is_name(Word::new(family))
            && is_name(Word::new(first))
            && initials.split(' ').all(|initial| initial.chars().count() <= 2)
    };
    let parts = name.split_once(", ").filter(is_inverted);
    parts.map_or_else(|| name.into(), |(family, given)| format!("{given} {family}"))
}

fn parse_from(text: &str, origin: Origin, needs_prefix: bool) -> Byline {
    if text.len() > MAX_BYLINE_LENGTH {
        return Byline::default();
    }
    let tokens = tokenize(text);
    let found =
        (0..tokens.len()).find_map(|at| Some((at, Prefix::ending_at(&tokens, at, origin)?)));
    // A name before a label wins, as in "Ann Example, Author".
    let is_used = |&(at, prefix): &(usize, Prefix)| {
        prefix != Prefix::Label || at <= 1 || NameList::read(&tokens[..at], origin).is_empty()
    };
    let (tokens, prefix) = match found.filter(is_used) {
        Some((at, prefix)) => (&tokens[at + 1..], Some(prefix)),
        None if needs_prefix => return Byline::default(),
        None => (&tokens[..], None),
    };
    let list = NameList::read(tokens, origin);
    Byline { names: list.to_strings(), prefix, is_in_sentence: list.is_in_sentence }
}
