//! The reader of whole pages, as callers use it.

use url::Url;

use super::{builder::Builder, record::Page};
use crate::{
    balance::{Both, ElementStream},
    error::Error,
    extract::text::{Converter, HeldPage, TextFilter},
    options::Options,
    signature::FirstBytes,
};

/// Turns the chunks of one page into a [`Page`]: its title, metadata, text and links.
///
/// It [repairs](Options::repair) labels unless the options say not to, and a late `base` counts for
/// all links. A record that would pass the [size limit](Options::size_limit) is cut short.
///
/// ```
/// use tagsift::{Options, PageReader};
///
/// let address = "https://example.com/cafe/".parse()?;
/// let mut reader = PageReader::new(Options::new().content_type("text/html"), Some(address));
/// reader.feed(b"<title>Le caf\xE9</title><p>See <a href=me")?;
/// reader.feed(b"nu>our menu</a>.")?;
/// let page = reader.finish()?;
///
/// assert_eq!((page.title.as_deref(), &*page.text), (Some("Le café"), "See our menu."));
/// assert_eq!((&*page.links[0].url, &*page.links[0].text), ("https://example.com/cafe/menu", "our menu"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PageReader {
    held: Option<Box<HeldPage>>,
    elements: ElementStream,
    builder: Builder,
    /// Writes the text in the builder's place, if that is to be Markdown.
    converter: Option<Box<Converter>>,
    address: Option<Url>,
    first: FirstBytes,
}

impl PageReader {
    /// A reader at the start of a page that came from `address`.
    ///
    /// Unless the options have a [top-level domain](Options::tld), that of the address is used.
    pub fn new(options: Options, address: Option<Url>) -> Self {
        Self::with_parts(options, address, &PageParts::new())
    }

    /// A reader that only makes some `parts` of the record.
    pub fn with_parts(mut options: Options, address: Option<Url>, parts: &PageParts) -> Self {
        options.encoding.repair |= !options.is_repair_chosen;
        let options = options.tld_of(address.as_ref());
        let builder = Builder::new(&options.lex, parts);
        let converter = (parts.text && parts.markdown).then(|| {
            let converter = Converter::new(&options, address.clone(), &parts.filter);
            Box::new(converter.stopping_after(options.lex.limit))
        });
        let held = HeldPage::for_filter(&parts.filter, &options).filter(|_| parts.text);
        let elements = ElementStream::new(options);
        Self { held, elements, builder, converter, address, first: FirstBytes::default() }
    }

    /// Reads a whole page that is in memory.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
    pub fn read(mut self, page: &[u8]) -> Result<Page, Error> {
        self.feed(page)?;
        self.finish()
    }

    /// Reads the next chunk.
    ///
    /// # Errors
    ///
    /// Those of [`Tokenizer::feed`](crate::Tokenizer::feed). For a filter that
    /// [looks ahead](TextFilter::skip), the whole page counts against the size limit.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if let Some(held) = &mut self.held {
            return held.push(chunk);
        }
        self.first.feed(chunk);
        let outcome = match self.converter.as_deref_mut() {
            Some(converter) => self.elements.feed(chunk, &mut Both(&mut self.builder, converter)),
            None => self.elements.feed(chunk, &mut self.builder),
        };
        outcome.map(drop)
    }

    /// Ends the page, and gives its record. If a connection was cut, that is of what had come.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
    pub fn finish(mut self) -> Result<Page, Error> {
        let converters = self.converter.as_deref_mut().map(|converter| &mut converter.filtered);
        if let Some((held, filtered)) =
            self.held.take().zip(converters.or(self.builder.prose.as_mut()))
        {
            let page = held.release(filtered)?;
            self.feed(&page)?;
        }
        let summary = match self.converter.as_deref_mut() {
            Some(converter) => self.elements.finish(&mut Both(&mut self.builder, converter)),
            None => self.elements.finish(&mut self.builder),
        }?;
        let mut page = self.builder.finish(self.address, summary, self.converter);
        page.notices
            .extend(self.first.signature().map(|it| format!("this is not HTML: it is {it}")));
        Ok(page)
    }
}

/// Which parts of a [`Page`] are made. By default all are. One that is off stays empty, and costs
/// nothing.
///
/// ```
/// use tagsift::{Options, PageParts, PageReader, TextFilter};
///
/// let parts = PageParts::new().links(false).filter(TextFilter::new().visible(true));
/// let reader = PageReader::with_parts(Options::new(), None, &parts);
/// let page = reader.read(b"<a href=/>Home</a><p hidden>Offer")?;
/// assert_eq!((&*page.text, page.links.len()), ("Home", 0));
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PageParts {
    pub(super) text: bool,
    pub(super) markdown: bool,
    pub(super) filter: TextFilter,
    pub(super) links: bool,
    pub(super) all_sources: bool,
    pub(crate) metadata: bool,
}

impl PageParts {
    /// All the parts.
    pub fn new() -> Self {
        Self {
            text: true,
            markdown: false,
            filter: TextFilter::new(),
            links: true,
            all_sources: false,
            metadata: true,
        }
    }

    /// Sets whether there is text.
    pub fn text(mut self, text: bool) -> Self {
        self.text = text;
        self
    }

    /// Sets whether the text is [Markdown](crate::MarkdownReader). By default it is not.
    pub fn markdown(mut self, markdown: bool) -> Self {
        self.markdown = markdown;
        self
    }

    /// Chooses which of the text is kept. It leaves out no link, and no text of one.
    pub fn filter(mut self, filter: TextFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Sets whether there are links.
    pub fn links(mut self, links: bool) -> Self {
        self.links = links;
        self
    }

    /// Sets whether links come from [all sources](crate::LinkExtractor::all_sources). By default
    /// they do not.
    pub fn all_sources(mut self, all: bool) -> Self {
        self.all_sources = all;
        self
    }

    /// Sets whether there are the title, the language, the canonical URL, METAs and JSON-LD.
    pub fn metadata(mut self, metadata: bool) -> Self {
        self.metadata = metadata;
        self
    }
}

impl Default for PageParts {
    fn default() -> Self {
        Self::new()
    }
}
