//! A page's links, within the size limit. They are resolved at the end, when the base is known.

use super::record::PageLink;
use crate::{
    html::element::Element,
    links::{RawLink, UrlResolver},
    text::WhitespaceCollapser,
    util::strings::floor_char_boundary,
};

/// Most pages have at least this many links.
const FIRST_ROOM: usize = 128;

#[derive(Debug)]
pub(super) struct LinkList {
    links: Vec<PageLink>,
    /// For the few links in a `srcdoc` with a base of its own, their number and that base.
    inner_bases: Vec<(usize, String)>,
    base: Option<String>,
    /// The number of the last link that is the `href` of an `a`, until that is taken.
    pub(super) last_anchor: Option<usize>,
    /// How many more bytes may be kept. Once one link has not fitted, there is none.
    room: Option<usize>,
    pub(super) limit: usize,
    is_text_cut: bool,
}

impl LinkList {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            links: Vec::new(),
            inner_bases: Vec::new(),
            base: None,
            last_anchor: None,
            room: Some(limit),
            limit,
            is_text_cut: false,
        }
    }

    /// Follows a `base`, of which the first counts.
    pub(super) fn set_base(&mut self, href: &str) {
        self.base.get_or_insert_with(|| href.into());
    }

    #[inline]
    pub(super) fn push(&mut self, source: &RawLink<'_>) {
        if self.room.is_none() {
            self.last_anchor = None;
            return;
        }
        let link = PageLink {
            url: source.raw.into(),
            element: source
                .custom_name
                .map_or(source.element.name().into(), |name| name.to_owned().into()),
            attribute: source.attribute.into(),
            text: source.alt.map(one_line).unwrap_or_default(),
            rel: source.rel.map(String::from),
            hreflang: source.hreflang.map(String::from),
            media_type: source.media_type.map(String::from),
            charset: source.charset.map(String::from),
            resolved: false,
            noscript: source.is_in_noscript,
        };
        // An `alt` is read for each image candidate, so it costs its length even if it is blank.
        let blank = source.alt.map_or(0, str::len) - link.text.len();
        let fits = self.spend(link.bytes() + blank + source.inner_base.map_or(0, str::len));
        if source.element == Element::A && source.attribute.ends_with("href") {
            self.last_anchor = fits.then_some(self.links.len());
        }
        if fits {
            if self.links.is_empty() {
                self.links.reserve(FIRST_ROOM);
            }
            self.inner_bases.extend(source.inner_base.map(|base| (self.links.len(), base.into())));
            self.links.push(link);
        }
    }

    pub(super) fn has_text(&self, link: usize) -> bool {
        !self.links[link].text.is_empty()
    }

    /// Gives the `link` with this number a `text` that is on one line.
    #[inline]
    pub(super) fn set_text(&mut self, link: usize, text: &str) {
        // One link may not take the room of all the others.
        let end = floor_char_boundary(text, self.limit / 4);
        self.is_text_cut |= end < text.len();
        let text = text[..end].trim_ascii();
        if self.spend(text.len()) {
            self.links[link].text = text.into();
        }
    }

    fn spend(&mut self, bytes: usize) -> bool {
        self.room = self.room.and_then(|room| room.checked_sub(bytes));
        self.room.is_some()
    }

    /// Follows the page's base, and gives the links with whether any were cut short.
    pub(super) fn finish(mut self, resolver: &mut UrlResolver) -> (Vec<PageLink>, bool) {
        let mut is_cut = self.room.is_none() || self.is_text_cut;
        if let Some(href) = &self.base {
            resolver.set_base(href);
        }
        let (mut inner_bases, mut bytes) = (self.inner_bases.iter().peekable(), 0);
        for number in 0..self.links.len() {
            let link = &mut self.links[number];
            let inner_base = inner_bases.next_if(|inner| inner.0 == number).map(|inner| &*inner.1);
            if let Some(url) = resolver.resolve(&link.url, inner_base).map(|url| url.as_str()) {
                link.resolved = true;
                if !std::ptr::eq(url, &*link.url) {
                    link.url = url.into();
                }
            }
            // A long base makes each link longer.
            bytes += link.url.len();
            if bytes > self.limit {
                self.links.truncate(number);
                is_cut = true;
                break;
            }
        }
        (self.links, is_cut)
    }
}

pub(super) fn one_line(text: &str) -> String {
    let mut line = String::new();
    WhitespaceCollapser::default().collapse(text, &mut line);
    line
}
