//! Stores a page's links within the size limit. They are resolved at the end, when the base URL is
//! known.

use super::record::PageLink;
use crate::{
    html::element::Element,
    links::{RawLink, UrlId, UrlTable},
    text::WhitespaceCollapser,
    util::strings::floor_char_boundary,
};

/// Most pages have at least this many links.
const INITIAL_CAPACITY: usize = 128;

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
        }
    }

    #[inline]
    pub(super) fn push(&mut self, raw_link: &RawLink<'_>, urls: &mut UrlTable) {
        if self.budget.is_none() {
            self.last_anchor = None;
            return;
        }
        let link = PageLink {
            url: String::new(),
            element: raw_link
                .custom_name
                .map_or(raw_link.element.name().into(), |name| name.to_owned().into()),
            attribute: raw_link.attribute.into(),
            text: raw_link.alt.map(one_line).unwrap_or_default(),
            rel: raw_link.rel.map(String::from),
            hreflang: raw_link.hreflang.map(String::from),
            media_type: raw_link.media_type.map(String::from),
            charset: raw_link.charset.map(String::from),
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
            self.links[link].text = text.into();
        }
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
            (link.url, link.resolved) =
                (url.resolved.unwrap_or(url.raw).into(), url.resolved.is_some());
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

pub(super) fn one_line(text: &str) -> String {
    let mut line = String::new();
    WhitespaceCollapser::default().collapse(text, &mut line);
    line
}
