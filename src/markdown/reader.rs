//! The public reader of Markdown.

use std::mem;

use url::Url;

use super::converter::MarkdownConverter;
use crate::{
    document::{Document, DocumentSink, TextNeeds},
    elements::{Driver, WithNotices},
    text::TextFilter,
    tokenizer::{
        error::Error,
        event::{Event, Notice, NoticeDetail, NoticeHandler},
        options::Options,
        outcome::Summary,
    },
};

/// Turns the chunks of one page into Markdown: CommonMark, with GitHub's tables and strikethrough.
///
/// The Markdown has the text that a [`TextFilter`] keeps, without the title. It has the page's
/// headings, lists, quotes, tables, code, emphasis, links and images. Formulas are written as TeX
/// between `$` or `$$`, and powers as in `10^6`. Line numbers, copy buttons and permalink signs are
/// left out. No text of the page can become markup, and the only HTML is `<br>` in a table cell.
///
/// The [main content](TextFilter::main) starts with the page's headline, and has a thematic break
/// between the posts of a forum. With the feature `article`, that is the article's headline. Without
/// it, that is the line that is most like the title.
///
/// ```
/// use tagsift::{MarkdownReader, Options, TextFilter};
///
/// let address = "https://example.com/cafe/".parse()?;
/// let mut reader = MarkdownReader::new(Options::new(), Some(address), &TextFilter::new());
/// let mut markdown = String::new();
/// reader.feed(b"<h1>Tea</h1><ul><li><a href=green><b>Gr", &mut markdown)?;
/// reader.feed(b"een</b></a><li>1. Black", &mut markdown)?;
/// reader.finish(&mut markdown)?;
/// assert_eq!(markdown, "# Tea\n\n- [**Green**](https://example.com/cafe/green)\n- 1\\. Black");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct MarkdownReader {
    driver: Driver,
    document: Document,
    converter: MarkdownConverter,
    notices: NoticeHandler,
}

impl MarkdownReader {
    /// Creates a reader for one page, whose URL is `address`.
    ///
    /// Links are resolved against the address, or against the page's `base`. With neither, they
    /// stay as written. A `base` cannot apply to the links that were written before it arrived. The
    /// address also supplies the [top-level domain](Options::tld), unless the options have one.
    pub fn new(options: Options, address: Option<Url>, filter: &TextFilter) -> Self {
        let options = options.tld_from_url(address.as_ref());
        Self {
            document: Document::new(
                &options,
                address,
                filter,
                TextNeeds::Display,
                filter.is_main(),
            ),
            converter: MarkdownConverter::streaming(filter, options.lexer.limit),
            driver: filter.driver(options),
            notices: NoticeHandler::default(),
        }
    }

    /// Sets whether the Markdown has URLs. The default is `true`. Without them, a link is written as
    /// its text, and an image is left out.
    #[must_use]
    pub fn urls(mut self, urls: bool) -> Self {
        self.converter = self.converter.urls(urls);
        self
    }

    /// Sets a callback for each [`Notice`]. By default notices are dropped.
    #[must_use]
    pub fn on_notice(mut self, on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        self.notices = NoticeHandler::new(on_notice);
        self
    }

    /// Reads the next chunk, and appends the completed blocks to `out`, which may be emptied
    /// between calls.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). For a filter that
    /// [looks ahead](TextFilter::skip), the whole page counts against the size limit.
    pub fn feed(&mut self, chunk: &[u8], out: &mut String) -> Result<(), Error> {
        let Self { driver, document, converter, notices } = self;
        mem::swap(converter.markdown(), out);
        let sink = DocumentSink { document, job: converter };
        let outcome = driver.feed(chunk, &mut WithNotices { sink, notices }).map(drop);
        mem::swap(converter.markdown(), out);
        outcome
    }

    /// Ends the page, and appends the rest to `out`. The Markdown does not end with a line feed.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed). The content before the error is still written, unless
    /// the filter looks ahead.
    pub fn finish(mut self, out: &mut String) -> Result<Summary, Error> {
        let Self { driver, document, converter, notices } = &mut self;
        mem::swap(converter.markdown(), out);
        let sink = DocumentSink { document, job: converter };
        let outcome = driver.finish(&mut WithNotices { sink, notices });
        let headline = document.headline();
        if converter.finish(document, headline.as_deref()).is_some_and(|it| it.is_partial) {
            notices
                .handle(Event::Notice(Notice { detail: NoticeDetail::PartialMainText, label: "" }));
        }
        converter.notice().into_iter().for_each(|notice| notices.handle(Event::Notice(notice)));
        mem::swap(converter.markdown(), out);
        outcome
    }
}
