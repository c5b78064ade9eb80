//! Parses the rules of a `robots` META tag or an `X-Robots-Tag` header.

/// The maximum number of rules kept. No real page has this many distinct rules.
const MAX_RULES: usize = 64;

/// Returns the rules in `list`, in lower case.
///
/// Rules are separated by commas, semicolons or white space. Some have a value, as in
/// `max-snippet: 20`. The date of `unavailable_after` extends to the start of the next rule.
pub(crate) fn parse_rules(list: &str) -> Vec<String> {
    let (list, mut rules) = (list.to_ascii_lowercase(), Vec::<String>::new());
    let is_separator = |it: char| matches!(it, ',' | ';') || it.is_ascii_whitespace();
    let words = list.split(is_separator).filter(|word| !word.is_empty());
    for word in words.take(4 * MAX_RULES) {
        // A word that starts with `nov` is the month of a date.
        let starts_rule = !word.starts_with("nov")
            && ["no", "max-", "index", "follow", "all"].iter().any(|it| word.starts_with(it));
        match rules.last_mut() {
            // Only the rules that take a value have `-` or `_` in their names.
            Some(rule) if word.starts_with(':') && rule.contains(['-', '_']) => rule.push_str(word),
            Some(rule)
                if rule.ends_with(':') && rule.contains(['-', '_'])
                    || rule.starts_with("unavailable_after") && !starts_rule =>
            {
                rule.extend([" ", word]);
            }
            _ => rules.push(word.into()),
        }
    }
    rules
}

/// Whether `rule` should be added to `known`: it is not a duplicate, and there is room.
pub(crate) fn should_add(rule: &str, known: &[String]) -> bool {
    known.len() < MAX_RULES && !known.iter().any(|it| it == rule)
}
