//! Stores a page's URLs as written, and resolves each one when a job needs the result.

use std::ops::Range;

use url::Url;

use super::resolver::UrlResolver;
use crate::{
    tokenizer::encoding::EncodingRef,
    util::{
        reuse::{reuse_string, reuse_vec},
        strings::append,
    },
};

/// The table starts with room for the URLs of a typical page, which saves growing it several times.
const INITIAL_URLS: usize = 256;
const TYPICAL_URL_LENGTH: usize = 64;

/// Identifies a URL in a [`UrlTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct UrlId(usize);

/// A URL as written, and its absolute form if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UrlForms<'a> {
    pub(crate) raw: &'a str,
    pub(crate) resolved: Option<&'a str>,
}

/// The URLs of one page, with the base URL and the encoding that they are resolved with.
///
/// The table has no size limit. Each job counts the URLs that it adds against its own.
#[derive(Debug)]
pub(crate) struct UrlTable {
    resolver: UrlResolver,
    has_non_ascii_base: bool,
    entries: Vec<UrlEntry>,
    /// The concatenated URLs, as written.
    raw: String,
    /// The concatenated results that are kept for a second use.
    resolved: String,
}

/// One URL, as ranges into the table's strings.
#[derive(Debug)]
struct UrlEntry {
    raw: Range<usize>,
    /// Whether the URL was added more than once, so that its result is worth keeping.
    is_shared: bool,
    resolved: Option<Range<usize>>,
}

impl UrlTable {
    pub(crate) fn new(page_url: Option<Url>, codec: EncodingRef) -> Self {
        let (entries, raw, resolved) = Default::default();
        Self {
            resolver: UrlResolver::new(page_url, codec),
            has_non_ascii_base: false,
            entries,
            raw,
            resolved,
        }
    }

    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.entries, old.entries);
        reuse_string(&mut self.raw, old.raw);
        reuse_string(&mut self.resolved, old.resolved);
    }

    pub(crate) fn has_base(&self) -> bool {
        self.resolver.has_base()
    }

    /// Whether the page's encoding can affect how `raw` is resolved.
    pub(crate) fn depends_on_encoding(&self, raw: &str) -> bool {
        !raw.is_ascii() || self.has_non_ascii_base
    }

    /// Applies a `base` element, if it is the first. It also affects the URLs added before it.
    pub(crate) fn set_base(&mut self, href: &str) {
        if self.resolver.set_base(href) {
            self.has_non_ascii_base = !href.is_ascii();
            self.forget_results();
        }
    }

    pub(crate) fn set_encoding(&mut self, codec: EncodingRef) {
        self.resolver.set_encoding(codec);
        self.forget_results();
    }

    fn forget_results(&mut self) {
        if !self.resolved.is_empty() {
            self.resolved.clear();
            self.entries.iter_mut().for_each(|entry| entry.resolved = None);
        }
    }

    /// Adds the URL `raw`. If it equals the last one, as it does when two jobs add the same
    /// attribute, both get the same id.
    #[inline]
    pub(crate) fn add(&mut self, raw: &str) -> UrlId {
        match self.entries.last_mut() {
            Some(last) if self.raw[last.raw.clone()] == *raw => last.is_shared = true,
            last => {
                if last.is_none() {
                    self.entries.reserve(INITIAL_URLS);
                    self.raw.reserve(INITIAL_URLS * TYPICAL_URL_LENGTH);
                }
                let raw = append(&mut self.raw, raw);
                self.entries.push(UrlEntry { raw, is_shared: false, resolved: None });
            }
        }
        UrlId(self.entries.len() - 1)
    }

    /// Returns the URL `id` as written.
    pub(crate) fn raw(&self, id: UrlId) -> &str {
        &self.raw[self.entries[id.0].raw.clone()]
    }

    /// Resolves the URL `id`. `inner_base` is the `base` of the `srcdoc` that contains it, if any.
    #[inline]
    pub(crate) fn resolve(&mut self, id: UrlId, inner_base: Option<&str>) -> UrlForms<'_> {
        let entry = &mut self.entries[id.0];
        let raw = &self.raw[entry.raw.clone()];
        if !entry.is_shared || inner_base.is_some() {
            let resolved = self.resolver.resolve(raw, inner_base).map(|url| url.as_str());
            return UrlForms { raw, resolved };
        }
        if entry.resolved.is_none() {
            let resolved = self.resolver.resolve(raw, None);
            entry.resolved = resolved.map(|url| append(&mut self.resolved, url.as_str()));
        }
        UrlForms { raw, resolved: entry.resolved.clone().map(|range| &self.resolved[range]) }
    }

    /// Resolves `raw` without adding it to the table.
    #[inline]
    pub(crate) fn resolve_now<'a>(&'a mut self, raw: &'a str) -> Option<&'a str> {
        self.resolver.resolve(raw, None).map(|url| url.as_str())
    }
}
