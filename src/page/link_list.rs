//! Stores a page's links within the size limit. They are resolved at the end, when the base URL is
//! known.

use super::{record::PageLink, string_pool::StringPool};
use crate::{
    html::element::Element,
    links::{RawLink, UrlId, UrlTable},
    text::WhitespaceCollapser,
    util::{reuse::reuse_vec, strings::floor_char_boundary},
};

/// Most pages have at least this many links.
const INITIAL_CAPACITY: usize = 128;
/// The most that is reserved for an `alt` before its white space is collapsed.
const MAX_RESERVED_ALT: usize = 256;

/// The unresolved links of one page.
#[derive(Debug)]
pub(super) struct LinkList {
    /// The links, whose `url` is still empty.
    links: Vec<PageLink>,
    /// The URL of each link.
    urls: Vec<UrlId>,
    /// The index and the base of each link in a `srcdoc` that has its own `base`.
    inner_bases: Vec<(usize, String)>,
    /// The index of the last link that is the `href` of an `a`, until the anchor stack takes it.
    pub(super) last_anchor: Option<usize>,
    /// The number of bytes that may still be stored, or `None` once something has not fitted.
    budget: Option<usize>,
    pub(super) limit: usize,
    is_text_truncated: bool,
    /// URLs are longer than a link's other strings, so they have their own pool.
    url_pool: StringPool,
    pool: StringPool,
}

impl LinkList {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            links: Vec::new(),
            urls: Vec::new(),
            inner_bases: Vec::new(),
            last_anchor: None,
            budget: Some(limit),
            limit,
            is_text_truncated: false,
            url_pool: StringPool::default(),
            pool: StringPool::default(),
        }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.links, old.links);
        reuse_vec(&mut self.urls, old.urls);
        (self.url_pool, self.pool) = (old.url_pool, old.pool);
    }

    /// Takes the allocations of an old record's `links`.
    pub(super) fn recycle(&mut self, mut links: Vec<PageLink>) {
        for link in links.drain(..) {
            self.url_pool.put(link.url);
            let others = [Some(link.text), link.rel, link.hreflang, link.media_type, link.charset];
            others.into_iter().flatten().for_each(|string| self.pool.put(string));
        }
        reuse_vec(&mut self.links, links);
    }

    #[inline]
    pub(super) fn push(&mut self, raw_link: &RawLink<'_>, urls: &mut UrlTable) {
        if self.budget.is_none() {
            self.last_anchor = None;
            return;
        }
        let text = raw_link.alt.map(|alt| self.one_line(alt)).unwrap_or_default();
        let mut copy = |value: Option<&str>| value.map(|value| self.pool.copy(value));
        let link = PageLink {
            url: String::new(),
            element: raw_link
                .custom_name
                .map_or(raw_link.element.name().into(), |name| name.to_owned().into()),
            attribute: raw_link.attribute.into(),
            text,
            rel: copy(raw_link.rel),
            hreflang: copy(raw_link.hreflang),
            media_type: copy(raw_link.media_type),
            charset: copy(raw_link.charset),
            resolved: false,
            noscript: raw_link.is_in_noscript,
        };
        // An `alt` is processed again for each image candidate, so its white space is charged too.
        let blank = raw_link.alt.map_or(0, str::len) - link.text.len();
        let url_bytes = raw_link.raw.len() + raw_link.inner_base.map_or(0, str::len);
        let fits = self.try_charge(link.bytes() + blank + url_bytes);
        if raw_link.element == Element::A && raw_link.attribute.ends_with("href") {
            self.last_anchor = fits.then_some(self.links.len());
        }
        if fits {
            if self.links.is_empty() {
                self.links.reserve(INITIAL_CAPACITY);
                self.urls.reserve(INITIAL_CAPACITY);
            }
            self.inner_bases
                .extend(raw_link.inner_base.map(|base| (self.links.len(), base.into())));
            self.links.push(link);
            self.urls.push(urls.add(raw_link.raw));
        }
    }

    pub(super) fn has_text(&self, link: usize) -> bool {
        !self.links[link].text.is_empty()
    }

    /// Sets the text of the link at the index `link`. `text` must be one line.
    #[inline]
    pub(super) fn set_text(&mut self, link: usize, text: &str) {
        // One link's text may not use up the budget of all the others.
        let end = floor_char_boundary(text, self.limit / 4);
        self.is_text_truncated |= end < text.len();
        let text = text[..end].trim_ascii();
        if self.try_charge(text.len()) {
            let old = std::mem::replace(&mut self.links[link].text, self.pool.copy(text));
            self.pool.put(old);
        }
    }

    /// Sets the text of the link at the index `link` to the `alt` of its image.
    pub(super) fn set_alt(&mut self, link: usize, alt: &str) {
        let line = self.one_line(alt);
        self.set_text(link, &line);
        self.pool.put(line);
    }

    fn one_line(&mut self, text: &str) -> String {
        let mut line = self.pool.take();
        line.reserve(text.len().min(MAX_RESERVED_ALT));
        WhitespaceCollapser::default().collapse(text, &mut line);
        line
    }

    fn try_charge(&mut self, bytes: usize) -> bool {
        self.budget = self.budget.and_then(|budget| budget.checked_sub(bytes));
        self.budget.is_some()
    }

    /// Resolves the links against the page's base. Returns them, and whether anything was
    /// truncated.
    pub(super) fn finish(&mut self, urls: &mut UrlTable) -> (Vec<PageLink>, bool) {
        let mut is_truncated = self.budget.is_none() || self.is_text_truncated;
        let (mut inner_bases, mut bytes) = (self.inner_bases.iter().peekable(), 0);
        for index in 0..self.links.len() {
            let link = &mut self.links[index];
            let inner_base = inner_bases.next_if(|inner| inner.0 == index).map(|inner| &*inner.1);
            let url = urls.resolve(self.urls[index], inner_base);
            link.url = self.url_pool.copy(url.resolved.unwrap_or(url.raw));
            link.resolved = url.resolved.is_some();
            // A long base lengthens every link, so the limit is checked again.
            bytes += link.url.len();
            if bytes > self.limit {
                self.links.truncate(index);
                is_truncated = true;
                break;
            }
        }
        (std::mem::take(&mut self.links), is_truncated)
    }
}
