//! The job that collects the record's links, with their text.

use super::{
    anchor_text::{AnchorStack, EmbeddedAnchors},
    link_list::LinkList,
    record::{Page, PageLink},
};
use crate::{
    document::{Document, Job},
    html::element::Element,
    links::{LinkEvent, LinkFinder, UrlTable},
    text::TextPiece,
    tokenizer::{
        event::{Event, StartTag, TextKind},
        lexer::LexerSettings,
    },
};

/// Finds and collects the links of one page.
#[derive(Debug)]
pub(super) struct LinkJob {
    finder: LinkFinder,
    collector: LinkCollector,
}

/// Receives the finder's events.
#[derive(Debug)]
struct LinkCollector {
    list: LinkList,
    anchors: AnchorStack,
    /// The anchors of each embedded document that is being read. Its text is not part of the page's
    /// anchors.
    embedded: Vec<EmbeddedAnchors>,
}

impl LinkJob {
    pub(super) fn new(settings: &LexerSettings, all_sources: bool) -> Self {
        let mut finder = LinkFinder::new(settings, true);
        finder.all_sources = all_sources;
        let (list, anchors) = (LinkList::new(settings.limit), AnchorStack::default());
        Self { finder, collector: LinkCollector { list, anchors, embedded: Vec::new() } }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        self.collector.list.reuse_buffers(old.collector.list);
        self.collector.anchors.reuse_buffers(old.collector.anchors);
    }

    /// Takes the allocations of an old record's `links`.
    pub(super) fn recycle(&mut self, links: Vec<PageLink>) {
        self.collector.list.recycle(links);
    }

    /// Resolves the links, and moves them to `page`.
    pub(super) fn finish(&mut self, page: &mut Page, urls: &mut UrlTable) {
        let (links, is_truncated) = self.collector.list.finish(urls);
        page.links = links;
        page.truncated |= is_truncated || self.finder.error.is_some();
    }

    /// Processes a start tag whose element has `depth` ancestors.
    #[inline(never)]
    fn find_links(&mut self, tag: &StartTag<'_>, depth: usize, document: &mut Document) {
        let Self { finder, collector } = self;
        finder.open(tag, depth, &mut |event| collector.handle(event, &mut document.urls));
        if document.filtered.is_readable(TextKind::Data) || tag.element() == Element::A {
            collector.anchors.open(tag, depth, &mut collector.list);
        }
    }

    #[inline(always)]
    fn separate_words(&mut self, document: &Document) {
        if self.collector.anchors.is_inside() && document.filtered.separates_words() {
            self.collector.anchors.separate_words();
        }
    }
}

impl Job for LinkJob {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, document: &mut Document) {
        self.separate_words(document);
        if self.finder.may_have_links(tag) {
            self.find_links(tag, document.depth() - 1, document);
        }
    }

    #[inline(always)]
    fn close(&mut self, document: &mut Document) {
        self.separate_words(document);
        let (Self { finder, collector }, depth) = (self, document.depth() - 1);
        if finder.tracks_content() {
            finder.close_to(depth, &mut |event| collector.handle(event, &mut document.urls));
        }
        collector.anchors.close_to(depth, &mut collector.list);
    }

    #[inline(always)]
    fn wants_text(&self) -> bool {
        self.finder.tracks_content()
    }

    #[inline(always)]
    fn text(&mut self, text: &str, _kind: TextKind, document: &mut Document) {
        let Self { finder, collector } = self;
        if finder.tracks_content() {
            finder.text(text, &mut |event| collector.handle(event, &mut document.urls));
        }
    }

    #[inline(always)]
    fn wants_readable_text(&self) -> bool {
        self.collector.anchors.is_inside()
    }

    #[inline(always)]
    fn readable_text(&mut self, piece: TextPiece<'_>, _document: &mut Document) {
        if self.wants_readable_text() {
            self.collector.anchors.text(piece, &self.collector.list);
        }
    }

    fn other_event(&mut self, event: Event<'_>, document: &mut Document) {
        if let Event::StartTag(ignored) = event {
            self.find_links(&ignored, document.depth(), document);
        }
    }

    fn detach(&mut self, depth: usize, _document: &mut Document) {
        self.collector.anchors.detach(depth - 1, &mut self.collector.list);
    }
}

impl LinkCollector {
    fn handle(&mut self, event: LinkEvent<'_>, urls: &mut UrlTable) {
        match event {
            LinkEvent::Link(raw_link) => self.list.push(raw_link, urls),
            // The document has already applied it.
            LinkEvent::Base(_) => {}
            LinkEvent::EmbeddedStart => self.embedded.push(EmbeddedAnchors::default()),
            LinkEvent::Embedded(level, &event) => {
                if let Some(document) = self.embedded.get_mut(level) {
                    document.push(event, &mut self.list);
                }
            }
            LinkEvent::EmbeddedEnd => {
                if let Some(innermost) = self.embedded.pop() {
                    innermost.finish(&mut self.list);
                }
            }
        }
    }
}
