//! The Markdown job, which connects the stages of the conversion.

use super::{
    router::{EventRouter, RouterSink, UrlWait},
    translator::Translator,
};
use crate::{
    document::{Document, Job},
    elements::display::Separator,
    main_content::MainContentSummary,
    text::{TextFilter, TextPiece},
    tokenizer::event::{Event, Notice, NoticeDetail, StartTag, TextKind},
};

/// Converts the elements of one page to Markdown.
#[derive(Debug)]
pub(crate) struct MarkdownConverter {
    translator: Translator,
    router: EventRouter,
}

impl MarkdownConverter {
    /// Creates a converter that writes each block as early as it can.
    pub(super) fn streaming(filter: &TextFilter, limit: usize) -> Self {
        let router = EventRouter::new(filter.is_main(), UrlWait::Encoding, limit);
        Self { translator: Translator::new(limit), router }
    }

    /// Creates a converter for the page record. It resolves URLs at the end of the page, as the
    /// record's links are, and stops once it has written more than `limit`.
    pub(crate) fn for_record(filter: &TextFilter, limit: usize) -> Self {
        let mut router = EventRouter::new(filter.is_main(), UrlWait::PageEnd, limit);
        router.output.set_max_length(limit);
        Self { translator: Translator::new(limit), router }
    }

    /// Sets whether links and images are written.
    pub(crate) fn urls(mut self, has_urls: bool) -> Self {
        self.translator.has_urls = has_urls;
        self
    }

    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        self.router.reuse_buffers(old.router);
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
    pub(crate) fn markdown(&mut self) -> &mut String {
        &mut self.router.output.markdown
    }

    /// Writes the remaining Markdown. If only the main content is wanted, that starts with the
    /// `headline`, and its summary is returned.
    pub(crate) fn finish(
        &mut self,
        document: &mut Document,
        headline: Option<&str>,
    ) -> Option<MainContentSummary> {
        self.translator.end_formula(&mut RouterSink { router: &mut self.router, document });
        self.router.finish(document, headline)
    }

    /// Returns a notice if some structure was lost because of the size limit.
    pub(crate) fn notice(&self) -> Option<Notice<'static>> {
        let notice = Notice { detail: NoticeDetail::SimplifiedMarkdown, label: "" };
        self.router.output.is_simplified().then_some(notice)
    }
}

impl Job for MarkdownConverter {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, document: &mut Document) {
        let (display, router) = (document.filtered.display(), &mut self.router);
        let is_in_formula = self.translator.is_in_formula()
            && self.translator.open_in_formula(tag, display, &mut RouterSink { router, document });
        if display.separator() == Separator::NEWLINE {
            router.block_boundary(document);
        }
        if !is_in_formula {
            self.translator.open(tag, display, &mut RouterSink { router, document });
        }
    }

    #[inline(always)]
    fn close(&mut self, document: &mut Document) {
        let (display, router) = (document.filtered.display(), &mut self.router);
        let sink = &mut RouterSink { router, document };
        if !(self.translator.is_in_formula() && self.translator.close_in_formula(display, sink)) {
            self.translator.close(display, sink);
        }
        if display.separator() == Separator::NEWLINE {
            router.block_boundary(document);
        }
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        self.translator.wants_raw_text()
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind, document: &mut Document) {
        if self.translator.wants_raw_text() {
            let filtered = &document.filtered;
            let is_visible = filtered.is_readable(kind) && filtered.display().is_visible();
            let sink = &mut RouterSink { router: &mut self.router, document };
            if self.translator.is_in_formula() {
                self.translator.text_in_formula(text, is_visible, sink);
            }
            if is_visible {
                self.translator.raw_text(text, sink);
            }
        }
    }

    #[inline(always)]
    fn wants_readable_text(&self) -> bool {
        true
    }

    #[inline(always)]
    fn readable_text(&mut self, piece: TextPiece<'_>, document: &mut Document) {
        if document.filtered.display().is_visible() {
            self.translator.text(piece, &mut RouterSink { router: &mut self.router, document });
        }
    }

    fn other_event(&mut self, event: Event<'_>, document: &mut Document) {
        if let Event::Encoding(_) = event {
            self.router.encoding_is_known(&mut document.urls);
        }
    }

    fn detach(&mut self, depth: usize, document: &mut Document) {
        self.translator.detach(depth, &mut RouterSink { router: &mut self.router, document });
    }
}
