//! The public reader of filtered text.

use super::filter::{FilteredText, TextFilter};
use crate::{
    elements::{AttributeCache, Driver, ElementSink, TagOrigin, WithNotices},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, Notice, NoticeDetail, NoticeHandler, StartTag, TextKind},
        options::Options,
        outcome::Summary,
    },
};

/// Turns the chunks of one page into the text that a [`TextFilter`] keeps.
///
/// With the default filter the text equals that of a [`TextExtractor`](crate::TextExtractor). See
/// [`TextFilter`] for an example.
#[derive(Debug)]
pub struct TextReader {
    driver: Driver,
    text: FilteredText,
    attributes: AttributeCache,
    notices: NoticeHandler,
}

impl TextReader {
    /// Creates a reader for one page.
    pub fn new(options: Options, filter: &TextFilter) -> Self {
        let text = FilteredText::new(filter, true, options.lexer.limit);
        let (attributes, notices) = Default::default();
        Self { driver: filter.driver(options), text, attributes, notices }
    }

    /// Sets a callback for each [`Notice`]. By default notices are dropped.
    #[must_use]
    pub fn on_notice(mut self, on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        self.notices = NoticeHandler::new(on_notice);
        self
    }

    /// Reads the next chunk, and appends its text to `out`, which may be emptied between calls.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). For a filter that
    /// [looks ahead](TextFilter::skip), the whole page counts against the size limit.
    pub fn feed(&mut self, chunk: &[u8], out: &mut String) -> Result<(), Error> {
        let Self { driver, text, attributes, notices } = self;
        driver
            .feed(chunk, &mut WithNotices { sink: TextWriter { text, attributes, out }, notices })
            .map(drop)
    }

    /// Ends the page, and appends the rest to `out`.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish(mut self, out: &mut String) -> Result<Summary, Error> {
        let Self { driver, text, attributes, notices } = &mut self;
        let outcome =
            driver.finish(&mut WithNotices { sink: TextWriter { text, attributes, out }, notices });
        let Some(content) = self.text.main_content() else { return outcome };
        content.write(out);
        if content.outline.is_truncated {
            self.notices
                .handle(Event::Notice(Notice { detail: NoticeDetail::PartialMainText, label: "" }));
        }
        outcome
    }
}

/// Adapts filtered text and an output string to an [`ElementSink`].
struct TextWriter<'a> {
    text: &'a mut FilteredText,
    attributes: &'a mut AttributeCache,
    out: &'a mut String,
}

impl ElementSink for TextWriter<'_> {
    const WANTS_BLANK_TEXT: bool = true;

    fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.text.first_pass(page, options)
    }

    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.attributes.clear();
        Ok(self.text.open(tag, self.attributes)?)
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.text.close();
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        self.text.text(text, kind, self.out);
        Ok(())
    }

    #[inline(always)]
    fn blank_text(&mut self, text: &str) -> Result<(), Halt> {
        self.text.blank_text(text, self.out);
        Ok(())
    }

    fn other_event(&mut self, _event: Event<'_>) -> Result<(), Halt> {
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.text.set_quirks_mode();
    }
}

/// Reads `page` as UTF-8, up to any error, and returns its outline.
#[cfg(feature = "internals")]
pub(crate) fn read_outline(page: &str) -> crate::main_content::Outline {
    let options = Options::new().encoding("utf-8");
    let mut text = FilteredText::new(&TextFilter::new().main(true), false, options.lexer.limit);
    let (attributes, out) = (&mut AttributeCache::default(), &mut String::new());
    _ = Driver::read(
        page.as_bytes(),
        options,
        &mut TextWriter { text: &mut text, attributes, out },
    );
    text.into_outline().unwrap_or_default()
}
