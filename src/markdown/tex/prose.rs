//! Tells TeX from ordinary words, where a page can have either.

use crate::util::simd_position;

/// The names that a formula may spell without a backslash.
const FUNCTION_NAMES: [&str; 12] =
    ["cos", "det", "dim", "exp", "gcd", "lim", "log", "max", "min", "mod", "sin", "tan"];

/// Whether `text` has a command, a power or an index.
pub(in crate::markdown) fn has_tex_syntax(text: &str) -> bool {
    text.contains(['\\', '^', '_'])
}

/// Whether `text` has a character that is common in formulas and rare in sentences.
pub(in crate::markdown) fn has_maths_sign(text: &str) -> bool {
    simd_position(text.as_bytes(), |bytes, _| bytes.is_any(b"\\^_{=<>+")) < text.len()
}

/// Returns the runs of three or more letters. Capitals alone, as in `ABC`, name points instead.
pub(in crate::markdown) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_word = |run: &&str| {
        run.chars().nth(2).is_some()
            && !run.chars().all(char::is_uppercase)
            && !FUNCTION_NAMES.contains(run)
    };
    text.split(|it: char| !it.is_alphabetic()).filter(is_word)
}

pub(in crate::markdown) fn has_word(text: &str) -> bool {
    words(text).next().is_some()
}

/// Whether the text alternative of a formula is TeX, rather than a label, the name of a file or
/// the formula as it is read aloud.
pub(in crate::markdown) fn is_tex_alternative(text: &str) -> bool {
    if has_maths_sign(text) {
        return ![".gif", ".jpg", ".png", ".svg"].iter().any(|it| text.ends_with(it));
    }
    text.is_ascii() && text.bytes().any(|it| it.is_ascii_alphanumeric()) && !has_word(text)
}
