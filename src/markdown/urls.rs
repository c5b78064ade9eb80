//! Where links and images lead.

use crate::links::UrlResolver;

/// Schemes that run code, or hold a whole file.
const EXCLUDED_SCHEMES: [&str; 3] = ["javascript:", "vbscript:", "data:"];
/// What the URL standard passes over, wherever it stands in an address.
pub(super) const IGNORED_CHARS: [char; 3] = ['\t', '\n', '\r'];

/// The address to write for `raw`, if any. With no base it stays as it is written.
#[inline]
pub(super) fn resolve<'a>(resolver: &'a mut UrlResolver, raw: &'a str) -> Option<&'a str> {
    let resolved = if resolver.has_base() { resolver.resolve(raw, None) } else { None };
    let address = resolved.map_or_else(|| raw.trim_matches(|it| it <= ' '), |url| url.as_str());
    let starts_with = |scheme: &str| {
        let mut characters = address.chars().filter(|it| !IGNORED_CHARS.contains(it));
        scheme
            .chars()
            .all(|wanted| characters.next().is_some_and(|it| it.eq_ignore_ascii_case(&wanted)))
    };
    let first = address.bytes().next().map(|byte| byte.to_ascii_lowercase());
    let is_excluded =
        EXCLUDED_SCHEMES.iter().any(|scheme| first == scheme.bytes().next() && starts_with(scheme));
    (!is_excluded).then_some(address)
}
