//! The links of a page, those in `noscript` included.

mod collector;
mod link;
mod microsyntax;
mod resolver;

pub use link::Link;
use url::Url;

use self::{collector::Collector, resolver::Resolver};
use crate::{
    element::{Element, LINKS},
    error::{Error, Halt},
    event::{Event, Namespace, StartTag, Text},
    lex::{self, Lexer, Position, Sink, Start, Walk},
    options::Options,
};

/// Makes a page's links from its events, resolved as a browser resolves them.
///
/// It reads `a`, `area`, `link`, `img` with `srcset`, `script`, `iframe`, `frame`, `form` and META
/// refresh, also inside `noscript`, but not inside `template`. Queries are encoded in the page's
/// encoding.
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
    collector: Collector,
    /// How the raw text of `noscript` is read as markup. With scripting off it comes as markup.
    settings: Option<lex::Settings>,
    noscript: Option<Box<Lexer>>,
    error: Option<Error>,
}

impl LinkExtractor {
    /// An extractor for a page that is read with `options` and came from `address`.
    ///
    /// With no address, relative links are only resolved after an absolute `base`.
    pub fn new(options: &Options, address: Option<Url>) -> Self {
        Self {
            collector: Collector::new(Resolver::new(address, options.encoding.presumed().0)),
            settings: options.lex.scripting.then_some(lex::Settings {
                scripting: false,
                start: Start::Document,
                ..options.lex
            }),
            noscript: None,
            error: None,
        }
    }

    /// Takes the next event, and calls `on_link` with each link that it completes.
    #[inline]
    pub fn push(&mut self, event: Event<'_>, mut on_link: impl FnMut(Link<'_>)) {
        match event {
            Event::StartTag(tag) if tag.element().has(LINKS) => self.start_tag(tag, &mut on_link),
            Event::EndTag(_) if self.noscript.is_some() => self.end_noscript(),
            Event::EndTag(tag) => self.collector.end_tag(&tag),
            Event::Text(text) if self.noscript.is_some() => self.noscript_text(text, &mut on_link),
            Event::Encoding(encoding) => self.collector.set_encoding(encoding.codec, &mut on_link),
            _ => {}
        }
    }

    /// Ends the page, and calls `on_link` with any links that still wait for its encoding.
    ///
    /// # Errors
    ///
    /// Markup inside a `noscript` passed the size limit, so the rest of that element was not read.
    pub fn finish(mut self, mut on_link: impl FnMut(Link<'_>)) -> Result<(), Error> {
        self.collector.release(&mut on_link);
        self.error.map_or(Ok(()), Err)
    }

    fn start_tag(&mut self, tag: StartTag<'_>, on_link: &mut dyn FnMut(Link<'_>)) {
        if tag.place.element() != Element::NOSCRIPT {
            self.collector.start_tag(&tag, on_link);
        } else if let Some(settings) = &self.settings
            && tag.namespace() == Namespace::Html
            && self.collector.templates == 0
        {
            self.noscript.insert(Box::new(Lexer::new(settings))).resume_at(tag.span().end);
        }
    }

    fn noscript_text(&mut self, text: Text<'_>, on_link: &mut dyn FnMut(Link<'_>)) {
        let Some(lexer) = &mut self.noscript else { return };
        let mut sink = Noscript { collector: &mut self.collector, on_link };
        if let Err(Halt::Error(error)) =
            text.raw_parts().iter().try_for_each(|part| lexer.feed(part, &mut sink).map(drop))
        {
            self.error.get_or_insert(error);
            self.end_noscript();
        }
    }

    fn end_noscript(&mut self) {
        self.noscript = None;
        self.collector.templates = 0;
    }
}

/// Takes the links of the markup in a `noscript`. To a browser that runs scripts that is only text,
/// so it may not change how the rest of the page is read.
struct Noscript<'a> {
    collector: &'a mut Collector,
    on_link: &'a mut dyn FnMut(Link<'_>),
}

impl Sink for Noscript<'_> {
    fn walk(&mut self, walk: Walk<'_>) -> Result<Position, Halt> {
        walk.run(self)
    }

    fn event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match event {
            Event::StartTag(tag)
                if tag.place.element().has(LINKS) && tag.place.element() != Element::BASE =>
            {
                self.collector.start_tag(&tag, self.on_link)
            }
            Event::EndTag(tag) => self.collector.end_tag(&tag),
            _ => {}
        }
        Ok(())
    }
}
