//! Connects the stages of the Markdown conversion: the text filter, the translator and the writer.

use url::Url;

use super::{
    event::MarkdownEvent,
    main_content_filter::MainContentFilter,
    translator::{MarkdownSink, Translator},
    writer::MarkdownWriter,
};
use crate::{
    elements::{
        ElementSink, TagOrigin,
        display::{DisplayFlags, Separator},
    },
    links::UrlResolver,
    text::{FilteredText, TextFilter},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, Notice, NoticeDetail, StartTag, TextKind},
        options::Options,
    },
};

/// Converts the elements of one page to Markdown.
#[derive(Debug)]
pub(crate) struct MarkdownConverter {
    filtered: FilteredText,
    translator: Translator,
    output: MarkdownOutput,
}

/// The destination of the translator's events.
#[derive(Debug)]
struct MarkdownOutput {
    /// Buffers the events if only the main content is wanted.
    filter: Option<MainContentFilter>,
    writer: MarkdownWriter,
    markdown: String,
    /// Once the Markdown is longer than this, the rest of the page is ignored. This does not apply
    /// to main content, which is written only at the end of the page.
    max_length: usize,
}

impl MarkdownSink for MarkdownOutput {
    #[inline(always)]
    fn handle(&mut self, event: MarkdownEvent, string: &str) {
        match &mut self.filter {
            Some(filter) => filter.handle(event, string),
            None if self.markdown.len() > self.max_length => {}
            None => self.writer.handle(event, string, &mut self.markdown),
        }
    }
}

impl MarkdownConverter {
    pub(crate) fn new(options: &Options, url: Option<Url>, filter: &TextFilter) -> Self {
        let limit = options.lexer.limit;
        let filtered = FilteredText::new(filter, false, limit);
        let filter = filtered.block_count().map(|_| MainContentFilter::new(limit));
        Self {
            filtered,
            translator: Translator::new(UrlResolver::new(url, options.encoding.default_choice().0)),
            output: MarkdownOutput {
                filter,
                writer: MarkdownWriter::new(limit),
                markdown: String::new(),
                max_length: usize::MAX,
            },
        }
    }

    /// Makes the converter stop once it has written more than `bytes`.
    pub(crate) fn with_max_length(mut self, bytes: usize) -> Self {
        self.output.max_length = bytes;
        self
    }

    /// Removes unsafe markup from the last two lines of truncated `markdown`. The content of an
    /// unterminated code span would be parsed as markup. A table header without its delimiter row
    /// would become one paragraph, in which characters from different cells could pair up as
    /// markup.
    pub(crate) fn trim_incomplete_markup(markdown: &mut String) {
        let start = markdown.rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at);
        if let Some(at) = markdown[start..].find(['`', '<', '[']) {
            markdown.truncate(start + at);
        }
    }

    /// The Markdown that has been written and not yet taken.
    pub(super) fn markdown(&mut self) -> &mut String {
        &mut self.output.markdown
    }

    /// Returns the remaining Markdown, and calls `on_notice` for anything that the size limit
    /// affected.
    pub(crate) fn finish(self, mut on_notice: impl FnMut(Notice<'_>)) -> String {
        let MarkdownOutput { filter, mut writer, mut markdown, .. } = self.output;
        if let Some((filter, outline)) = filter.zip(self.filtered.into_outline()) {
            filter.write(&outline, &mut writer, &mut markdown);
            if outline.is_truncated {
                on_notice(Notice { detail: NoticeDetail::PartialMainText, label: "" });
            }
        }
        writer.close_all(&mut markdown);
        if writer.blocks.is_simplified {
            on_notice(Notice { detail: NoticeDetail::SimplifiedMarkdown, label: "" });
        }
        markdown
    }

    #[inline(always)]
    fn block_boundary(&mut self, display: DisplayFlags) {
        if let (Some(filter), Separator::NEWLINE) = (&mut self.output.filter, display.separator()) {
            filter.block_boundary(self.filtered.block_count().unwrap_or(0));
        }
    }
}

impl ElementSink for &mut MarkdownConverter {
    fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.filtered.first_pass(page, options)
    }

    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.filtered.open(tag)?;
        let display = self.filtered.display();
        self.block_boundary(display);
        self.translator.open(tag, display, &mut self.output);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        let display = self.filtered.display();
        self.translator.close(display, &mut self.output);
        self.block_boundary(display);
        self.filtered.close();
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        if self.output.filter.is_some() {
            // With main content, this call only extends the outline and writes nothing to the
            // Markdown.
            self.filtered.text(text, kind, &mut self.output.markdown);
        }
        if self.filtered.display().is_visible() && self.filtered.is_readable(kind) {
            self.translator.text(text, &mut self.output);
        }
        Ok(())
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        if let Event::Encoding(encoding) = event {
            self.translator.resolver.set_encoding(encoding.codec);
        }
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.filtered.set_quirks_mode();
    }

    fn detach(&mut self, depth: usize) {
        self.translator.detach(depth, &mut self.output);
    }
}
