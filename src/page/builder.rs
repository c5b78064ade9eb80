//! Builds the page record, by passing each element and its text to the requested parts.

use std::mem;

use url::Url;

use super::{links::LinkJob, metadata::MetadataCollector, parts::PageParts, record::Page};
use crate::{
    document::{Document, Job},
    html::element::Element,
    main_content::MainContentSummary,
    markdown::MarkdownConverter,
    select::ValueCollector,
    text::TextPiece,
    tokenizer::{
        event::{Event, StartTag, TextKind},
        lexer::LexerSettings,
        outcome::Summary,
    },
    util::reuse::reuse_string,
};

const MAX_NOTICES: usize = 16;

/// The job that builds one [`Page`]. A part that was not requested is `None`. The plain text needs
/// no part of its own, because it is the document's.
#[derive(Debug)]
pub(super) struct PageBuilder {
    page: Page,
    markdown: Option<Box<MarkdownConverter>>,
    links: Option<LinkJob>,
    metadata: Option<MetadataCollector>,
    #[cfg_attr(not(feature = "article"), allow(dead_code))]
    has_article: bool,
    has_main_score: bool,
    /// One collector for the fields and one for the items, if they were requested.
    selectors: Vec<ValueCollector>,
    limit: usize,
}

impl PageBuilder {
    pub(super) fn new(settings: &LexerSettings, parts: &PageParts) -> Self {
        let limit = settings.limit;
        let fields = parts.fields.iter().map(|it| ValueCollector::for_fields(it, settings));
        let items = parts.items.iter().map(|it| ValueCollector::for_items(it, settings));
        let converter =
            || MarkdownConverter::for_record(&parts.filter, limit).urls(parts.markdown_urls);
        Self {
            page: Page::default(),
            markdown: (parts.text && parts.markdown).then(|| Box::new(converter())),
            links: parts.links.then(|| LinkJob::new(settings, parts.all_sources)),
            // Metadata gets half of the limit, which leaves at least half for the other parts.
            metadata: parts.metadata.then(|| MetadataCollector::new(limit / 2)),
            has_article: parts.article,
            has_main_score: parts.main_score,
            selectors: fields.chain(items).collect(),
            limit,
        }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        if let (Some(new), Some(old)) = (&mut self.markdown, old.markdown) {
            new.reuse_buffers(*old);
        }
        if let (Some(new), Some(old)) = (&mut self.links, old.links) {
            new.reuse_buffers(old);
        }
        if let (Some(new), Some(old)) = (&mut self.metadata, old.metadata) {
            new.reuse_buffers(old);
        }
    }

    /// Takes the allocations of an `old` record, for the record of the page in `document`.
    pub(super) fn recycle(&mut self, old: Page, document: &mut Document) {
        reuse_string(self.written_text(document), old.text);
        if let Some(links) = &mut self.links {
            links.recycle(old.links);
        }
        if let Some(metadata) = &mut self.metadata {
            metadata.recycle(old.metadata);
        }
    }

    /// Returns the record of the page at `url`, which has been read to its end.
    pub(super) fn finish(
        &mut self,
        document: &mut Document,
        url: Option<&Url>,
        summary: Summary,
    ) -> Page {
        let mut page = mem::take(&mut self.page);
        page.url = url.map(|url| url.as_str().into());
        page.encoding = summary.encoding().name().into();
        page.notices.extend(summary.doubts().map(|doubt| doubt.to_string()));
        #[cfg(feature = "article")]
        if let Some(collector) = document.article.as_mut().filter(|_| self.has_article) {
            page.article = Some(collector.extract(&mut document.urls));
            page.truncated |= collector.is_truncated;
        }
        self.finish_text(&mut page, document);
        if let Some(links) = &mut self.links {
            links.finish(&mut page, &mut document.urls);
        }
        for collector in self.selectors.drain(..) {
            page.truncated |= collector.finish(&mut page.fields, &mut page.items);
        }
        let mut budget = self.limit;
        if let Some(metadata) = &mut self.metadata {
            metadata.finish(&mut page, &mut document.urls);
            budget -= self.limit / 2 - metadata.budget;
        }
        #[cfg(feature = "article")]
        if let Some(article) = &mut page.article {
            // Like the metadata, the article leaves at least half of the budget for the other parts.
            if article.bytes() > budget / 2 {
                (*article, page.truncated) = (Default::default(), true);
            }
            budget -= article.bytes();
        }
        let whole = page.text.len();
        page.truncate_to(budget);
        if self.markdown.is_some() && page.text.len() < whole {
            MarkdownConverter::trim_incomplete_markup(&mut page.text);
        }
        page
    }

    fn finish_text(&mut self, page: &mut Page, document: &mut Document) {
        let main = if let Some(converter) = &mut self.markdown {
            let headline =
                page.article.as_ref().map_or_else(|| document.headline(), |it| it.headline.clone());
            let main = converter.finish(document, headline.as_deref());
            page.notices.extend(converter.notice().map(|notice| notice.to_string()));
            main
        } else {
            document.filtered.main_content().map(|content| {
                content.write(&mut document.text);
                content.summary()
            })
        };
        if let Some(MainContentSummary { score, is_partial }) = main {
            page.truncated |= is_partial;
            page.main_score = self.has_main_score.then(|| (f64::from(score) * 1e3).round() / 1e3);
        }
        page.text = mem::take(self.written_text(document));
    }

    /// Returns the string to which the record's text is written.
    fn written_text<'a>(&'a mut self, document: &'a mut Document) -> &'a mut String {
        self.markdown.as_deref_mut().map_or(&mut document.text, MarkdownConverter::markdown)
    }
}

impl Job for PageBuilder {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, document: &mut Document) {
        // The Markdown goes first. It adds at most one URL, which the links can then share.
        if let Some(markdown) = &mut self.markdown {
            markdown.open(tag, document);
        }
        if let Some(links) = &mut self.links {
            links.open(tag, document);
        }
        if let Some(metadata) = &mut self.metadata {
            let depth = document.depth() - 1;
            metadata.open(tag, &mut document.attributes, depth, &mut self.page);
        }
        self.selectors.iter_mut().for_each(|collector| collector.open(tag));
    }

    #[inline(always)]
    fn close(&mut self, document: &mut Document) {
        if let Some(markdown) = &mut self.markdown {
            markdown.close(document);
        }
        if let Some(links) = &mut self.links {
            links.close(document);
        }
        if let Some(metadata) = self.metadata.as_mut().filter(|metadata| metadata.is_capturing()) {
            metadata.close_to(document.depth() - 1, &mut self.page);
        }
        self.selectors.iter_mut().for_each(ValueCollector::close);
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        self.markdown.as_deref().is_some_and(Job::wants_text)
            || self.links.as_ref().is_some_and(Job::wants_text)
            || self.metadata.as_ref().is_some_and(MetadataCollector::is_capturing)
            || !self.selectors.is_empty()
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind, document: &mut Document) {
        if let Some(markdown) = &mut self.markdown {
            markdown.text(text, kind, document);
        }
        if let Some(links) = &mut self.links {
            links.text(text, kind, document);
        }
        if let Some(metadata) = self.metadata.as_mut().filter(|metadata| metadata.is_capturing()) {
            metadata.text(text);
        }
        self.selectors.iter_mut().for_each(|collector| collector.text(text, kind));
    }

    #[inline(always)]
    fn wants_readable_text(&self) -> bool {
        self.markdown.is_some() || self.links.as_ref().is_some_and(LinkJob::wants_readable_text)
    }

    #[inline(always)]
    fn readable_text(&mut self, piece: TextPiece<'_>, document: &mut Document) {
        if let Some(markdown) = &mut self.markdown {
            markdown.readable_text(piece, document);
        }
        if let Some(links) = &mut self.links {
            links.readable_text(piece, document);
        }
    }

    fn other_event(&mut self, event: Event<'_>, document: &mut Document) {
        if let Some(markdown) = &mut self.markdown {
            markdown.other_event(event, document);
        }
        if let Some(links) = &mut self.links {
            links.other_event(event, document);
        }
        self.selectors.iter_mut().for_each(|collector| collector.other_event(event));
        match (event, &mut self.metadata) {
            (Event::Notice(notice), _) if self.page.notices.len() < MAX_NOTICES => {
                self.page.notices.push(notice.to_string());
            }
            // A later `html` tag adds the attributes that the first one lacks.
            (Event::StartTag(tag), Some(metadata)) if tag.element() == Element::HTML => {
                let depth = document.depth();
                metadata.open(&tag, &mut document.attributes, depth, &mut self.page);
            }
            _ => {}
        }
    }

    fn set_quirks_mode(&mut self) {
        self.selectors.iter_mut().for_each(ValueCollector::set_quirks_mode);
    }

    fn detach(&mut self, depth: usize, document: &mut Document) {
        if let Some(markdown) = &mut self.markdown {
            markdown.detach(depth, document);
        }
        if let Some(links) = &mut self.links {
            links.detach(depth, document);
        }
    }
}
