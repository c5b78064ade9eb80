//! Rules for robots, as a META or a header lists them.

/// A page that has more rules than this only repeats itself.
const MAX_RULES: usize = 64;

/// The rules in `list`, in lower case.
///
/// They are parted by commas or by spaces. One such as `max-snippet: 20` has a value, and a date runs
/// on to the next rule.
pub(crate) fn parse_rules(list: &str) -> Vec<String> {
    let (list, mut rules) = (list.to_ascii_lowercase(), Vec::<String>::new());
    let collapser = list.split([',', ';', ' ', '\t', '\n']).filter(|word| !word.is_empty());
    for word in collapser.take(4 * MAX_RULES) {
        let starts_rule = ["no", "max-", "index", "follow", "all"]
            .iter()
            .any(|it| word.starts_with(it) && !word.starts_with("nov"));
        match rules.last_mut() {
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

/// Whether `rule` is worth adding to those that are `known`.
pub(crate) fn is_new(rule: &str, known: &[String]) -> bool {
    known.len() < MAX_RULES && !known.iter().any(|it| it == rule)
}
