//! Decides which URL to write for a link or an image.

use crate::links::{UrlForms, UrlId, UrlTable};

/// The schemes that run code or embed a whole file.
const EXCLUDED_SCHEMES: [&str; 3] = ["javascript:", "vbscript:", "data:"];
/// The characters that the URL standard ignores anywhere in a URL.
pub(super) const IGNORED_CHARS: [char; 3] = ['\t', '\n', '\r'];

/// Whether a link or an image is left out because of the scheme of its `url`.
#[inline]
pub(super) fn is_excluded(url: &str) -> bool {
    let url = url.trim_start_matches(|it| it <= ' ');
    let starts_with = |scheme: &str| {
        let mut characters = url.chars().filter(|it| !IGNORED_CHARS.contains(it));
        scheme
            .chars()
            .all(|wanted| characters.next().is_some_and(|it| it.eq_ignore_ascii_case(&wanted)))
    };
    let first = url.bytes().next().map(|byte| byte.to_ascii_lowercase());
    EXCLUDED_SCHEMES.iter().any(|scheme| first == scheme.bytes().next() && starts_with(scheme))
}

/// Returns the URL to write for `raw`. Without a base, `raw` is not resolved.
#[inline]
pub(super) fn resolve_now<'a>(urls: &'a mut UrlTable, raw: &'a str) -> &'a str {
    let resolved = if urls.has_base() { urls.resolve_now(raw) } else { None };
    choose(UrlForms { raw, resolved })
}

/// Like [`resolve_now`], for a URL in the table.
#[inline]
pub(super) fn resolve(urls: &mut UrlTable, id: UrlId) -> &str {
    if urls.has_base() { choose(urls.resolve(id, None)) } else { as_written(urls.raw(id)) }
}

/// Returns `raw` without the characters that the URL standard strips from its ends.
pub(super) fn as_written(raw: &str) -> &str {
    raw.trim_matches(|it| it <= ' ')
}

/// Prefers the resolved URL, unless the base has given it an excluded scheme.
fn choose(url: UrlForms<'_>) -> &str {
    url.resolved.filter(|resolved| !is_excluded(resolved)).unwrap_or_else(|| as_written(url.raw))
}
