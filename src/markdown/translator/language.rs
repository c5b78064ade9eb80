//! Finds the language of a code block, as common syntax highlighters declare it.

use crate::{html::element::Element, tokenizer::event::StartTag};

const MAX_NAME_LENGTH: usize = 32;

/// Returns the language that a `pre` or a `code` declares.
pub(super) fn of_code(tag: &StartTag<'_>) -> Option<String> {
    let [class, lang, language] = tag
        .find_attributes(["class", "data-lang", "data-language"])
        .map(|range| range.map(|range| tag.value(range)).unwrap_or_default());
    let brush = class
        .split_once("brush:")
        .and_then(|(_, rest)| rest.trim_ascii_start().split([' ', ';']).next());
    let names =
        strip_prefixes(&class, &["language-", "lang-"]).chain(brush).chain([&*lang, &*language]);
    first_valid(names)
}

/// Returns the language that a highlighter's wrapper `div` declares for the code inside it.
#[inline(always)]
pub(super) fn of_wrapper(tag: &StartTag<'_>) -> Option<String> {
    // These highlighters all write `class` first, so other `div`s can be rejected without parsing
    // their attributes.
    let class = || tag.raw().get("<div class=\"".len()..).unwrap_or_default();
    let may_be = tag.element() == Element::DIV
        && ["highlight", "language-", "mw-highlight"]
            .iter()
            .any(|start| class().starts_with(start));
    if may_be { of_wrapper_class(tag) } else { None }
}

fn of_wrapper_class(tag: &StartTag<'_>) -> Option<String> {
    let class = tag.attribute("class")?;
    // Without one of these classes, a class such as `highlight-box` is not about code.
    let is_for_code = class.split_ascii_whitespace().any(|class| {
        matches!(class, "highlight" | "highlighter-rouge" | "mw-highlight" | "notranslate")
    });
    let prefixes =
        &["language-", "highlight-source-", "highlight-text-", "highlight-", "mw-highlight-lang-"];
    first_valid(strip_prefixes(&class, prefixes).filter(|_| is_for_code))
}

/// Returns the rest of each class that starts with one of `prefixes`.
fn strip_prefixes<'a>(
    classes: &'a str,
    prefixes: &'static [&str],
) -> impl Iterator<Item = &'a str> {
    let name = |class: &'a str| prefixes.iter().find_map(|prefix| class.strip_prefix(prefix));
    classes.split_ascii_whitespace().filter_map(name)
}

/// Returns the first of `names` that names a language and is safe in a fence's info string.
fn first_valid<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<String> {
    let is_forbidden = |it: char| it.is_whitespace() || it.is_control() || "`\\&|<".contains(it);
    let is_valid = |name: &&str| {
        !matches!(*name, "" | "default" | "none")
            && name.len() <= MAX_NAME_LENGTH
            && !name.contains(is_forbidden)
    };
    names.find(is_valid).map(String::from)
}
