//! Decides which URL to write for a link or an image.

use crate::links::{UrlForms, UrlId, UrlTable};

/// The schemes that run code or embed a whole file.
const EXCLUDED_SCHEMES: [&str; 3] = ["javascript:", "vbscript:", "data:"];
/// The characters that the URL standard ignores anywhere in a URL.
pub(super) const IGNORED_CHARS: [char; 3] = ['\t', '\n', '\r'];
/// The base may add this many bytes to every URL.
const FREE_GROWTH: usize = 256;
/// What the base may add beyond that, over the whole page.
const MAX_EXCESS_GROWTH: usize = 256 << 10;

/// Whether a link or an image is left out because of the scheme of its `url`.
#[inline(always)]
pub(super) fn is_excluded(url: &str) -> bool {
    // Nearly every URL starts in one of these ways.
    !url.starts_with(['h', '/', '#']) && has_excluded_scheme(url)
}

fn has_excluded_scheme(url: &str) -> bool {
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

/// Resolves the URLs of one page, and keeps a long base from multiplying the size of the output.
#[derive(Debug, Default)]
pub(super) struct UrlChooser {
    /// The total by which URLs have grown beyond [`FREE_GROWTH`].
    excess_growth: usize,
    /// Whether a URL was left as written because of [`MAX_EXCESS_GROWTH`].
    pub(super) has_reached_limit: bool,
}

impl UrlChooser {
    /// Returns the URL to write for `raw`. Without a base, `raw` is not resolved.
    #[inline]
    pub(super) fn resolve_now<'a>(&mut self, urls: &'a mut UrlTable, raw: &'a str) -> &'a str {
        let resolved = if urls.has_base() { urls.resolve_now(raw) } else { None };
        self.choose(UrlForms { raw, resolved })
    }

    /// Like [`resolve_now`](Self::resolve_now), for a URL in the table.
    #[inline]
    pub(super) fn resolve<'a>(&mut self, urls: &'a mut UrlTable, id: UrlId) -> &'a str {
        if urls.has_base() { self.choose(urls.resolve(id, None)) } else { as_written(urls.raw(id)) }
    }

    /// Prefers the resolved URL, unless the base has given it an excluded scheme or made it too
    /// long.
    #[inline(always)]
    fn choose<'a>(&mut self, url: UrlForms<'a>) -> &'a str {
        let Some(resolved) = url.resolved.filter(|resolved| !is_excluded(resolved)) else {
            return as_written(url.raw);
        };
        // Percent-encoding triples a URL's own bytes, whatever the base is.
        let excess = resolved.len().saturating_sub(3 * url.raw.len() + FREE_GROWTH);
        if excess > MAX_EXCESS_GROWTH - self.excess_growth {
            self.has_reached_limit = true;
            return as_written(url.raw);
        }
        self.excess_growth += excess;
        resolved
    }
}

/// Returns `raw` without the characters that the URL standard strips from its ends.
pub(super) fn as_written(raw: &str) -> &str {
    raw.trim_matches(|it| it <= ' ')
}
