//! The public extractor of resolved links.

use std::{mem, ops::ControlFlow};

use url::Url;

use super::{
    finder::LinkFinder,
    link::Link,
    raw_link::{LinkEvent, RawLink},
    resolver::UrlResolver,
};
use crate::tokenizer::{
    error::Error,
    event::{Event, StartTag},
    options::Options,
};

/// The maximum bytes of links that wait for the encoding. Beyond that, the default encoding is
/// used.
const MAX_PENDING_BYTES: usize = 64 << 10;

/// The caller's callback for links.
type OnLink<'a> = &'a mut dyn FnMut(Link<'_>) -> ControlFlow<()>;

/// Extracts a page's links from its events, and resolves them as a browser does.
///
/// It reads each attribute that the HTML standard defines as a URL or a list of them, META refresh,
/// and SVG's `a`, `feImage`, `image`, `script` and `use`. It looks inside `noscript`, `srcdoc` and
/// shadow roots, but not inside other templates. A URL's query is encoded in the page's encoding.
///
/// The first `base` applies from its position onwards. Earlier links have already been reported,
/// resolved against the page's own URL. After a base of more than 8 KiB, relative links are left
/// unresolved.
///
/// ```
/// use tagsift::{LinkExtractor, Options, Url, tokenize};
///
/// let page = b"<a href='../menu?day=1&amp;hour=4' rel=next><noscript><img src=/dot.gif></noscript>";
/// let options = Options::new();
/// let address = Url::parse("https://example.com/cafe/today/")?;
/// let mut extractor = LinkExtractor::new(&options, Some(address));
///
/// let mut urls = Vec::new();
/// let mut on_link = |link: tagsift::Link<'_>| urls.push(link.url().to_owned());
/// tokenize(page, options, |event| extractor.push(event, &mut on_link))?;
/// extractor.finish(&mut on_link)?;
/// assert_eq!(urls, ["https://example.com/cafe/menu?day=1&hour=4", "https://example.com/dot.gif"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct LinkExtractor {
    finder: LinkFinder,
    queue: ResolveQueue,
}

/// Resolves links in order, and defers those that depend on an encoding that is not yet known.
#[derive(Debug)]
struct ResolveQueue {
    resolver: UrlResolver,
    /// Whether the page's encoding is still unknown. While it is, the page is all ASCII, but a
    /// character reference can put any character in a URL's query, which is encoded in the page's
    /// encoding. Such a link is deferred, and so are all later ones.
    is_encoding_undecided: bool,
    pending: Vec<PendingLink>,
    pending_bytes: usize,
    is_stopped: bool,
}

/// An owned copy of a deferred link or `base`.
#[derive(Debug)]
enum PendingLink {
    /// A link without its strings, and the strings: the URL, custom name, `rel`, `charset` and
    /// inner base.
    Link(Box<RawLink<'static>>, [Option<String>; 5]),
    Base(String),
}

impl LinkExtractor {
    /// Creates an extractor for a page that is read with `options` and whose URL is `address`.
    ///
    /// Without an address, relative links are resolved only after an absolute `base`.
    pub fn new(options: &Options, address: Option<Url>) -> Self {
        let resolver = UrlResolver::new(address, options.encoding.default_choice().0);
        let queue = ResolveQueue {
            resolver,
            is_encoding_undecided: true,
            pending: Vec::new(),
            pending_bytes: 0,
            is_stopped: false,
        };
        Self { finder: LinkFinder::new(&options.lexer, false), queue }
    }

    /// Sets whether to also extract `data-src` and `data-srcset`, and CSS's `url()` and `@import`
    /// in `style` attributes and elements. The default is `false`.
    #[cfg(feature = "page")]
    #[must_use]
    pub fn all_sources(mut self, all: bool) -> Self {
        self.finder.all_sources = all;
        self
    }

    /// Processes the next event, and calls `on_link` with each link that it completes.
    #[inline(always)]
    pub fn push(&mut self, event: Event<'_>, mut on_link: impl FnMut(Link<'_>)) {
        let _ = self.try_push(event, |link| {
            on_link(link);
            ControlFlow::Continue(())
        });
    }

    /// Like [`push`](Self::push), but `on_link` can stop the extraction. No link is reported after
    /// a `Break`, which is also returned so that it can stop the tokenizer.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use tagsift::{LinkExtractor, Options, tokenize};
    ///
    /// let (mut extractor, mut feed) = (LinkExtractor::new(&Options::new(), None), None);
    /// let page = b"<link rel=alternate href=https://example.com/rss><a href=/never-read>";
    /// let summary = tokenize(page, Options::new(), |event| {
    ///     extractor.try_push(event, |link| {
    ///         feed = link.to_url();
    ///         ControlFlow::Break(())
    ///     })
    /// })?;
    /// assert!(summary.was_stopped() && feed.is_some_and(|url| url.path() == "/rss"));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    #[inline(always)]
    pub fn try_push(
        &mut self,
        event: Event<'_>,
        mut on_link: impl FnMut(Link<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match event {
            Event::StartTag(tag)
                if self.finder.may_have_links(&tag) || self.finder.tracks_content() =>
            {
                self.start_tag(&tag, &mut on_link);
            }
            // Each arm rebuilds its own event, so that the compiler need not build the events that
            // match no arm.
            Event::EndTag(tag) if self.finder.tracks_content() => {
                self.other_event(Event::EndTag(tag), &mut on_link)
            }
            Event::Text(text) if self.finder.tracks_content() => {
                self.other_event(Event::Text(text), &mut on_link)
            }
            Event::Reference(it) if self.finder.tracks_content() => {
                self.other_event(Event::Reference(it), &mut on_link)
            }
            Event::Encoding(encoding) => self.other_event(Event::Encoding(encoding), &mut on_link),
            _ => {}
        }
        if self.queue.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Ends the page, and calls `on_link` with any remaining links.
    ///
    /// # Errors
    ///
    /// A style sheet, or markup inside a `noscript` or a `srcdoc`, exceeded the size limit, so the
    /// rest of that element was not read.
    pub fn finish(mut self, mut on_link: impl FnMut(Link<'_>)) -> Result<(), Error> {
        let on_link: OnLink<'_> = &mut |link| {
            on_link(link);
            ControlFlow::Continue(())
        };
        self.finder.close_to(0, &mut |event| self.queue.push(event, on_link));
        self.queue.flush(on_link);
        self.finder.error.map_or(Ok(()), Err)
    }

    #[inline(never)]
    fn start_tag(&mut self, tag: &StartTag<'_>, on_link: OnLink<'_>) {
        self.finder.start_tag(tag, &mut |event| self.queue.push(event, on_link));
    }

    #[inline(never)]
    fn other_event(&mut self, event: Event<'_>, on_link: OnLink<'_>) {
        if let Event::Encoding(encoding) = event {
            self.queue.resolver.set_encoding(encoding.codec);
            return self.queue.flush(on_link);
        }
        self.finder.event(event, &mut |event| self.queue.push(event, on_link));
    }
}

impl ResolveQueue {
    #[inline]
    fn push(&mut self, event: LinkEvent<'_>, on_link: OnLink<'_>) {
        if self.is_encoding_undecided && self.defer(event) {
            if self.pending_bytes > MAX_PENDING_BYTES {
                self.flush(on_link);
            }
            return;
        }
        match event {
            LinkEvent::Link(raw_link) if !self.is_stopped => {
                let resolved = self.resolver.resolve(raw_link.raw, raw_link.inner_base);
                self.is_stopped = on_link(Link { raw_link, resolved }).is_break();
            }
            LinkEvent::Base(href) => _ = self.resolver.set_base(href),
            _ => {}
        }
    }

    /// Stores `event` if it must wait for the encoding. Returns whether it was stored.
    fn defer(&mut self, event: LinkEvent<'_>) -> bool {
        let (LinkEvent::Link(&RawLink { raw: url, .. }) | LinkEvent::Base(url)) = event else {
            return false;
        };
        if self.pending.is_empty() && url.is_ascii() {
            return false;
        }
        self.pending_bytes += "<a href=>".len() + url.len();
        self.pending.push(match event {
            LinkEvent::Link(raw_link) => {
                let strings = [
                    Some(url),
                    raw_link.custom_name,
                    raw_link.rel,
                    raw_link.charset,
                    raw_link.inner_base,
                ];
                self.pending_bytes +=
                    strings[1..].iter().flatten().map(|it| it.len()).sum::<usize>();
                let [start, end] = raw_link.span;
                let template = RawLink::new(raw_link.element, raw_link.attribute, start..end);
                let template = RawLink { is_in_noscript: raw_link.is_in_noscript, ..template };
                PendingLink::Link(Box::new(template), strings.map(|it| it.map(String::from)))
            }
            _ => PendingLink::Base(url.into()),
        });
        true
    }

    /// Stops waiting for the encoding, and reports the deferred links.
    fn flush(&mut self, on_link: OnLink<'_>) {
        self.is_encoding_undecided = false;
        for pending in mem::take(&mut self.pending) {
            match &pending {
                PendingLink::Link(template, strings) => {
                    let [raw, custom_name, rel, charset, inner_base] =
                        strings.each_ref().map(Option::as_deref);
                    let raw_link = RawLink {
                        raw: raw.unwrap_or_default(),
                        custom_name,
                        rel,
                        charset,
                        inner_base,
                        ..**template
                    };
                    self.push(LinkEvent::Link(&raw_link), on_link);
                }
                PendingLink::Base(href) => self.push(LinkEvent::Base(href), on_link),
            }
        }
    }
}
