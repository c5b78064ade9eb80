//! Leads a page's elements through the filter, the translator and the writer.

use url::Url;

use super::{
    event::Step,
    main_content_filter::Sieve,
    translator::{StepSink, Translator},
    writer::Writer,
};
use crate::{
    elements::{
        ElementSink, TagOrigin,
        display::{DisplayFlags, Separator},
    },
    links::UrlResolver,
    text::{FilteredText, TextFilter},
    tokenizer::{
        error::Halt,
        event::{Event, Notice, NoticeDetail, StartTag, TextKind},
        options::Options,
    },
};

/// The Markdown of one page.
#[derive(Debug)]
pub(crate) struct Converter {
    pub(crate) filtered: FilteredText,
    translator: Translator,
    output: Output,
}

#[derive(Debug)]
struct Output {
    /// Holds the steps back, if only the main content is wanted.
    sieve: Option<Sieve>,
    writer: Writer,
    markdown: String,
    /// Once there is more Markdown than this, the rest of the page is passed over.
    most: usize,
}

impl StepSink for Output {
    #[inline(always)]
    fn take(&mut self, step: Step, string: &str) {
        match &mut self.sieve {
            Some(sieve) => sieve.take(step, string),
            None if self.markdown.len() > self.most => {}
            None => self.writer.take(step, string, &mut self.markdown),
        }
    }
}

impl Converter {
    pub(crate) fn new(options: &Options, address: Option<Url>, filter: &TextFilter) -> Self {
        let limit = options.lexer.limit;
        let filtered = FilteredText::new(filter, false, limit);
        let sieve = filtered.block_count().map(|_| Sieve::new(limit));
        Self {
            filtered,
            translator: Translator::new(UrlResolver::new(
                address,
                options.encoding.default_choice().0,
            )),
            output: Output {
                sieve,
                writer: Writer::new(limit),
                markdown: String::new(),
                most: usize::MAX,
            },
        }
    }

    /// Has it stop once it has written more than so many `bytes`.
    pub(crate) fn stopping_after(mut self, bytes: usize) -> Self {
        self.output.most = bytes;
        self
    }

    /// Mends `markdown` that was cut short. Code that had lost its end would be read as markup, and the
    /// head of a table that had lost the line under it would be one paragraph, where signs could pair up.
    pub(crate) fn mend(markdown: &mut String) {
        let start = markdown.rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at);
        if let Some(at) = markdown[start..].find(['`', '<', '[']) {
            markdown.truncate(start + at);
        }
    }

    /// What has been written, and not yet taken from here.
    pub(super) fn markdown(&mut self) -> &mut String {
        &mut self.output.markdown
    }

    /// Gives the rest of the Markdown, and tells `on_notice` what the size limit has cost it.
    pub(crate) fn finish(self, mut on_notice: impl FnMut(Notice<'_>)) -> String {
        let Output { sieve, mut writer, mut markdown, .. } = self.output;
        if let Some((sieve, outline)) = sieve.zip(self.filtered.into_outline()) {
            sieve.write(&outline, &mut writer, &mut markdown);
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
    fn edge(&mut self, look: DisplayFlags) {
        if let (Some(sieve), Separator::NEWLINE) = (&mut self.output.sieve, look.separator()) {
            sieve.edge(self.filtered.block_count().unwrap_or(0));
        }
    }
}

impl ElementSink for Converter {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        self.filtered.open(tag)?;
        let look = self.filtered.display();
        self.edge(look);
        self.translator.open(tag, look, &mut self.output);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        let look = self.filtered.display();
        self.translator.close(look, &mut self.output);
        self.edge(look);
        self.filtered.close();
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        if self.output.sieve.is_some() {
            // This only adds to the outline.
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
