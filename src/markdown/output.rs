//! Writes events to the Markdown string, and looks up the URLs and text of deferred ones.

use super::{
    deferred::DeferredEvent,
    event::MarkdownEvent,
    inline::ByteSummary,
    rewriter::InlineRewriter,
    tex::scanner::TexScanner,
    urls::{self, UrlChooser},
    writer::MarkdownWriter,
};
use crate::{
    links::{UrlId, UrlTable},
    util::reuse::reuse_string,
};

/// The resolved URLs of deferred events may total this many bytes, however small the size limit is.
const MIN_URL_BUDGET: usize = 64 << 10;

/// A writer and the Markdown that it has written.
#[derive(Debug)]
pub(super) struct MarkdownOutput {
    scanner: TexScanner,
    rewriter: InlineRewriter,
    writer: MarkdownWriter,
    pub(super) markdown: String,
    chooser: UrlChooser,
    /// The bytes that the resolved URLs of deferred events may still take. A long base lengthens
    /// every URL, and deferred events are all written at once.
    url_budget: usize,
    /// Scratch space for the string of an image event.
    image: String,
}

impl MarkdownOutput {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            scanner: TexScanner::default(),
            rewriter: InlineRewriter::default(),
            writer: MarkdownWriter::new(limit),
            markdown: String::new(),
            chooser: UrlChooser::default(),
            url_budget: limit.max(MIN_URL_BUDGET),
            image: String::new(),
        }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        self.writer.blocks.paragraph.reuse_buffers(old.writer.blocks.paragraph);
        reuse_string(&mut self.markdown, old.markdown);
        reuse_string(&mut self.image, old.image);
    }

    /// Makes the output ignore all events once the Markdown is longer than `max_length`.
    pub(super) fn set_max_length(&mut self, max_length: usize) {
        self.writer.blocks.max_length = max_length;
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.writer.blocks.is_full(&self.markdown)
    }

    #[inline(always)]
    pub(super) fn write(&mut self, event: MarkdownEvent, string: &str) {
        if self.is_full() {
            return;
        }
        if matches!(event, MarkdownEvent::Text) {
            self.write_text("", string);
        } else if self.scanner.passes(event, string) && self.rewriter.passes(event, string) {
            self.writer.handle(event, string, &mut self.markdown);
        } else {
            self.rewrite(event, string);
        }
    }

    /// Writes a `separator`, which may be empty, and then `text`.
    #[inline(never)]
    pub(super) fn write_text(&mut self, separator: &str, text: &str) {
        if self.is_full() {
            return;
        }
        // Text without a special byte has no delimiter of TeX either.
        let summary = ByteSummary::of(text);
        if !summary.has_special()
            && self.scanner.is_idle()
            && self.writer.writes_paragraph()
            && !text.is_empty()
            && self.rewriter.passes(MarkdownEvent::Text, text)
        {
            return self.writer.blocks.paragraph_text(separator, text, summary, &mut self.markdown);
        }
        for part in [separator, text].into_iter().filter(|part| !part.is_empty()) {
            self.rewrite(MarkdownEvent::Text, part);
        }
    }

    /// Writes an event that the scanner or the rewriter must see.
    #[inline(never)]
    fn rewrite(&mut self, event: MarkdownEvent, mut string: &str) {
        loop {
            let Self { scanner, rewriter, writer, markdown, .. } = self;
            let mut rewrite = |event, string: &str| {
                rewriter.handle(event, string, &mut |event, it| writer.handle(event, it, markdown));
            };
            if scanner.passes(event, string) {
                return rewrite(event, string);
            }
            string = scanner.handle(event, string, &mut rewrite);
            if string.is_empty() || self.is_full() {
                return;
            }
        }
    }

    /// Resolves `raw`, and writes the start of a link or, if there is an `alt`, an image.
    pub(super) fn write_url(&mut self, raw: &str, alt: Option<&str>, urls: &mut UrlTable) {
        let url = self.chooser.resolve_now(urls, raw);
        self.write_resolved_url(url, alt);
    }

    fn write_resolved_url(&mut self, url: &str, alt: Option<&str>) {
        let Some(alt) = alt else { return self.write(MarkdownEvent::StartLink, url) };
        let mut image = std::mem::take(&mut self.image);
        image.clear();
        image.extend([url, alt]);
        self.write(MarkdownEvent::Image(url.len()), &image);
        self.image = image;
    }

    /// Writes a deferred `event`, which was stored with `string`.
    #[inline(always)]
    pub(super) fn write_deferred(
        &mut self,
        (event, string): (DeferredEvent, &str),
        urls: &mut UrlTable,
        outline_text: &str,
    ) {
        let (event, string) = match event {
            DeferredEvent::Complete(event) => (event, string),
            DeferredEvent::OutlineText { start, end } => {
                (MarkdownEvent::Text, &outline_text[start as usize..end as usize])
            }
            DeferredEvent::StartLink(id) => return self.write_stored_url(id, None, urls),
            DeferredEvent::Image(id) => return self.write_stored_url(id, Some(string), urls),
        };
        self.write(event, string);
    }

    /// Like [`write_url`](Self::write_url), for a URL in the table.
    pub(super) fn write_stored_url(&mut self, id: UrlId, alt: Option<&str>, urls: &mut UrlTable) {
        if self.is_full() {
            return;
        }
        let url = if self.url_budget > 0 {
            self.chooser.resolve(urls, id)
        } else {
            self.set_simplified();
            urls::as_written(urls.raw(id))
        };
        self.url_budget = self.url_budget.saturating_sub(url.len());
        self.write_resolved_url(url, alt);
    }

    /// Closes all open blocks.
    pub(super) fn close_all(&mut self) {
        // A boundary makes the earlier stages release what they hold.
        self.write(MarkdownEvent::BlockBoundary, "");
        self.writer.close_all(&mut self.markdown);
    }

    /// Whether some structure was lost because of the size limit.
    pub(super) fn is_simplified(&self) -> bool {
        self.writer.blocks.is_simplified || self.chooser.has_reached_limit
    }

    pub(super) fn set_simplified(&mut self) {
        self.writer.blocks.is_simplified = true;
    }
}
