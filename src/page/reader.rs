//! The public reader of page records.

use url::Url;

use super::{builder::PageBuilder, parts::PageParts, record::Page};
use crate::{
    document::{Document, DocumentSink},
    elements::Driver,
    html::signature::SignatureSniffer,
    text::TextFilter,
    tokenizer::{error::Error, options::Options},
};

/// Turns the chunks of one page into a [`Page`]: its title, metadata, text and links.
///
/// The reader [repairs](Options::repair) encoding labels unless the options turn that off. A `base`
/// applies to all links, even those before it. A record that would exceed the [size
/// limit](Options::size_limit) is truncated.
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
    driver: Driver,
    document: Document,
    builder: PageBuilder,
    sniffer: SignatureSniffer,
}

impl PageReader {
    /// Creates a reader for one page, whose URL is `address`.
    ///
    /// The address also supplies the [top-level domain](Options::tld), unless the options have one.
    pub fn new(options: Options, address: Option<Url>) -> Self {
        Self::with_parts(options, address, &PageParts::new())
    }

    /// Creates a reader that builds only the given `parts` of the record.
    pub fn with_parts(options: Options, address: Option<Url>, parts: &PageParts) -> Self {
        let options = options.repair_by_default().tld_from_url(address.as_ref());
        let filter = if parts.text { &parts.filter } else { &TextFilter::new() };
        Self {
            builder: PageBuilder::new(&options.lexer, address.as_ref().map(Url::as_str), parts),
            document: Document::new(&options, address, filter, parts.text_needs()),
            driver: filter.driver(options),
            sniffer: SignatureSniffer::default(),
        }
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
        let Self { driver, document, builder, sniffer } = self;
        sniffer.feed(chunk);
        driver.feed(chunk, &mut DocumentSink { document, job: builder }).map(drop)
    }

    /// Ends the page, and returns its record. If the connection was lost, the record covers the
    /// input received.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
    pub fn finish(mut self) -> Result<Page, Error> {
        let Self { driver, document, builder, .. } = &mut self;
        let summary = driver.finish(&mut DocumentSink { document, job: builder })?;
        let mut page = builder.finish(document, summary);
        page.notices
            .extend(self.sniffer.signature().map(|it| format!("this is not HTML: it is {it}")));
        Ok(page)
    }
}
