//! Resolved links, from events.

use std::{mem, ops::ControlFlow};

use url::Url;

use super::{
    finder::Finder,
    link::Link,
    raw_link::{Found, Source},
    resolver::Resolver,
};
use crate::tokenizer::{
    error::Error,
    event::{Event, StartTag},
    options::Options,
};

/// How many bytes of links may wait for the encoding. Past that, the presumed one is used.
const PATIENCE: usize = 64 << 10;

type OnLink<'a> = &'a mut dyn FnMut(Link<'_>) -> ControlFlow<()>;

/// Makes a page's links from its events, resolved as a browser resolves them.
///
/// It reads each attribute that the HTML standard defines as a URL or a list of them, META refresh,
/// and SVG's `a`, `feImage`, `image`, `script` and `use`. It looks inside `noscript`, `srcdoc` and shadow
/// roots, but not inside other templates. Queries are encoded in the page's encoding.
///
/// The first `base` counts, from where it stands. Links above it have been reported by then,
/// resolved against the page's own address. After a base of more than 8 KiB, relative links are
/// left unresolved.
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
    finder: Finder,
    queue: Queue,
}

/// Resolves what is found, in order.
#[derive(Debug)]
struct Queue {
    resolver: Resolver,
    /// Whether the page's encoding is still to come. Until then a page is all ASCII, but a
    /// reference can put any character in a query. Such a link waits, and those after it too.
    is_undecided: bool,
    waiting: Vec<Waiting>,
    waiting_bytes: usize,
    is_stopped: bool,
}

#[derive(Debug)]
enum Waiting {
    /// With its URL, custom name, `rel`, `charset` and inner base, which the source lacks.
    Link(Box<Source<'static>>, [Option<String>; 5]),
    Base(String),
}

impl LinkExtractor {
    /// An extractor for a page that is read with `options` and came from `address`.
    ///
    /// With no address, relative links are only resolved after an absolute `base`.
    pub fn new(options: &Options, address: Option<Url>) -> Self {
        let resolver = Resolver::new(address, options.encoding.default_choice().0);
        let queue = Queue {
            resolver,
            is_undecided: true,
            waiting: Vec::new(),
            waiting_bytes: 0,
            is_stopped: false,
        };
        Self { finder: Finder::new(&options.lexer, false), queue }
    }

    /// Sets whether `data-src` and `data-srcset` count too, and CSS's `url()` and `@import` in `style`
    /// attributes and elements. By default they do not.
    #[cfg(feature = "page")]
    #[must_use]
    pub fn all_sources(mut self, all: bool) -> Self {
        self.finder.all_sources = all;
        self
    }

    /// Takes the next event, and calls `on_link` with each link that it completes.
    #[inline(always)]
    pub fn push(&mut self, event: Event<'_>, mut on_link: impl FnMut(Link<'_>)) {
        let _ = self.try_push(event, |link| {
            on_link(link);
            ControlFlow::Continue(())
        });
    }

    /// Like [`push`](Self::push), but `on_link` can stop the work. No link follows a `Break`, which
    /// is given back so that it can stop the tokenizer too.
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
            Event::StartTag(tag) if self.finder.may_have_links(&tag) || self.finder.is_inside() => {
                self.start_tag(&tag, &mut on_link);
            }
            // Each arm builds its own event, so that the common ones need not be built at all.
            Event::EndTag(tag) if self.finder.is_inside() => {
                self.follow(Event::EndTag(tag), &mut on_link)
            }
            Event::Text(text) if self.finder.is_inside() => {
                self.follow(Event::Text(text), &mut on_link)
            }
            Event::Reference(it) if self.finder.is_inside() => {
                self.follow(Event::Reference(it), &mut on_link)
            }
            Event::Encoding(encoding) => self.follow(Event::Encoding(encoding), &mut on_link),
            _ => {}
        }
        if self.queue.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Ends the page, and calls `on_link` with any links that still wait.
    ///
    /// # Errors
    ///
    /// Markup inside a `noscript` or a `srcdoc`, or a style sheet, passed the size limit, so the rest
    /// of that element was not read.
    pub fn finish(mut self, mut on_link: impl FnMut(Link<'_>)) -> Result<(), Error> {
        let on_link: OnLink<'_> = &mut |link| {
            on_link(link);
            ControlFlow::Continue(())
        };
        self.finder.close_to(0, &mut |found| self.queue.take(found, on_link));
        self.queue.release(on_link);
        self.finder.error.map_or(Ok(()), Err)
    }

    #[inline(never)]
    fn start_tag(&mut self, tag: &StartTag<'_>, on_link: OnLink<'_>) {
        self.finder.start_tag(tag, &mut |found| self.queue.take(found, on_link));
    }

    #[inline(never)]
    fn follow(&mut self, event: Event<'_>, on_link: OnLink<'_>) {
        if let Event::Encoding(encoding) = event {
            self.queue.resolver.set_encoding(encoding.codec);
            return self.queue.release(on_link);
        }
        self.finder.event(event, &mut |found| self.queue.take(found, on_link));
    }
}

impl Queue {
    #[inline]
    fn take(&mut self, found: Found<'_>, on_link: OnLink<'_>) {
        if self.is_undecided && self.wait(found) {
            if self.waiting_bytes > PATIENCE {
                self.release(on_link);
            }
            return;
        }
        match found {
            Found::Link(source) if !self.is_stopped => {
                let resolved = self.resolver.resolve(source.raw, source.inner_base);
                self.is_stopped = on_link(Link { source, resolved }).is_break();
            }
            Found::Base(href) => self.resolver.set_base(href),
            _ => {}
        }
    }

    /// Keeps `found` if it has to wait for the encoding, and says whether it does.
    fn wait(&mut self, found: Found<'_>) -> bool {
        let (Found::Link(&Source { raw: url, .. }) | Found::Base(url)) = found else {
            return false;
        };
        if self.waiting.is_empty() && url.is_ascii() {
            return false;
        }
        self.waiting_bytes += "<a href=>".len() + url.len();
        self.waiting.push(match found {
            Found::Link(source) => {
                let strings =
                    [Some(url), source.custom_name, source.rel, source.charset, source.inner_base];
                self.waiting_bytes +=
                    strings[1..].iter().flatten().map(|it| it.len()).sum::<usize>();
                let [start, end] = source.span;
                let bare = Source::new(source.element, source.attribute, start..end);
                let bare = Source { is_in_noscript: source.is_in_noscript, ..bare };
                Waiting::Link(Box::new(bare), strings.map(|it| it.map(String::from)))
            }
            _ => Waiting::Base(url.into()),
        });
        true
    }

    /// Stops waiting for the encoding.
    fn release(&mut self, on_link: OnLink<'_>) {
        self.is_undecided = false;
        for waiting in mem::take(&mut self.waiting) {
            match &waiting {
                Waiting::Link(bare, strings) => {
                    let [raw, custom_name, rel, charset, inner_base] =
                        strings.each_ref().map(Option::as_deref);
                    let source = Source {
                        raw: raw.unwrap_or_default(),
                        custom_name,
                        rel,
                        charset,
                        inner_base,
                        ..**bare
                    };
                    self.take(Found::Link(&source), on_link);
                }
                Waiting::Base(href) => self.take(Found::Base(href), on_link),
            }
        }
    }
}
