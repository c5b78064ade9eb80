//! Reads a list of names from the tokens of a byline, until something else starts.

use super::{
    tokens::Token,
    vocabulary::WordKind::{
        ByOrParticle, End, Job, JobModifier, Organization, Particle, Suffix, Team,
    },
    words::Word,
};
use crate::article::{dates::is_month_name, declared::MAX_PER_PROPERTY, strings::is_word_char};

const MAX_NAME_LENGTH: usize = 100;
const MAX_NAME_WORDS: usize = 6;

/// Where a byline comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// The page's text, in which only capitals show where a name ends.
    Text,
    /// A value that is declared to be an author, and so may be any name.
    Declared,
}

/// The names at the start of some tokens.
#[derive(Debug)]
pub(super) struct NameList<'a> {
    origin: Origin,
    /// The words of each name.
    names: Vec<Vec<Word<'a>>>,
    /// Whether a job title or an employer has been read. Then only "and" introduces another name.
    is_in_affiliation: bool,
    /// Whether the last name is followed by running text.
    pub(super) is_in_sentence: bool,
}

impl<'a> NameList<'a> {
    pub(super) fn read(tokens: &[Token<'a>], origin: Origin) -> Self {
        let mut list =
            Self { origin, names: Vec::new(), is_in_affiliation: false, is_in_sentence: false };
        let mut rest = Some(tokens);
        while let Some(tokens) = rest.filter(|_| list.names.len() < MAX_PER_PROPERTY) {
            rest = list.read_entry(tokens);
        }
        list
    }

    pub(super) fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub(super) fn to_strings(&self) -> Vec<String> {
        self.names.iter().map(|words| join(words)).filter(|name| is_plausible(name)).collect()
    }

    /// Reads some separators and one phrase. Returns the rest of `tokens`, if the list can continue.
    fn read_entry<'t>(&mut self, tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
        let is_separator =
            |token: &&Token<'_>| token.word().is_none_or(|word| word.is_and() && !self.is_empty());
        let (separators, tokens) = tokens.split_at(tokens.iter().take_while(is_separator).count());
        let has_and = separators.iter().any(|token| token.word().is_some());
        let continues =
            (has_and || separators.contains(&Token::Comma)) && !separators.contains(&Token::Stop);
        if !self.is_empty() && !continues {
            return None;
        }
        let (mut words, rest) = self.split_phrase(tokens);
        // A short phrase before a colon is the label of something else. In Chinese it is one word.
        if self.origin == Origin::Text && rest.first() == Some(&Token::Colon) {
            let label = words.pop_if(|word| word.is_chinese_or_korean());
            if label.is_none() && words.len() <= 2 {
                return None;
            }
        }
        if words.is_empty() {
            return None;
        }
        let length = (0..words.len()).find(|&at| self.is_end_of_name(&words, at));
        let name = &words[..length.unwrap_or(words.len())];
        match (has_and, self.is_in_affiliation) {
            _ if self.is_empty() => self.add_name(name),
            (true, false) => self.add_name(name),
            (true, true) if is_full_name(name) && !name.iter().any(is_affiliation) => {
                self.add_name(name)
            }
            (false, false) => self.add_after_comma(name),
            (_, true) => {}
        }
        let Some(next) = words.get(name.len()) else { return Some(rest) };
        self.is_in_sentence = next.is_lowercase() && next.kind.is_none();
        None
    }

    /// Returns the words up to the next separator, and the tokens after them.
    fn split_phrase<'t>(&self, tokens: &'t [Token<'a>]) -> (Vec<Word<'a>>, &'t [Token<'a>]) {
        let mut words: Vec<Word<'_>> = Vec::new();
        for (at, &token) in tokens.iter().enumerate() {
            let one_word_follows =
                || tokens[at + 1..].iter().map_while(Token::word).take(2).count() == 1;
            match token {
                // One name can have a conjunction, as in "Ortega y Gasset" and "Example & Sons".
                Token::Word(word) if word.is_and() && at > 0 => {
                    let is_ambiguous =
                        word.text.len() == 1 && word.text != "&" || self.origin == Origin::Declared;
                    if !is_ambiguous || words.len() > 1 && !one_word_follows() {
                        return (words, &tokens[at..]);
                    }
                    words.push(Word { kind: Some(Particle), ..word });
                }
                Token::Word(word) => words.push(word),
                // The given name and the family name can have an element each.
                Token::Edge
                    if at == 1
                        && words[0].is_name()
                        && one_word_follows()
                        && tokens[2].word().is_some_and(|it| it.is_name() && it.kind.is_none()) => {
                }
                _ => return (words, &tokens[at..]),
            }
        }
        (words, &[])
    }

    /// Whether the word `at` in a phrase is not part of the name or of a job title.
    fn is_end_of_name(&self, words: &[Word<'_>], at: usize) -> bool {
        let (word, next) = (words[at], words.get(at + 1));
        let starts_date = || {
            word.is_number() || next.is_some_and(|it| it.is_number()) && is_month_name(word.text)
        };
        match word.kind {
            _ if self.origin == Origin::Declared && at <= 1 => word.ends_name() && words.len() == 1,
            _ if self.origin == Origin::Declared => word.ends_name() || starts_date(),
            // "In" and "To" also are given names.
            Some(End) if at == 0 && word.text.len() == 2 && next.is_some() => word.is_lowercase(),
            _ if word.ends_name() => true,
            Some(Job | JobModifier | Team) => false,
            _ if !word.is_lowercase() => starts_date(),
            Some(Particle | ByOrParticle) => {
                let mut others =
                    words[at + 1..].iter().filter(|it| !it.is(Particle) || !it.is_lowercase());
                !others.next().is_some_and(|it| it.is_name())
            }
            // A user name can be one or two words in lower case.
            _ if at == 0 => {
                next.is_some_and(|it| !it.is(End) && (words.len() > 2 || !it.is_lowercase()))
            }
            _ => at > 1 || !words[0].is_lowercase(),
        }
    }

    /// Adds the name in `words`, without a job title before or after it.
    fn add_name(&mut self, words: &[Word<'a>]) {
        self.is_in_affiliation = false;
        if !words.iter().any(|word| word.is(Job)) {
            return self.push(words);
        }
        let is_title = |word: &Word<'_>| word.is(Job) || word.is(JobModifier) || word.is(Team);
        let before = words.split(is_title).next().unwrap_or_default();
        let after = words.rsplit(is_title).next().unwrap_or_default();
        if is_full_name(before) {
            self.push(before);
            self.is_in_affiliation = true;
        } else if is_full_name(after) && !after[0].is(Particle) {
            self.push(after);
        }
    }

    /// Adds the `words` after a comma, which may be another name or say more about the last one.
    fn add_after_comma(&mut self, words: &[Word<'a>]) {
        let Some(last) = self.names.last_mut() else { return };
        match words {
            [suffix] if suffix.is(Suffix) => last.push(*suffix),
            _ if words.iter().any(is_affiliation) => self.is_in_affiliation = true,
            _ if last.len() > 1 && words.iter().all(|word| word.is_degree()) => {}
            // One word after a full name is a place or an employer.
            _ if last.len() > 1 && !is_full_name(words) => self.is_in_affiliation = true,
            _ => self.push(words),
        }
    }

    fn push(&mut self, mut words: &[Word<'a>]) {
        while let [name @ .., family, last] = words
            && last.is_degree()
            && !name.is_empty()
            && family.is_name()
            && family.text.contains(char::is_lowercase)
        {
            words = &words[..words.len() - 1];
        }
        // Chinese and Korean names have no space inside, so a space separates two of them. A
        // Japanese name can have one.
        let is_list = words.iter().all(|word| word.is_chinese_or_korean())
            && (words.len() > 2 || words.iter().all(|word| word.text.chars().count() == 3));
        if is_list {
            let room = MAX_PER_PROPERTY - self.names.len();
            self.names.extend(words.iter().take(room).map(|&word| vec![word]));
        } else if (1..=MAX_NAME_WORDS).contains(&words.len()) {
            self.names.push(words.into());
        }
    }
}

fn is_affiliation(word: &Word<'_>) -> bool {
    matches!(word.kind, Some(Job | JobModifier | Team | Organization))
}

fn is_full_name(words: &[Word<'_>]) -> bool {
    words.len() > 1 || words.first().is_some_and(|word| word.is_caseless())
}

/// Joins the words of a name. A full stop at the end is dropped, unless it ends an abbreviation.
fn join(words: &[Word<'_>]) -> String {
    let mut name = String::with_capacity(32);
    for word in words {
        name.extend([if name.is_empty() { "" } else { " " }, word.text.trim_start_matches('@')]);
    }
    if !name.is_ascii() {
        name.retain(|character| character != '\u{AD}');
    }
    let is_abbreviated = |word: &Word<'_>| {
        word.text.chars().count() <= 2 || word.is(Suffix) || word.is(Organization)
    };
    if name.ends_with('.') && !words.last().is_some_and(is_abbreviated) {
        name.pop();
    }
    name
}

/// Whether `name` is neither a placeholder, an e-mail address, a sentence nor a piece of code.
fn is_plausible(name: &str) -> bool {
    let placeholders = ["null", "none", "undefined", "unknown", "array", "n/a"];
    name.len() <= MAX_NAME_LENGTH
        && name.chars().filter(|&it| is_word_char(it) && !it.is_ascii_digit()).nth(1).is_some()
        && !name.contains(['@', '{', '%', '$', '?', '!', '"', '“', '”', '。'])
        && !placeholders.iter().any(|it| name.eq_ignore_ascii_case(it))
}
