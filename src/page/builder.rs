//! Builds the page record, by passing each element and its text to the requested parts.

use url::Url;

use super::{
    anchor_text::LinkCollector, metadata::MetadataCollector, parts::PageParts, record::Page,
};
use crate::{
    elements::{ElementSink, TagOrigin},
    html::element::Element,
    links::{LinkFinder, UrlResolver},
    markdown::MarkdownConverter,
    text::{FilteredText, TextFilter},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, NoticeKind, StartTag, TextKind},
        lexer,
        options::Options,
        outcome::Summary,
    },
};

const MAX_NOTICES: usize = 16;

/// The sink that builds one [`Page`]. A part that was not requested is `None`.
#[derive(Debug)]
pub(super) struct PageBuilder {
    page: Page,
    depth: usize,
    /// Renders the text, and tracks the display flags that link text also needs.
    renderer: Option<FilteredText>,
    wants_text: bool,
    links: Option<(LinkFinder, LinkCollector)>,
    metadata: Option<MetadataCollector>,
    /// The first `base`. It is recorded here only if links are off, since the canonical URL still
    /// needs it.
    base: Option<String>,
    limit: usize,
}

impl PageBuilder {
    pub(super) fn new(settings: &lexer::LexerSettings, parts: &PageParts) -> Self {
        let (limit, unfiltered) = (settings.limit, TextFilter::new());
        let wants_text = parts.text && !parts.markdown;
        let filter = if wants_text { &parts.filter } else { &unfiltered };
        let mut finder = LinkFinder::new(settings, true);
        finder.all_sources = parts.all_sources;
        Self {
            page: Page::default(),
            depth: 0,
            renderer: (wants_text || parts.links).then(|| FilteredText::new(filter, false, limit)),
            wants_text,
            links: parts.links.then(|| (finder, LinkCollector::new(limit))),
            // Metadata gets half of the limit, which leaves at least half for the text and the
            // links.
            metadata: parts.metadata.then(|| MetadataCollector::new(limit / 2)),
            base: None,
            limit,
        }
    }

    /// Returns the record. With a `converter`, the text is the converter's Markdown.
    pub(super) fn finish(
        self,
        url: Option<Url>,
        summary: Summary,
        converter: Option<Box<MarkdownConverter>>,
    ) -> Page {
        let Self { mut page, limit, .. } = self;
        page.url = url.as_ref().map(Url::to_string);
        page.encoding = summary.encoding().name().into();
        page.notices.extend(summary.doubts().map(|doubt| doubt.to_string()));
        page.truncated |= self.renderer.is_some_and(|renderer| renderer.finish(&mut page.text));
        let is_markdown = converter.is_some();
        if let Some(converter) = converter {
            page.text = converter.finish(|notice| match notice.kind() {
                NoticeKind::PartialMainText => page.truncated = true,
                _ => page.notices.push(notice.to_string()),
            });
        }
        let mut resolver = UrlResolver::new(url, summary.encoding().codec);
        if let Some((finder, collector)) = self.links {
            let (links, is_truncated) = collector.list.finish(&mut resolver);
            page.links = links;
            page.truncated |= is_truncated || finder.error.is_some();
        } else if let Some(href) = &self.base {
            resolver.set_base(href);
        }
        if let Some(url) = page.canonical.as_ref().and_then(|href| resolver.resolve(href, None)) {
            page.canonical = Some(url.as_str().into());
        }
        let metadata_bytes =
            self.metadata.as_ref().map_or(0, |metadata| limit / 2 - metadata.budget);
        if let Some(metadata) = self.metadata {
            metadata.finish(&mut page);
        }
        let whole = page.text.len();
        page.truncate_to(limit - metadata_bytes);
        if is_markdown && page.text.len() < whole {
            MarkdownConverter::trim_incomplete_markup(&mut page.text);
        }
        page
    }

    #[inline(never)]
    fn find_links(&mut self, tag: &StartTag<'_>) {
        let Some((finder, collector)) = &mut self.links else { return };
        finder.open(tag, self.depth, &mut |event| collector.handle(event));
        if self.renderer.as_ref().is_some_and(|renderer| renderer.is_readable(TextKind::Data))
            || tag.element() == Element::A
        {
            collector.anchors.open(tag, self.depth, &mut collector.list);
        }
    }

    #[inline(always)]
    fn separate_words(&mut self) {
        if let (Some((_, collector)), Some(renderer)) = (&mut self.links, &self.renderer)
            && collector.anchors.is_inside()
            && renderer.separates_words()
        {
            collector.anchors.separate_words();
        }
    }
}

impl ElementSink for PageBuilder {
    fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.renderer.iter_mut().try_for_each(|renderer| renderer.first_pass(page, options))
    }

    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        if let Some(renderer) = &mut self.renderer {
            renderer.open(tag)?;
        }
        self.separate_words();
        match (&self.links, &self.metadata) {
            (Some((finder, _)), _) if finder.may_have_links(tag) => self.find_links(tag),
            (None, Some(metadata))
                if tag.element() == Element::BASE
                    && self.base.is_none()
                    && !metadata.is_capturing() =>
            {
                self.base = tag.attribute("href").map(String::from);
            }
            _ => {}
        }
        if let Some(metadata) = &mut self.metadata {
            metadata.open(tag, self.depth, &mut self.page);
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.depth -= 1;
        self.separate_words();
        if let Some(renderer) = &mut self.renderer {
            renderer.close();
        }
        if let Some((finder, collector)) = &mut self.links {
            if finder.tracks_content() {
                finder.close_to(self.depth, &mut |event| collector.handle(event));
            }
            collector.anchors.close_to(self.depth, &mut collector.list);
        }
        if let Some(metadata) = self.metadata.as_mut().filter(|metadata| metadata.is_capturing()) {
            metadata.close_to(self.depth, &mut self.page);
        }
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        if let Some(metadata) = self.metadata.as_mut().filter(|metadata| metadata.is_capturing()) {
            metadata.text(text);
        }
        let Some(renderer) = &mut self.renderer else { return Ok(()) };
        if self.wants_text && self.page.text.len() <= self.limit {
            renderer.text(text, kind, &mut self.page.text);
        }
        if let Some((finder, collector)) = &mut self.links {
            if finder.tracks_content() {
                finder.text(text, &mut |event| collector.handle(event));
            }
            if collector.anchors.is_inside() && renderer.is_readable(kind) {
                collector.anchors.text(text, &collector.list);
            }
        }
        Ok(())
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match (event, &mut self.metadata) {
            (Event::Notice(notice), _) if self.page.notices.len() < MAX_NOTICES => {
                self.page.notices.push(notice.to_string());
            }
            // A later `html` tag adds the attributes that the first one lacks.
            (Event::StartTag(tag), Some(metadata)) if tag.element() == Element::HTML => {
                metadata.open(&tag, self.depth, &mut self.page);
            }
            (Event::StartTag(tag), _) => self.find_links(&tag),
            _ => {}
        }
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.renderer.iter_mut().for_each(FilteredText::set_quirks_mode);
    }

    fn detach(&mut self, depth: usize) {
        if let Some((_, collector)) = &mut self.links {
            collector.anchors.detach(depth - 1, &mut collector.list);
        }
    }
}
