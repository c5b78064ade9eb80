//! Finds a page's links, and tracks the elements that affect them: `template`, `noscript`, `style`,
//! `base`, and an `iframe` with a `srcdoc`.

use std::ops::Range;

use super::{
    attributes,
    base::BaseFinder,
    raw_link::{LinkEvent, OnLinkEvent, RawLink},
    resolver::MAX_BASE_LENGTH,
};
use crate::{
    html::element::{AFFECTS_LINKS, Element, Namespace},
    tokenizer::{
        error::{Error, Halt},
        event::{Attribute, Event, StackEffect, StartTag},
        lexer::{Lexer, LexerSettings, StartContext},
    },
};

/// The maximum nesting of `srcdoc` documents. Each one is read again for every document around it.
const MAX_SRCDOC_DEPTH: u8 = 4;

/// Finds the unresolved links of one document.
#[derive(Debug)]
pub(crate) struct LinkFinder {
    settings: LexerSettings,
    /// Whether to include the links that no HTML standard defines.
    pub(crate) all_sources: bool,
    wants_details: bool,
    /// The number of `srcdoc` documents around this one.
    nesting: u8,
    /// The open element whose content needs special handling, and the number of its ancestors.
    special: Option<(usize, SpecialContent)>,
    /// The depth of the outermost open `noscript` whose content is parsed as markup.
    noscript: Option<usize>,
    base: BaseFinder,
    /// The first error that stopped embedded markup or a style sheet from being read to its end.
    pub(crate) error: Option<Error>,
}

/// How to handle the content of an element that is not ordinary markup.
#[derive(Debug)]
enum SpecialContent {
    /// Ignore it: a `template`, or the rest of an element that exceeded the size limit.
    Inert,
    /// A `noscript` whose content arrives as raw text, and is tokenized separately.
    Noscript(Box<EmbeddedDocument>),
    #[cfg(feature = "page")]
    Style(super::nonstandard::StyleSheet),
}

impl LinkFinder {
    pub(crate) fn new(settings: &LexerSettings, wants_details: bool) -> Self {
        let settings =
            LexerSettings { start: StartContext::Document, records_changes: false, ..*settings };
        Self {
            settings,
            all_sources: false,
            wants_details,
            nesting: 0,
            special: None,
            noscript: None,
            base: BaseFinder::default(),
            error: None,
        }
    }

    /// Whether the finder currently needs end tags and text.
    #[inline]
    pub(crate) fn tracks_content(&self) -> bool {
        self.special.is_some() || self.noscript.is_some() || self.base.is_in_template()
    }

    #[inline]
    pub(crate) fn may_have_links(&self, tag: &StartTag<'_>) -> bool {
        tag.element().has(AFFECTS_LINKS) || self.all_sources
    }

    /// Processes a start tag from the tokenizer. The tag's info says which elements it closes, and
    /// whether it opens one.
    #[inline(always)]
    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>, on_event: OnLinkEvent<'_>) {
        self.close_to(tag.info.min_depth(), on_event);
        self.open(tag, tag.info.depth(), on_event);
        if tag.info.effect() != StackEffect::Opens {
            self.close_to(tag.info.depth(), on_event);
        }
    }

    /// Processes any event from the tokenizer.
    pub(super) fn event(&mut self, event: Event<'_>, on_event: OnLinkEvent<'_>) {
        match event {
            Event::StartTag(tag) => self.start_tag(&tag, on_event),
            Event::EndTag(tag) => self.close_to(tag.info.min_depth(), on_event),
            Event::Text(text) => text.raw_parts().iter().for_each(|part| self.text(part, on_event)),
            Event::Reference(reference) => self.text(reference.text, on_event),
            _ => {}
        }
    }

    /// Processes a start tag whose element has `depth` ancestors.
    pub(crate) fn open(&mut self, tag: &StartTag<'_>, depth: usize, on_event: OnLinkEvent<'_>) {
        // A stray `frame` or a nested `form` creates no element, but its URL still names a page.
        let is_ignored = tag.info.effect() == StackEffect::Ignored
            && !matches!(tag.element(), Element::FRAME | Element::FORM);
        if self.special.is_some() || is_ignored {
            return;
        }
        let is_in_noscript = self.noscript.is_some();
        attributes::find(tag, self.wants_details, is_in_noscript, on_event);
        #[cfg(feature = "page")]
        if self.all_sources {
            super::nonstandard::find(tag, is_in_noscript, on_event);
            if tag.element() == Element::STYLE {
                self.special =
                    Some((depth, SpecialContent::Style(super::nonstandard::StyleSheet::new(tag))));
            }
        }
        if tag.namespace() != Namespace::Html {
            return;
        }
        if let Some(href) = self.base.open(tag, depth) {
            on_event(LinkEvent::Base(&href));
        }
        match tag.element() {
            Element::TEMPLATE if !tag.is_shadow_root() => {
                self.special = Some((depth, SpecialContent::Inert))
            }
            Element::NOSCRIPT if self.settings.scripting => {
                let settings = LexerSettings { scripting: false, ..self.settings.clone() };
                let mut embedded = self.embed(&settings, Embedding::NOSCRIPT, on_event);
                embedded.lexer.set_offset(tag.span().end);
                self.special = Some((depth, SpecialContent::Noscript(Box::new(embedded))));
            }
            Element::NOSCRIPT => _ = self.noscript.get_or_insert(depth),
            Element::IFRAME if self.nesting < MAX_SRCDOC_DEPTH => {
                if let Some(srcdoc) = tag.find_attribute("srcdoc") {
                    let error = self.srcdoc(&srcdoc, on_event).err();
                    self.error = self.error.take().or(error);
                }
            }
            _ => {}
        }
    }

    fn srcdoc(&self, srcdoc: &Attribute<'_>, on_event: OnLinkEvent<'_>) -> Result<(), Error> {
        let settings = LexerSettings { xhtml: false, ..self.settings.clone() };
        let embedding = Embedding::srcdoc(srcdoc.value_span(), self.noscript.is_some());
        let mut embedded = self.embed(&settings, embedding, on_event);
        embedded.finder.nesting += 1;
        embedded.read(Some(&srcdoc.value()), on_event)?;
        embedded.read(None, on_event)
    }

    /// Starts an embedded document that is read with these `settings`.
    fn embed(
        &self,
        settings: &LexerSettings,
        embedding: Embedding,
        on_event: OnLinkEvent<'_>,
    ) -> EmbeddedDocument {
        on_event(LinkEvent::EmbeddedStart);
        let Self { all_sources, wants_details, nesting, .. } = *self;
        let finder = Self { all_sources, nesting, ..Self::new(settings, wants_details) };
        EmbeddedDocument { lexer: Lexer::new(settings), finder, embedding }
    }

    /// Closes elements until only `depth` remain open.
    #[inline]
    pub(crate) fn close_to(&mut self, depth: usize, on_event: OnLinkEvent<'_>) {
        if let Some((_, content)) = self.special.take_if(|content| content.0 >= depth) {
            self.finish_content(content, on_event);
        }
        self.noscript.take_if(|start_depth| *start_depth >= depth);
        self.base.close_to(depth);
    }

    fn finish_content(&mut self, content: SpecialContent, on_event: OnLinkEvent<'_>) {
        match content {
            SpecialContent::Inert => {}
            SpecialContent::Noscript(mut embedded) => {
                let error = embedded.read(None, on_event).err();
                self.error = self.error.take().or(error);
            }
            #[cfg(feature = "page")]
            SpecialContent::Style(sheet) => sheet.finish(self.noscript.is_some(), on_event),
        }
    }

    pub(crate) fn text(&mut self, text: &str, on_event: OnLinkEvent<'_>) {
        let Some((_, content)) = &mut self.special else { return };
        let outcome = match content {
            SpecialContent::Inert => Ok(()),
            SpecialContent::Noscript(embedded) => embedded.read(Some(text), on_event),
            #[cfg(feature = "page")]
            SpecialContent::Style(sheet) => sheet.push(text, self.settings.limit),
        };
        if let Err(error) = outcome {
            *content = SpecialContent::Inert;
            self.error.get_or_insert(error);
        }
    }
}

/// Markup that a document contains as text: the content of a `noscript`, or a `srcdoc`.
///
/// The outer document sees only text, so this markup gets its own lexer and cannot affect how the
/// rest is read. An error ends the embedded document only.
#[derive(Debug)]
struct EmbeddedDocument {
    lexer: Lexer,
    finder: LinkFinder,
    embedding: Embedding,
}

impl EmbeddedDocument {
    /// Reads more `text`, or ends the document if `text` is `None`.
    fn read(&mut self, text: Option<&str>, on_event: OnLinkEvent<'_>) -> Result<(), Error> {
        let Self { lexer, finder, embedding } = self;
        let sink = &mut |event: Event<'_>| {
            finder.event(event, &mut |link_event| embedding.forward(link_event, on_event));
            if finder.wants_details {
                on_event(LinkEvent::Embedded(0, &event));
            }
        };
        let outcome = match text {
            Some(text) => lexer.feed(text, sink).map(drop),
            None => lexer.finish(sink),
        };
        if text.is_some() && outcome.is_ok() {
            return Ok(());
        }
        finder.close_to(0, &mut |event| embedding.forward(event, on_event));
        on_event(LinkEvent::EmbeddedEnd);
        match outcome {
            Err(Halt::Error(error)) => Err(error),
            _ => finder.error.take().map_or(Ok(()), Err),
        }
    }
}

/// How an embedded document is placed in the document around it.
#[derive(Debug)]
struct Embedding {
    is_in_noscript: bool,
    /// If this document is a `srcdoc`, the span of that attribute's value.
    srcdoc_span: Option<Range<u64>>,
    /// The URL of the first `base` in that `srcdoc`.
    base: Option<String>,
}

impl Embedding {
    const NOSCRIPT: Self = Self { is_in_noscript: true, srcdoc_span: None, base: None };

    fn srcdoc(span: Range<u64>, is_in_noscript: bool) -> Self {
        Self { is_in_noscript, srcdoc_span: Some(span), base: None }
    }

    /// Forwards an `event` of the embedded document, adjusted for the document around it.
    fn forward(&mut self, event: LinkEvent<'_>, on_event: OnLinkEvent<'_>) {
        match event {
            LinkEvent::Link(link) => on_event(LinkEvent::Link(&RawLink {
                is_in_noscript: link.is_in_noscript || self.is_in_noscript,
                span: self.srcdoc_span.as_ref().map_or(link.span, |span| [span.start, span.end]),
                inner_base: link.inner_base.or(self.base.as_deref()),
                ..*link
            })),
            LinkEvent::Base(href)
                if self.srcdoc_span.is_some() && href.len() <= MAX_BASE_LENGTH =>
            {
                self.base.get_or_insert_with(|| href.into());
            }
            LinkEvent::Base(_) => {}
            LinkEvent::Embedded(level, inner) => on_event(LinkEvent::Embedded(level + 1, inner)),
            LinkEvent::EmbeddedStart | LinkEvent::EmbeddedEnd => on_event(event),
        }
    }
}
