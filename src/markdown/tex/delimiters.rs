//! Finds the formulas in a text by their delimiters.

use std::ops::Range;

use super::{
    prose::{has_maths_sign, has_tex_syntax, has_word, words},
    tokens,
};
use crate::util::simd_position;

/// The environments that are formulas without further delimiters. Each may also end in `*`.
#[rustfmt::skip]
const ENVIRONMENTS: [&str; 20] = [
    "Bmatrix", "CD", "Vmatrix", "align", "alignat", "aligned", "array", "bmatrix", "cases",
    "displaymath", "eqnarray", "equation", "flalign", "gather", "gathered", "matrix", "multline",
    "pmatrix", "split", "vmatrix",
];

/// A kind of delimiter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Delimiter {
    Dollar,
    TwoDollars,
    Parenthesis,
    Bracket,
    Environment,
}

/// A formula in a text.
#[derive(Debug)]
pub(super) struct Found<'a> {
    /// Includes the delimiters.
    pub(super) range: Range<usize>,
    pub(super) tex: &'a str,
    pub(super) is_display: bool,
}

/// An iterator over the formulas in a text, which takes linear time.
#[derive(Debug)]
pub(super) struct Formulas<'a> {
    text: &'a str,
    /// Everything before this position has been searched.
    pub(super) position: usize,
    /// No formula starts at or after this position.
    last_start: usize,
    /// The kinds of delimiter that have once been left open, and are not searched for again.
    is_unclosed: [bool; 5],
}

impl<'a> Formulas<'a> {
    pub(super) fn starting_before(text: &'a str, last_start: usize) -> Self {
        Self { text, position: 0, last_start, is_unclosed: [false; _] }
    }
}

impl<'a> Iterator for Formulas<'a> {
    type Item = Found<'a>;

    fn next(&mut self) -> Option<Found<'a>> {
        loop {
            let searched = self.text.as_bytes().get(self.position..self.last_start)?;
            let start = self.position + find_opener(searched)?;
            let rest = &self.text[start..];
            let Some(kind) = Delimiter::at_start_of(rest) else {
                self.position = start + tokens(rest).next().map_or(1, |(_, token)| token.len());
                continue;
            };
            self.position = start + kind.length().max(1);
            if self.is_unclosed[kind as usize] {
                continue;
            }
            let Some(end) = kind.find_closer(rest) else {
                self.is_unclosed[kind as usize] = true;
                continue;
            };
            let (tex, after) = (&rest[kind.length()..end], &rest[end + kind.length()..]);
            // A rejected closer may open the next formula.
            self.position = start + end;
            if kind.accepts(tex, after) {
                self.position += kind.length();
                let (range, is_display) = (start..self.position, kind.is_display());
                return Some(Found { range, tex, is_display });
            }
        }
    }
}

/// Returns the position of the first byte that can start a delimiter.
#[inline(always)]
pub(super) fn find_opener(text: &[u8]) -> Option<usize> {
    let at = simd_position(text, |bytes, _| bytes.is_any(b"$\\"));
    (at < text.len()).then_some(at)
}

/// If all of `text` is one formula, returns its TeX and whether it is a display formula.
pub(in crate::markdown) fn strip(text: &str) -> Option<(&str, bool)> {
    let text = text.trim();
    let kind =
        if text.starts_with("$ ") { Delimiter::Dollar } else { Delimiter::at_start_of(text)? };
    let end = kind.find_closer(text).filter(|end| end + kind.length() == text.len())?;
    Some((text[kind.length()..end].trim_start(), kind.is_display()))
}

impl Delimiter {
    fn at_start_of(text: &str) -> Option<Self> {
        match text.as_bytes() {
            [b'$', b'$', ..] => Some(Self::TwoDollars),
            [b'$', ..] => {
                text[1..].starts_with(|it: char| !it.is_whitespace()).then_some(Self::Dollar)
            }
            [b'\\', b'(', ..] => Some(Self::Parenthesis),
            [b'\\', b'[', ..] => Some(Self::Bracket),
            _ => environment_name(text, "\\begin{").map(|_| Self::Environment),
        }
    }

    /// The length of the opener, and of the closer. Those of an environment are part of the TeX.
    fn length(self) -> usize {
        match self {
            Self::Environment => 0,
            Self::Dollar => 1,
            _ => 2,
        }
    }

    fn is_display(self) -> bool {
        !matches!(self, Self::Dollar | Self::Parenthesis)
    }

    /// Returns where the TeX of the formula at the start of `text` ends. A delimiter inside braces
    /// belongs to a nested formula, as in `\text{if $x$}`.
    fn find_closer(self, text: &str) -> Option<usize> {
        let closer = match self {
            Self::Environment => return environment_length(text),
            Self::Dollar => "$",
            Self::TwoDollars => "$$",
            Self::Parenthesis => "\\)",
            Self::Bracket => "\\]",
        };
        let (inner, mut depth) = (&text[self.length()..], 0usize);
        let (end, _) = tokens(inner).find(|&(at, token)| {
            depth = (depth + usize::from(token == "{")).saturating_sub(usize::from(token == "}"));
            depth == 0 && inner[at..].starts_with(closer)
        })?;
        Some(self.length() + end)
    }

    /// Whether `tex`, whose closer is followed by `after`, is a formula. The delimiters also occur
    /// in prices, in regular expressions and in Markdown that was escaped twice.
    fn accepts(self, tex: &str, after: &str) -> bool {
        match self {
            // Pandoc's rule.
            Self::Dollar => {
                has_tex_syntax(tex)
                    && !tex.ends_with(char::is_whitespace)
                    && !after.starts_with(|it: char| it.is_ascii_digit())
            }
            _ if has_maths_sign(tex) => tex.contains(|it: char| it != '\\' && !it.is_whitespace()),
            Self::Parenthesis => {
                let is_padded = tex.starts_with(' ') && tex.ends_with(' ');
                words(tex).count() < 2 - usize::from(is_padded)
                    && tex.contains(|it: char| it != '.' && !it.is_whitespace())
            }
            _ => !has_word(tex) && tex.contains(char::is_alphabetic) && !after.starts_with('$'),
        }
    }
}

/// Returns the name of the known environment in the `command` at the start of `text`.
fn environment_name<'a>(text: &'a str, command: &str) -> Option<&'a str> {
    let rest = text.strip_prefix(command)?;
    let name = &rest[..rest.find(|it: char| !it.is_ascii_alphabetic() && it != '*')?];
    let is_known = ENVIRONMENTS.contains(&name.strip_suffix('*').unwrap_or(name));
    (is_known && rest[name.len()..].starts_with('}')).then_some(name)
}

/// Returns the length of the environment at the start of `text`, including its `\end`.
fn environment_length(text: &str) -> Option<usize> {
    let (name, mut depth) = (environment_name(text, "\\begin{")?, 0);
    let (end, _) = tokens(text).find(|&(at, _)| {
        let is = |command| isize::from(environment_name(&text[at..], command) == Some(name));
        depth += is("\\begin{") - is("\\end{");
        depth == 0
    })?;
    Some(end + "\\end{}".len() + name.len())
}
