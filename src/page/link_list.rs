//! Stores a page's links within the size limit. They become [`PageLink`]s at the end, when the base
//! URL is known.

use std::{mem, ops::Range};

use super::{
    record::{PageLink, link_bytes},
    string_pool::StringPool,
};
use crate::{
    html::element::Element,
    links::{RawLink, UrlId, UrlTable},
    text::WhitespaceCollapser,
    util::{
        reuse::{reuse_string, reuse_vec},
        strings::{append, floor_char_boundary},
    },
};

/// The list starts with room for the links of a typical page.
const INITIAL_LINKS: usize = 256;
const TYPICAL_TEXT_LENGTH: usize = 32;

/// The unresolved links of one page.
#[derive(Debug)]
pub(super) struct LinkList {
    links: Vec<StoredLink>,
    /// The details of those links that have any, in order.
    details: Vec<LinkDetails>,
    /// The concatenated strings that `links` and `details` point into.
    strings: String,
    /// The index of the last link that is the `href` of an `a`, until the anchor stack takes it.
    pub(super) last_anchor: Option<usize>,
    budget: LinkBudget,
    pub(super) limit: usize,
    /// An empty list, whose allocation is reused for the result.
    finished: Vec<PageLink>,
    /// URLs are longer than a link's other strings, so they have their own pool.
    url_pool: StringPool,
    pool: StringPool,
}

/// An unresolved link. Its `text` is a range of the list's strings.
#[derive(Debug)]
struct StoredLink {
    url: UrlId,
    attribute: &'static str,
    text: Range<usize>,
    element: Element,
    is_in_noscript: bool,
    has_details: bool,
}

/// The strings that few links have. Each is the field of [`RawLink`] with the same name.
#[derive(Debug)]
struct LinkDetails {
    custom_name: Option<Range<usize>>,
    rel: Option<Range<usize>>,
    hreflang: Option<Range<usize>>,
    media_type: Option<Range<usize>>,
    charset: Option<Range<usize>>,
    inner_base: Option<Range<usize>>,
}

/// What a page's links may still count against the size limit.
#[derive(Debug)]
struct LinkBudget {
    /// The number of bytes that may still be stored, or `None` once something has not fitted.
    remaining: Option<usize>,
    /// A longer text is truncated, so that one link cannot use up the budget of all the others.
    max_text_length: usize,
    is_text_truncated: bool,
}

impl LinkList {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            links: Vec::new(),
            details: Vec::new(),
            strings: String::new(),
            last_anchor: None,
            budget: LinkBudget::new(limit),
            limit,
            finished: Vec::new(),
            url_pool: StringPool::default(),
            pool: StringPool::default(),
        }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.links, old.links);
        reuse_vec(&mut self.details, old.details);
        reuse_string(&mut self.strings, old.strings);
        reuse_vec(&mut self.finished, old.finished);
        (self.url_pool, self.pool) = (old.url_pool, old.pool);
    }

    /// Takes the allocations of an old record's `links`.
    pub(super) fn recycle(&mut self, mut links: Vec<PageLink>) {
        for link in links.drain(..) {
            self.url_pool.put(link.url);
            self.pool.put(link.text);
            let details = [link.rel, link.hreflang, link.media_type, link.charset];
            details.into_iter().flatten().for_each(|string| self.pool.put(string));
        }
        reuse_vec(&mut self.finished, links);
    }

    #[inline]
    pub(super) fn push(&mut self, raw_link: &RawLink<'_>, urls: &mut UrlTable) {
        let RawLink { raw, element, attribute, alt, is_in_noscript, .. } = *raw_link;
        let RawLink { custom_name, rel, hreflang, media_type, charset, inner_base, .. } = *raw_link;
        let details = [custom_name, rel, hreflang, media_type, charset, inner_base];
        let has_details = details.iter().any(Option::is_some);
        // An `alt` is collapsed again for each image candidate, so its white space is charged too.
        let bytes = link_bytes(raw, alt.unwrap_or_default(), details.iter().flatten().copied());
        if !self.budget.try_charge(bytes) {
            self.last_anchor = None;
            return;
        }
        if element == Element::A && attribute.ends_with("href") {
            self.last_anchor = Some(self.links.len());
        }
        if self.links.is_empty() {
            self.links.reserve(INITIAL_LINKS);
            self.details.reserve(INITIAL_LINKS / 4);
            self.strings.reserve(INITIAL_LINKS * TYPICAL_TEXT_LENGTH);
        }
        if has_details {
            self.push_details(details);
        }
        let (url, text) = (urls.add(raw), alt.map_or(0..0, |alt| self.store_line(alt)));
        self.links.push(StoredLink { url, attribute, text, element, is_in_noscript, has_details });
    }

    fn push_details(&mut self, strings: [Option<&str>; 6]) {
        let [custom_name, rel, hreflang, media_type, charset, inner_base] =
            strings.map(|string| string.map(|string| append(&mut self.strings, string)));
        self.details.push(LinkDetails {
            custom_name,
            rel,
            hreflang,
            media_type,
            charset,
            inner_base,
        });
    }

    pub(super) fn has_text(&self, link: usize) -> bool {
        !self.links[link].text.is_empty()
    }

    /// Sets the text of the link at the index `link`. `text` must be one line.
    #[inline]
    pub(super) fn set_text(&mut self, link: usize, text: &str) {
        if let Some(kept) = self.budget.charge_text(text) {
            self.links[link].text = append(&mut self.strings, kept);
        }
    }

    /// Gives the link at the index `link`, which has no text yet, the `alt` of its image.
    pub(super) fn set_alt(&mut self, link: usize, alt: &str) {
        let start = self.store_line(alt).start;
        let end = start + self.budget.charge_text(&self.strings[start..]).map_or(0, str::len);
        self.strings.truncate(end);
        self.links[link].text = start..end;
    }

    /// Stores `text` with its white space collapsed.
    fn store_line(&mut self, text: &str) -> Range<usize> {
        let start = self.strings.len();
        WhitespaceCollapser::default().collapse(text, &mut self.strings);
        start..self.strings.len()
    }

    /// Resolves the links against the page's base. Returns them, and whether anything was
    /// truncated.
    pub(super) fn finish(&mut self, urls: &mut UrlTable) -> (Vec<PageLink>, bool) {
        let mut links = mem::take(&mut self.finished);
        links.reserve_exact(self.links.len());
        let string = |range: &Option<Range<usize>>| range.clone().map(|it| &self.strings[it]);
        let (mut all_details, mut bytes) = (self.details.iter(), 0);
        for stored in &self.links {
            let details = if stored.has_details { all_details.next() } else { None };
            let url = urls.resolve(stored.url, details.and_then(|it| string(&it.inner_base)));
            // A long base lengthens every link, so the limit is checked again.
            bytes += url.resolved.unwrap_or(url.raw).len();
            if bytes > self.limit {
                return (links, true);
            }
            let text = &self.strings[stored.text.clone()];
            links.push(PageLink {
                url: self.url_pool.copy(url.resolved.unwrap_or(url.raw)),
                element: stored.element.name().into(),
                attribute: stored.attribute.into(),
                text: if text.is_empty() { String::new() } else { self.pool.copy(text) },
                resolved: url.resolved.is_some(),
                noscript: stored.is_in_noscript,
                ..PageLink::default()
            });
            if let (Some(details), Some(link)) = (details, links.last_mut()) {
                let mut copy = |range| string(range).map(|it| self.pool.copy(it));
                (link.rel, link.hreflang) = (copy(&details.rel), copy(&details.hreflang));
                (link.media_type, link.charset) =
                    (copy(&details.media_type), copy(&details.charset));
                if let Some(name) = string(&details.custom_name) {
                    link.element = name.to_owned().into();
                }
            }
        }
        (links, self.budget.is_truncated())
    }
}

impl LinkBudget {
    fn new(limit: usize) -> Self {
        Self { remaining: Some(limit), max_text_length: limit / 4, is_text_truncated: false }
    }

    /// Returns whether `bytes` fit. After the first failure nothing fits, so the list has no gaps.
    #[inline]
    fn try_charge(&mut self, bytes: usize) -> bool {
        self.remaining = self.remaining.and_then(|remaining| remaining.checked_sub(bytes));
        self.remaining.is_some()
    }

    /// Returns the part of a link's `text` that is kept, or `None` if the budget is spent.
    #[inline]
    fn charge_text<'a>(&mut self, mut text: &'a str) -> Option<&'a str> {
        if text.len() > self.max_text_length {
            self.is_text_truncated = true;
            text = &text[..floor_char_boundary(text, self.max_text_length)];
        }
        Some(text.trim_ascii()).filter(|text| self.try_charge(text.len()))
    }

    fn is_truncated(&self) -> bool {
        self.remaining.is_none() || self.is_text_truncated
    }
}
