//! The public reader of page records.

use std::mem;

use url::Url;

use super::{builder::PageBuilder, parts::PageParts, record::Page};
#[cfg(all(feature = "article", feature = "internals"))]
use crate::article::training;
use crate::{
    document::{Document, DocumentSink},
    elements::Driver,
    html::signature::SignatureSniffer,
    text::TextFilter,
    tokenizer::{error::Error, options::Options},
};

/// Turns the chunks of a page into a [`Page`]: its title, metadata, text and links.
///
/// The reader [repairs](Options::repair) encoding labels unless the options turn that off. A `base`
/// applies to all links, even those before it. A record that would exceed the [size
/// limit](Options::size_limit) is truncated.
///
/// To read many pages with few allocations, use [`finish_into`](Self::finish_into) and
/// [`reset`](Self::reset).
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
    /// The constructor's arguments, which are kept for the next page.
    options: Options,
    address: Option<Url>,
    parts: PageParts,
}

impl PageReader {
    /// Creates a reader for a page whose URL is `address`.
    ///
    /// The address also supplies the [top-level domain](Options::tld), unless the options have one.
    pub fn new(options: Options, address: Option<Url>) -> Self {
        Self::with_parts(options, address, &PageParts::new())
    }

    /// Creates a reader that builds only the given `parts` of the record.
    pub fn with_parts(options: Options, address: Option<Url>, parts: &PageParts) -> Self {
        let in_effect = options.clone().repair_by_default().tld_from_url(address.as_ref());
        let filter = if parts.text { &parts.filter } else { &TextFilter::new() };
        Self {
            builder: PageBuilder::new(&in_effect.lexer, parts),
            document: Document::new(
                &in_effect,
                address.clone(),
                filter,
                parts.text_needs(),
                parts.needs_article(),
            ),
            driver: filter.driver(in_effect),
            sniffer: SignatureSniffer::default(),
            options,
            address,
            parts: parts.clone(),
        }
    }

    /// Discards the current page and any error, and starts a new page with these `options` and this
    /// `address`. The reader builds the same [parts](PageParts) as before, and reuses its buffers.
    pub fn reset(&mut self, options: Options, address: Option<Url>) {
        let new = Self::with_parts(options, address, &self.parts);
        let old = mem::replace(self, new);
        self.driver.reuse_buffers(old.driver);
        self.document.reuse_buffers(old.document);
        self.builder.reuse_buffers(old.builder);
    }

    /// Reads a whole page that is in memory.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn read(mut self, page: &[u8]) -> Result<Page, Error> {
        self.feed(page)?;
        self.finish()
    }

    /// Reads the next chunk.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). For a filter that
    /// [looks ahead](TextFilter::skip), the whole page counts against the size limit.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let Self { driver, document, builder, sniffer, .. } = self;
        sniffer.feed(chunk);
        driver.feed(chunk, &mut DocumentSink { document, job: builder }).map(drop)
    }

    /// Ends the page, and returns its record. The page need not be complete: after a lost
    /// connection, the record covers the chunks that were fed.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish(mut self) -> Result<Page, Error> {
        self.end_page()
    }

    /// Ends the page, replaces `page` with its record, and starts a new page with the same options
    /// and address.
    ///
    /// The reader keeps the allocations of the replaced record for later ones. So passing the same
    /// `page` each time avoids an allocation for each link's URL and text.
    ///
    /// ```
    /// use tagsift::{Options, Page, PageReader};
    ///
    /// let (mut reader, mut page) = (PageReader::new(Options::new(), None), Page::default());
    /// for folder in ["https://example.com/tea/", "https://example.com/cake/"] {
    ///     reader.reset(Options::new(), Some(folder.parse()?));
    ///     reader.feed(b"<a href=menu>Menu</a>")?;
    ///     reader.finish_into(&mut page)?;
    ///     assert_eq!(page.links[0].url, format!("{folder}menu"));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed). After an error `page` is unchanged, and a new page is
    /// still started.
    pub fn finish_into(&mut self, page: &mut Page) -> Result<(), Error> {
        let outcome = self.end_page();
        let (options, address) = (mem::take(&mut self.options), self.address.take());
        self.reset(options, address);
        self.builder.recycle(mem::replace(page, outcome?), &mut self.document);
        Ok(())
    }

    /// Reads a whole `page`, and returns the candidates for its article's metadata.
    #[cfg(all(feature = "article", feature = "internals"))]
    pub(crate) fn article_candidates(mut self, page: &[u8]) -> Option<[training::Candidates; 3]> {
        self.feed(page).ok()?;
        let Self { driver, document, builder, .. } = &mut self;
        driver.finish(&mut DocumentSink { document, job: builder }).ok()?;
        Some(training::candidates(document.article.as_mut()?))
    }

    fn end_page(&mut self) -> Result<Page, Error> {
        let Self { driver, document, builder, .. } = self;
        let summary = driver.finish(&mut DocumentSink { document, job: builder })?;
        let mut page = builder.finish(document, self.address.as_ref(), summary);
        page.notices
            .extend(self.sniffer.signature().map(|it| format!("this is not HTML: it is {it}")));
        Ok(page)
    }
}
