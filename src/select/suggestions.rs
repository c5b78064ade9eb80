//! Builds the suggestions in error messages about selectors.

use cssparser::{ToCss, Token};

use super::parser_types::is_pseudo_class;
use crate::html::element::Element;

pub(super) fn quoted(text: &str) -> String {
    Token::QuotedString(text.into()).to_css_string()
}

/// Suggests how to escape the `delimiter` at the offset `at` in `list`, in case it was meant as
/// part of a name. Returns an empty string if that is unlikely.
pub(super) fn suggest_escape(list: &str, at: usize, delimiter: char) -> String {
    let mut outside = list[..at].trim_end_matches(is_in_name);
    while let Some(rest) =
        outside.strip_suffix([':', '/', '.']).and_then(|it| it.strip_suffix('\\'))
    {
        outside = rest.trim_end_matches(is_in_name);
    }
    let outside = outside.strip_suffix(['.', '#']).unwrap_or(outside);
    let (before, after) = (&list[outside.len()..at], rest_of_name(&list[at + 1..]));
    // In `a:hover`, `div.3col` or `:root:focus`, the author did not mean a single name.
    let is_element = Element::from_name(&before.to_ascii_lowercase()) != Element::OTHER;
    let is_separate = is_element && !list[at..].starts_with('|') || outside.ends_with(':');
    if before.is_empty() || after.is_empty() || is_separate {
        return String::new();
    }
    format!("; for a name with `{delimiter}` in it, write `{before}\\{delimiter}{after}`")
}

/// Returns the name that starts with `written` and continues in `rest`, with its first digit
/// escaped.
pub(super) fn escape_first_digit(written: &str, rest: &str) -> Option<String> {
    let (before, after) = written.split_at(written.find(|it: char| it.is_ascii_digit())?);
    Some(format!("{before}\\3{} {}{}", &after[..1], &after[1..], rest_of_name(rest)))
}

/// Returns the start of `text` that seems to continue a name such as `md:w-1/2`, with its
/// delimiters escaped.
fn rest_of_name(text: &str) -> String {
    fn word(text: &str) -> (&str, &str) {
        text.split_at(text.len() - text.trim_start_matches(is_in_name).len())
    }
    let (first, mut rest) = word(text);
    let mut name = first.to_owned();
    while let Some((delimiter, after)) = rest.split_at_checked(1) {
        let (next, later) = word(after);
        let continues = match delimiter {
            ":" => !is_pseudo_class(next) && !later.starts_with('('),
            "." => next.starts_with(|it: char| it.is_ascii_digit()),
            _ => delimiter == "/",
        };
        if !continues || next.is_empty() {
            break;
        }
        name.extend(["\\", delimiter, next]);
        rest = later;
    }
    name
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}
