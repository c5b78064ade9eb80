//! The public reader of page records.

use url::Url;

use super::{builder::PageBuilder, parts::PageParts, record::Page};
use crate::{
    elements::{Driver, TeeSink},
    html::signature::SignatureSniffer,
    markdown::MarkdownConverter,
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
    builder: PageBuilder,
    /// Writes the text instead of the builder, if Markdown was requested.
    converter: Option<Box<MarkdownConverter>>,
    url: Option<Url>,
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
    pub fn with_parts(mut options: Options, address: Option<Url>, parts: &PageParts) -> Self {
        options.encoding.repair |= !options.is_repair_explicit;
        let options = options.tld_from_url(address.as_ref());
        let builder = PageBuilder::new(&options.lexer, parts);
        let converter = (parts.text && parts.markdown).then(|| {
            let converter = MarkdownConverter::new(&options, address.clone(), &parts.filter);
            Box::new(converter.with_max_length(options.lexer.limit))
        });
        let filter = if parts.text { &parts.filter } else { &TextFilter::new() };
        let driver = filter.driver(options);
        Self { driver, builder, converter, url: address, sniffer: SignatureSniffer::default() }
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
        self.sniffer.feed(chunk);
        match self.converter.as_deref_mut() {
            Some(mut converter) => {
                self.driver.feed(chunk, &mut TeeSink(&mut self.builder, &mut converter))
            }
            None => self.driver.feed(chunk, &mut self.builder),
        }
        .map(drop)
    }

    /// Ends the page, and returns its record. If the connection was lost, the record covers the
    /// input received.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
    pub fn finish(mut self) -> Result<Page, Error> {
        let summary = match self.converter.as_deref_mut() {
            Some(mut converter) => {
                self.driver.finish(&mut TeeSink(&mut self.builder, &mut converter))
            }
            None => self.driver.finish(&mut self.builder),
        }?;
        let mut page = self.builder.finish(self.url, summary, self.converter);
        page.notices
            .extend(self.sniffer.signature().map(|it| format!("this is not HTML: it is {it}")));
        Ok(page)
    }
}
