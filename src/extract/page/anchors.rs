//! Gathers a page's links, each with its text. They are resolved at the end, when the base is known.

use super::record::PageLink;
use crate::{
    element::Element,
    event::StartTag,
    extract::{
        links::{Found, Resolver, Source},
        text::{Gap, Words},
    },
    syntax::{boundary, truncate},
};

/// Most pages have at least this many links.
const FIRST_ROOM: usize = 128;

#[derive(Debug)]
pub(super) struct Anchors {
    links: Vec<PageLink>,
    /// For the few links in a `srcdoc` with a base of its own, their number and that base.
    inner_bases: Vec<(usize, String)>,
    base: Option<String>,
    /// The open `a` elements that have a link. They nest only across tables and the like.
    open: Vec<Anchor>,
    /// The text of the outermost of them.
    text: String,
    words: Words,
    /// The number of the last link that is the `href` of an `a`.
    last_anchor: Option<usize>,
    /// How many more bytes may be kept. Once one link has not fitted, there is none.
    room: Option<usize>,
    limit: usize,
    is_text_cut: bool,
}

#[derive(Debug)]
struct Anchor {
    /// The depth outside it.
    depth: usize,
    link: usize,
    /// Where its text starts.
    start: usize,
}

impl Anchors {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            links: Vec::new(),
            inner_bases: Vec::new(),
            base: None,
            open: Vec::new(),
            text: String::new(),
            words: Words::default(),
            last_anchor: None,
            room: Some(limit),
            limit,
            is_text_cut: false,
        }
    }

    #[inline]
    pub(super) fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn take(&mut self, found: Found<'_>) {
        match found {
            Found::Link(source) => self.link(source),
            Found::Base(href) => _ = self.base.get_or_insert_with(|| href.into()),
            Found::Text(text) => {
                if let Some(link) = self.last_anchor.take() {
                    self.set_text(link, one_line(text));
                }
            }
        }
    }

    fn link(&mut self, source: &Source<'_>) {
        if self.room.is_none() {
            self.last_anchor = None;
            return;
        }
        let link = PageLink {
            url: source.raw.into(),
            element: source.element.name().into(),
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

    /// Follows a start tag that has `depth` elements around it, after its links have been taken.
    pub(super) fn open(&mut self, tag: &StartTag<'_>, depth: usize) {
        match (tag.element(), self.last_anchor.take(), self.open.last()) {
            (Element::A, Some(link), _) => {
                self.open.push(Anchor { depth, link, start: self.text.len() })
            }
            (Element::IMG, _, Some(&Anchor { link, start, .. }))
                if start == self.text.len() && self.links[link].text.is_empty() =>
            {
                self.set_text(link, one_line(&tag.attribute("alt").unwrap_or_default()));
            }
            _ => {}
        }
    }

    #[inline]
    pub(super) fn part_words(&mut self) {
        self.words.part(Gap::SPACE);
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str) {
        if self.text.len() <= self.limit {
            self.words.collapse(text, &mut self.text);
        }
    }

    /// Follows the closing of all but `depth` elements.
    #[inline]
    pub(super) fn close_to(&mut self, depth: usize) {
        while let Some(anchor) = self.open.pop_if(|anchor| anchor.depth >= depth) {
            self.end(&anchor);
        }
    }

    /// Ends an `a` that has `depth` elements around it, though some inside it stay open.
    pub(super) fn detach(&mut self, depth: usize) {
        if let Some(at) = self.open.iter().rposition(|anchor| anchor.depth == depth) {
            let anchor = self.open.remove(at);
            self.end(&anchor);
        }
    }

    fn end(&mut self, anchor: &Anchor) {
        // One link may not take the room of all the others.
        let (text, longest) = (&self.text[anchor.start..], self.limit / 4);
        if self.room.is_some() && anchor.start <= self.limit / 2 && !text.is_empty() {
            let end = boundary(text, longest);
            self.is_text_cut |= end < text.len();
            self.set_text(anchor.link, text[..end].trim_ascii().into());
        }
        if self.open.is_empty() {
            self.text.clear();
            self.words = Words::default();
        }
    }

    fn set_text(&mut self, link: usize, mut text: String) {
        self.is_text_cut |= truncate(&mut text, self.limit / 4);
        if self.spend(text.len()) {
            self.links[link].text = text;
        }
    }

    fn spend(&mut self, bytes: usize) -> bool {
        self.room = self.room.and_then(|room| room.checked_sub(bytes));
        self.room.is_some()
    }

    /// Follows the page's base, and gives the links with whether any were cut short.
    pub(super) fn finish(mut self, resolver: &mut Resolver) -> (Vec<PageLink>, bool) {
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

fn one_line(text: &str) -> String {
    let mut line = String::new();
    Words::default().collapse(text, &mut line);
    line
}
