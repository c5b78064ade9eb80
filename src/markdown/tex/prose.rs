//! Tells TeX from ordinary words, where a page can have either.

/// The names that a formula may spell without a backslash.
const FUNCTION_NAMES: [&str; 12] =
    ["cos", "det", "dim", "exp", "gcd", "lim", "log", "max", "min", "mod", "sin", "tan"];

/// Whether `text` has a command, a power or an index.
pub(in crate::markdown) fn has_tex_syntax(text: &str) -> bool {
    text.contains(['\\', '^', '_'])
}

/// Whether `text` has a character that is common in formulas and rare in sentences.
pub(in crate::markdown) fn has_maths_sign(text: &str) -> bool {
    text.contains(['\\', '^', '_', '{', '=', '<', '>', '+'])
}

/// Counts the runs of three or more letters. Capitals alone, as in `ABC`, name points instead.
pub(in crate::markdown) fn word_count(text: &str) -> usize {
    let is_word = |run: &&str| {
        run.chars().nth(2).is_some()
            && !run.chars().all(char::is_uppercase)
            && !FUNCTION_NAMES.contains(run)
    };
    text.split(|it: char| !it.is_alphabetic()).filter(is_word).count()
}

/// Whether the text alternative of a formula is TeX, rather than a label or the formula as it is
/// read aloud.
pub(in crate::markdown) fn is_tex_alternative(text: &str) -> bool {
    let is_file_name = [".gif", ".jpg", ".png", ".svg"].iter().any(|it| text.ends_with(it));
    let has_symbol = text.contains(|it: char| it.is_alphanumeric());
    !is_file_name && (has_maths_sign(text) || has_symbol && word_count(text) == 0)
}
