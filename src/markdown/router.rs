//! Decides whether each of the translator's events is written at once or deferred.

use super::{
    deferred::DeferredEvents,
    event::MarkdownEvent,
    headline::Headline,
    main_content_filter::{MainContentFilter, is_content},
    output::MarkdownOutput,
    translator::MarkdownSink,
};
use crate::{
    document::Document,
    elements::{KnownAttributes, display::DisplayFlags},
    links::UrlTable,
    main_content::{MainContent, MainContentSummary},
    tokenizer::event::StartTag,
};

/// This many bytes of events may wait for a URL, however small the size limit is.
const MIN_DEFERRED_BYTES: usize = 64 << 10;
/// The maximum bytes of events that wait for the encoding while the Markdown is streamed.
const MAX_STREAMED_DEFERRED_BYTES: usize = 1 << 20;

/// What must be known before a URL is resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum UrlWait {
    /// The whole page, because a `base` anywhere in it applies to all URLs.
    PageEnd,
    /// The encoding, if the URL depends on it.
    Encoding,
    Nothing,
}

/// What happens to the next event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    Write,
    /// It is stored, because it follows a URL that waits or because only the main content is
    /// wanted.
    Defer,
    /// It is dropped, because the events that wait for the main content have reached the size
    /// limit.
    Drop,
}

/// The destination of the translator's events.
#[derive(Debug)]
pub(super) struct EventRouter {
    pub(super) output: MarkdownOutput,
    deferred: DeferredEvents,
    /// Present if only the main content is wanted.
    filter: Option<MainContentFilter>,
    route: Route,
    wait: UrlWait,
    max_deferred: usize,
}

impl EventRouter {
    pub(super) fn new(is_main: bool, wait: UrlWait, limit: usize) -> Self {
        Self {
            output: MarkdownOutput::new(limit),
            deferred: DeferredEvents::default(),
            filter: is_main.then(MainContentFilter::new),
            route: if is_main { Route::Defer } else { Route::Write },
            wait,
            max_deferred: match wait {
                _ if is_main => limit,
                UrlWait::PageEnd => limit.max(MIN_DEFERRED_BYTES),
                _ => limit.clamp(MIN_DEFERRED_BYTES, MAX_STREAMED_DEFERRED_BYTES),
            },
        }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        self.output.reuse_buffers(old.output);
        self.deferred.reuse_buffers(old.deferred);
        if let (Some(new), Some(old)) = (&mut self.filter, old.filter) {
            new.reuse_buffers(old);
        }
    }

    /// Records the start or the end of a block.
    #[inline(always)]
    pub(super) fn block_boundary(&mut self, document: &Document) {
        if let (Some(filter), Some(outline)) = (&mut self.filter, document.filtered.outline()) {
            filter.block_boundary(outline.block_count(), &mut self.deferred);
        }
    }

    /// Called once the page's encoding is known.
    pub(super) fn encoding_is_known(&mut self, urls: &mut UrlTable) {
        if self.wait == UrlWait::Encoding && self.filter.is_none() {
            self.stop_waiting(urls);
        }
    }

    /// Writes everything that remains. Main content starts with the page's `headline`.
    pub(super) fn finish(
        &mut self,
        document: &mut Document,
        headline: Option<&str>,
    ) -> Option<MainContentSummary> {
        let (urls, must_be_shown) = (&mut document.urls, document.filtered.has_selectors());
        let content = document.filtered.main_content();
        let mut summary = content.as_ref().map(MainContent::summary);
        if let (Some(filter), Some(content)) = (&self.filter, content) {
            // Without the ranker of the feature `article`, the outline's own choice stands in.
            #[cfg(not(feature = "article"))]
            let headline = headline.or(content.likely_headline());
            let headline = headline.map(|text| Headline { text, must_be_shown });
            filter.write(&self.deferred, content, headline, urls, &mut self.output);
        } else {
            self.stop_waiting(urls);
        }
        self.output.close_all();
        if let Some(summary) = &mut summary {
            summary.is_partial |= document.is_article_truncated();
        }
        summary
    }

    /// Writes the deferred events, and defers no more.
    fn stop_waiting(&mut self, urls: &mut UrlTable) {
        self.deferred.buffer.iter().for_each(|event| self.output.write_deferred(event, urls, ""));
        let written = std::mem::take(&mut self.deferred);
        self.deferred.reuse_buffers(written);
        (self.route, self.wait) = (Route::Write, UrlWait::Nothing);
    }

    /// Applies the size limit after an event was deferred.
    #[inline(always)]
    fn after_deferring(&mut self, is_content: bool, urls: &mut UrlTable) {
        let bytes = self.deferred.bytes();
        if let Some(filter) = &mut self.filter {
            if !filter.record_event(is_content, bytes, self.max_deferred) {
                self.route = Route::Drop;
            }
        } else if bytes > self.max_deferred {
            self.stop_waiting(urls);
        }
    }
}

/// Adapts a router and the page's document to a [`MarkdownSink`].
pub(super) struct RouterSink<'a> {
    pub(super) router: &'a mut EventRouter,
    pub(super) document: &'a mut Document,
}

impl RouterSink<'_> {
    /// Stores `text` after a `separator`, which may be empty.
    #[inline(never)]
    fn defer_text(&mut self, separator: &str, text: &str) {
        for part in [separator, text].into_iter().filter(|part| !part.is_empty()) {
            self.handle(MarkdownEvent::Text, part);
        }
    }
}

impl MarkdownSink for RouterSink<'_> {
    #[inline(always)]
    fn handle(&mut self, event: MarkdownEvent, string: &str) {
        match self.router.route {
            Route::Write => self.router.output.write(event, string),
            Route::Defer => {
                self.router.deferred.buffer.push(event.into(), string);
                self.router.after_deferring(is_content(event), &mut self.document.urls);
            }
            Route::Drop => {}
        }
    }

    #[inline]
    fn page_text(&mut self, separator: &str, text: &str) {
        let Some(outline) = self.document.filtered.outline() else {
            if self.router.route == Route::Write {
                return self.router.output.write_text(separator, text);
            }
            return self.defer_text(separator, text);
        };
        // The events of a truncated outline's last block are never written.
        if self.router.route == Route::Defer && !outline.is_truncated {
            debug_assert!(outline.text.ends_with(text));
            self.router.deferred.push_outline_text(separator, text.len(), &outline.text);
            self.router.after_deferring(true, &mut self.document.urls);
        }
    }

    fn set_simplified(&mut self) {
        self.router.output.set_simplified();
    }

    fn parent_display(&self) -> DisplayFlags {
        self.document.filtered.parent_display()
    }

    #[inline(always)]
    fn attributes(&mut self, tag: &StartTag<'_>) -> &KnownAttributes {
        self.document.attributes.get(tag)
    }

    fn url(&mut self, raw: &str, alt: Option<&str>) {
        let (router, urls) = (&mut *self.router, &mut self.document.urls);
        let must_wait = match router.wait {
            UrlWait::PageEnd => true,
            UrlWait::Encoding => urls.depends_on_encoding(raw),
            UrlWait::Nothing => false,
        };
        match router.route {
            Route::Write if !must_wait => router.output.write_url(raw, alt, urls),
            Route::Write | Route::Defer => {
                router.route = Route::Defer;
                router.deferred.push_url(raw, alt, urls);
                router.after_deferring(alt.is_some(), urls);
            }
            Route::Drop => {}
        }
    }
}
