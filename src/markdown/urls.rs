//! Resolves the URLs of links and images for Markdown.

use crate::links::UrlResolver;

/// The schemes that run code or embed a whole file.
const EXCLUDED_SCHEMES: [&str; 3] = ["javascript:", "vbscript:", "data:"];
/// The characters that the URL standard ignores anywhere in a URL.
pub(super) const IGNORED_CHARS: [char; 3] = ['\t', '\n', '\r'];

/// Returns the URL to write for `raw`, or `None` if its scheme is excluded. Without a base, `raw`
/// is not resolved.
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
