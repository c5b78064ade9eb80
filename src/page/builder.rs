//! Hands each element and its text to the parts of the record that want them.

use url::Url;

use super::{anchor_text::Gatherer, metadata::Head, parts::PageParts, record::Page};
use crate::{
    elements::{ElementSink, TagOrigin},
    html::element::Element,
    links::{LinkFinder, UrlResolver},
    markdown::MarkdownConverter,
    text::{FilteredText, TextFilter},
    tokenizer::{
        error::Halt,
        event::{Event, NoticeKind, StartTag, TextKind},
        lexer,
        outcome::Summary,
    },
};

const MOST_NOTICES: usize = 16;

#[derive(Debug)]
pub(super) struct Builder {
    page: Page,
    depth: usize,
    /// Follows the looks of elements for the text, and for that of links.
    pub(super) prose: Option<FilteredText>,
    wants_text: bool,
    links: Option<(LinkFinder, Gatherer)>,
    head: Option<Head>,
    /// With no links, the first `base` is still wanted for the canonical URL.
    base: Option<String>,
    limit: usize,
}

impl Builder {
    pub(super) fn new(settings: &lexer::LexerSettings, parts: &PageParts) -> Self {
        let (limit, unfiltered) = (settings.limit, TextFilter::new());
        let wants_text = parts.text && !parts.markdown;
        let filter = if wants_text { &parts.filter } else { &unfiltered };
        let mut finder = LinkFinder::new(settings, true);
        finder.all_sources = parts.all_sources;
        Self {
            page: Page::default(),
            depth: 0,
            prose: (wants_text || parts.links).then(|| FilteredText::new(filter, false, limit)),
            wants_text,
            links: parts.links.then(|| (finder, Gatherer::new(limit))),
            // This leaves at least half for the text and the links.
            head: parts.metadata.then(|| Head::new(limit / 2)),
            base: None,
            limit,
        }
    }

    /// With a `converter`, the text is that one's Markdown.
    pub(super) fn finish(
        self,
        address: Option<Url>,
        summary: Summary,
        converter: Option<Box<MarkdownConverter>>,
    ) -> Page {
        let Self { mut page, limit, .. } = self;
        page.url = address.as_ref().map(Url::to_string);
        page.encoding = summary.encoding().name().into();
        page.notices.extend(summary.doubts().map(|doubt| doubt.to_string()));
        page.truncated |= self.prose.is_some_and(|prose| prose.finish(&mut page.text));
        let is_markdown = converter.is_some();
        if let Some(converter) = converter {
            page.text = converter.finish(|notice| match notice.kind() {
                NoticeKind::PartialMainText => page.truncated = true,
                _ => page.notices.push(notice.to_string()),
            });
        }
        let mut resolver = UrlResolver::new(address, summary.encoding().codec);
        if let Some((finder, gatherer)) = self.links {
            let (links, is_cut) = gatherer.list.finish(&mut resolver);
            page.links = links;
            page.truncated |= is_cut || finder.error.is_some();
        } else if let Some(href) = &self.base {
            resolver.set_base(href);
        }
        if let Some(url) = page.canonical.as_ref().and_then(|href| resolver.resolve(href, None)) {
            page.canonical = Some(url.as_str().into());
        }
        let head_bytes = self.head.as_ref().map_or(0, |head| limit / 2 - head.room);
        if let Some(head) = self.head {
            head.finish(&mut page);
        }
        let whole = page.text.len();
        page.fit(limit - head_bytes);
        if is_markdown && page.text.len() < whole {
            MarkdownConverter::trim_incomplete_markup(&mut page.text);
        }
        page
    }

    #[inline(never)]
    fn find_links(&mut self, tag: &StartTag<'_>) {
        let Some((finder, gatherer)) = &mut self.links else { return };
        finder.open(tag, self.depth, &mut |found| gatherer.take(found));
        if self.prose.as_ref().is_some_and(|prose| prose.is_readable(TextKind::Data))
            || tag.element() == Element::A
        {
            gatherer.anchors.open(tag, self.depth, &mut gatherer.list);
        }
    }

    #[inline(always)]
    fn part_words(&mut self) {
        if let (Some((_, gatherer)), Some(prose)) = (&mut self.links, &self.prose)
            && gatherer.anchors.is_inside()
            && prose.separates_words()
        {
            gatherer.anchors.part_words();
        }
    }
}

impl ElementSink for Builder {
    #[inline(always)]
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        if let Some(prose) = &mut self.prose {
            prose.open(tag)?;
        }
        self.part_words();
        match (&self.links, &self.head) {
            (Some((finder, _)), _) if finder.may_have_links(tag) => self.find_links(tag),
            (None, Some(head))
                if tag.element() == Element::BASE && self.base.is_none() && !head.is_inside() =>
            {
                self.base = tag.attribute("href").map(String::from);
            }
            _ => {}
        }
        if let Some(head) = &mut self.head {
            head.open(tag, self.depth, &mut self.page);
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) -> Result<(), Halt> {
        self.depth -= 1;
        self.part_words();
        if let Some(prose) = &mut self.prose {
            prose.close();
        }
        if let Some((finder, gatherer)) = &mut self.links {
            if finder.tracks_content() {
                finder.close_to(self.depth, &mut |found| gatherer.take(found));
            }
            gatherer.anchors.close_to(self.depth, &mut gatherer.list);
        }
        if let Some(head) = self.head.as_mut().filter(|head| head.is_inside()) {
            head.close_to(self.depth, &mut self.page);
        }
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str, kind: TextKind) -> Result<(), Halt> {
        if let Some(head) = self.head.as_mut().filter(|head| head.is_inside()) {
            head.text(text);
        }
        let Some(prose) = &mut self.prose else { return Ok(()) };
        if self.wants_text && self.page.text.len() <= self.limit {
            prose.text(text, kind, &mut self.page.text);
        }
        if let Some((finder, gatherer)) = &mut self.links {
            if finder.tracks_content() {
                finder.text(text, &mut |found| gatherer.take(found));
            }
            if gatherer.anchors.is_inside() && prose.is_readable(kind) {
                gatherer.anchors.text(text, &gatherer.list);
            }
        }
        Ok(())
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match (event, &mut self.head) {
            (Event::Notice(notice), _) if self.page.notices.len() < MOST_NOTICES => {
                self.page.notices.push(notice.to_string());
            }
            // A second `html` tag gives the first what that lacks.
            (Event::StartTag(tag), Some(head)) if tag.element() == Element::HTML => {
                head.open(&tag, self.depth, &mut self.page);
            }
            (Event::StartTag(tag), _) => self.find_links(&tag),
            _ => {}
        }
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.prose.iter_mut().for_each(FilteredText::set_quirks_mode);
    }

    fn detach(&mut self, depth: usize) {
        if let Some((_, gatherer)) = &mut self.links {
            gatherer.anchors.detach(depth - 1, &mut gatherer.list);
        }
    }
}
