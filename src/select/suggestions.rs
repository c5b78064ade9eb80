//! Spells what a refused part of a selector was likely meant to be.

use cssparser::{ToCss, Token};

use super::parser_types::is_pseudo_class;
use crate::html::element::Element;

pub(super) fn quoted(text: &str) -> String {
    Token::QuotedString(text.into()).to_css_string()
}

/// How to write the name around the byte `at` in the `list`, had that been meant as a `sign` in it.
pub(super) fn suggest_escape(list: &str, at: usize, delimiter: char) -> String {
    let mut outside = list[..at].trim_end_matches(is_in_name);
    while let Some(rest) =
        outside.strip_suffix([':', '/', '.']).and_then(|it| it.strip_suffix('\\'))
    {
        outside = rest.trim_end_matches(is_in_name);
    }
    let outside = outside.strip_suffix(['.', '#']).unwrap_or(outside);
    let (before, after) = (&list[outside.len()..at], rest_of_name(&list[at + 1..]));
    // Whoever writes `a:hover`, `div.3col` or `:root:focus` means no single name.
    let is_element = Element::from_name(&before.to_ascii_lowercase()) != Element::OTHER;
    let is_separate = is_element && !list[at..].starts_with('|') || outside.ends_with(':');
    if before.is_empty() || after.is_empty() || is_separate {
        return String::new();
    }
    format!("; for a name with `{delimiter}` in it, write `{before}\\{delimiter}{after}`")
}

/// A name as it is `written` and as it goes on in the `rest`, with its first digit escaped.
pub(super) fn escape_first_digit(written: &str, rest: &str) -> Option<String> {
    let (before, after) = written.split_at(written.find(|it: char| it.is_ascii_digit())?);
    Some(format!("{before}\\3{} {}{}", &after[..1], &after[1..], rest_of_name(rest)))
}

/// The start of `text` as far as it seems to go on with a name such as `md:w-1/2`, escaped.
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
