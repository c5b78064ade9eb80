//! Stores a page's links within the size limit. They are resolved at the end, when the base URL is
//! known.

use super::record::PageLink;
use crate::{
    html::element::Element,
    links::{RawLink, UrlResolver},
    text::WhitespaceCollapser,
    util::strings::floor_char_boundary,
};

/// Most pages have at least this many links.
const INITIAL_CAPACITY: usize = 128;

/// The unresolved links of one page.
#[derive(Debug)]
pub(super) struct LinkList {
    links: Vec<PageLink>,
    /// The index and the base of each link in a `srcdoc` that has its own `base`.
    inner_bases: Vec<(usize, String)>,
    base: Option<String>,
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
            inner_bases: Vec::new(),
            base: None,
            last_anchor: None,
            budget: Some(limit),
            limit,
            is_text_truncated: false,
        }
    }

    /// Records a `base`. Only the first one counts.
    pub(super) fn set_base(&mut self, href: &str) {
        self.base.get_or_insert_with(|| href.into());
    }

    #[inline]
    pub(super) fn push(&mut self, raw_link: &RawLink<'_>) {
        if self.budget.is_none() {
            self.last_anchor = None;
            return;
        }
        let link = PageLink {
            url: raw_link.raw.into(),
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
        let fits = self.try_charge(link.bytes() + blank + raw_link.inner_base.map_or(0, str::len));
        if raw_link.element == Element::A && raw_link.attribute.ends_with("href") {
            self.last_anchor = fits.then_some(self.links.len());
        }
        if fits {
            if self.links.is_empty() {
                self.links.reserve(INITIAL_CAPACITY);
            }
            self.inner_bases
                .extend(raw_link.inner_base.map(|base| (self.links.len(), base.into())));
            self.links.push(link);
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
    pub(super) fn finish(mut self, resolver: &mut UrlResolver) -> (Vec<PageLink>, bool) {
        let mut is_truncated = self.budget.is_none() || self.is_text_truncated;
        if let Some(href) = &self.base {
            resolver.set_base(href);
        }
        let (mut inner_bases, mut bytes) = (self.inner_bases.iter().peekable(), 0);
        for index in 0..self.links.len() {
            let link = &mut self.links[index];
            let inner_base = inner_bases.next_if(|inner| inner.0 == index).map(|inner| &*inner.1);
            if let Some(url) = resolver.resolve(&link.url, inner_base).map(|url| url.as_str()) {
                link.resolved = true;
                if !std::ptr::eq(url, &*link.url) {
                    link.url = url.into();
                }
            }
            // A long base lengthens every link, so the limit is checked again.
            bytes += link.url.len();
            if bytes > self.limit {
                self.links.truncate(index);
                is_truncated = true;
                break;
            }
        }
        (self.links, is_truncated)
    }
}

pub(super) fn one_line(text: &str) -> String {
    let mut line = String::new();
    WhitespaceCollapser::default().collapse(text, &mut line);
    line
}
