//! Follows the elements that bear on links: templates, `noscript`, `srcdoc`, `style` and `base`.

use super::{
    attributes,
    raw_link::{Found, OnFound, Source},
    resolver::LONGEST_BASE,
};
use crate::{
    html::element::{AFFECTS_LINKS, Element, Namespace},
    tokenizer::{
        error::{Error, Halt},
        event::{Attribute, Event, StackEffect, StartTag},
        lexer::{self, Lexer},
    },
};
use std::ops::Range;

/// How many documents deep a `srcdoc` is read. Each is read once for every one around it.
const DEEPEST: u8 = 4;

#[derive(Debug)]
pub(crate) struct Finder {
    settings: lexer::LexerSettings,
    /// Whether links that no standard defines count.
    pub(crate) all_sources: bool,
    detailed: bool,
    /// How many documents this one is embedded in.
    nesting: u8,
    /// The element whose content is not read as usual, with the depth outside it.
    inside: Option<(usize, Inside)>,
    /// The depth outside the outermost `noscript` whose content comes as markup.
    noscript: Option<usize>,
    /// The same for a shadow root, in which a `base` does not count.
    shadow_root: Option<usize>,
    /// Why some markup or style was not read to its end.
    pub(crate) error: Option<Error>,
}

#[derive(Debug)]
enum Inside {
    /// A `template`, or the rest of an element that passed the size limit.
    Inert,
    /// A `noscript` whose content comes as raw text.
    Noscript(Box<Embedded>),
    #[cfg(feature = "page")]
    Style(super::nonstandard::Sheet),
}

impl Finder {
    pub(crate) fn new(settings: &lexer::LexerSettings, detailed: bool) -> Self {
        let settings = lexer::LexerSettings {
            start: lexer::StartContext::Document,
            records_changes: false,
            ..*settings
        };
        Self {
            settings,
            all_sources: false,
            detailed,
            nesting: 0,
            inside: None,
            noscript: None,
            shadow_root: None,
            error: None,
        }
    }

    /// Whether the ends of elements, and their text, matter here.
    #[inline]
    pub(crate) fn is_inside(&self) -> bool {
        self.inside.is_some() || self.noscript.is_some() || self.shadow_root.is_some()
    }

    #[inline]
    pub(crate) fn may_have_links(&self, tag: &StartTag<'_>) -> bool {
        tag.element().has(AFFECTS_LINKS) || self.all_sources
    }

    /// Follows a start tag by the depth that it tells.
    #[inline(always)]
    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>, on_found: OnFound<'_>) {
        self.close_to(tag.info.min_depth(), on_found);
        self.open(tag, tag.info.depth(), on_found);
        if tag.info.effect() != StackEffect::Opens {
            self.close_to(tag.info.depth(), on_found);
        }
    }

    /// The same for any event.
    pub(super) fn event(&mut self, event: Event<'_>, on_found: OnFound<'_>) {
        match event {
            Event::StartTag(tag) => self.start_tag(&tag, on_found),
            Event::EndTag(tag) => self.close_to(tag.info.min_depth(), on_found),
            Event::Text(text) => text.raw_parts().iter().for_each(|part| self.text(part, on_found)),
            Event::Reference(reference) => self.text(reference.text, on_found),
            _ => {}
        }
    }

    /// Follows a start tag that has `depth` elements around it.
    pub(crate) fn open(&mut self, tag: &StartTag<'_>, depth: usize, on_found: OnFound<'_>) {
        // A stray `frame` or a nested `form` makes no element, but still names a page.
        let is_void = tag.info.effect() == StackEffect::Ignored
            && !matches!(tag.element(), Element::FRAME | Element::FORM);
        if self.inside.is_some() || is_void {
            return;
        }
        let is_in_noscript = self.noscript.is_some();
        attributes::find(tag, self.detailed, is_in_noscript, on_found);
        #[cfg(feature = "page")]
        if self.all_sources {
            super::nonstandard::find(tag, is_in_noscript, on_found);
            if tag.element() == Element::STYLE {
                self.inside = Some((depth, Inside::Style(super::nonstandard::Sheet::new(tag))));
            }
        }
        if tag.namespace() != Namespace::Html {
            return;
        }
        match tag.element() {
            Element::BASE if self.shadow_root.is_none() => {
                tag.attribute("href").into_iter().for_each(|href| on_found(Found::Base(&href)))
            }
            Element::TEMPLATE if tag.is_shadow_root() => _ = self.shadow_root.get_or_insert(depth),
            Element::TEMPLATE => self.inside = Some((depth, Inside::Inert)),
            Element::NOSCRIPT if self.settings.scripting => {
                let settings = lexer::LexerSettings { scripting: false, ..self.settings.clone() };
                let mut embedded = self.embed(&settings, Embedding::NOSCRIPT, on_found);
                embedded.lexer.set_offset(tag.span().end);
                self.inside = Some((depth, Inside::Noscript(Box::new(embedded))));
            }
            Element::NOSCRIPT => _ = self.noscript.get_or_insert(depth),
            Element::IFRAME if self.nesting < DEEPEST => {
                if let Some(srcdoc) = tag.find_attribute("srcdoc") {
                    let error = self.srcdoc(&srcdoc, on_found).err();
                    self.error = self.error.take().or(error);
                }
            }
            _ => {}
        }
    }

    fn srcdoc(&self, srcdoc: &Attribute<'_>, on_found: OnFound<'_>) -> Result<(), Error> {
        let settings = lexer::LexerSettings { xhtml: false, ..self.settings.clone() };
        let embedding = Embedding::srcdoc(srcdoc.value_span(), self.noscript.is_some());
        let mut embedded = self.embed(&settings, embedding, on_found);
        embedded.finder.nesting += 1;
        embedded.read(Some(&srcdoc.value()), on_found)?;
        embedded.read(None, on_found)
    }

    /// Starts on embedded markup that is read with these `settings`.
    fn embed(
        &self,
        settings: &lexer::LexerSettings,
        embedding: Embedding,
        on_found: OnFound<'_>,
    ) -> Embedded {
        on_found(Found::EmbeddedStart);
        let Self { all_sources, detailed, nesting, .. } = *self;
        let finder = Self { all_sources, nesting, ..Self::new(settings, detailed) };
        Embedded { lexer: Lexer::new(settings), finder, embedding }
    }

    /// Follows the closing of all but `depth` elements.
    #[inline]
    pub(crate) fn close_to(&mut self, depth: usize, on_found: OnFound<'_>) {
        if let Some((_, inside)) = self.inside.take_if(|inside| inside.0 >= depth) {
            self.leave(inside, on_found);
        }
        self.noscript.take_if(|outside| *outside >= depth);
        self.shadow_root.take_if(|outside| *outside >= depth);
    }

    fn leave(&mut self, inside: Inside, on_found: OnFound<'_>) {
        match inside {
            Inside::Inert => {}
            Inside::Noscript(mut embedded) => {
                let error = embedded.read(None, on_found).err();
                self.error = self.error.take().or(error);
            }
            #[cfg(feature = "page")]
            Inside::Style(sheet) => sheet.finish(self.noscript.is_some(), on_found),
        }
    }

    pub(crate) fn text(&mut self, text: &str, on_found: OnFound<'_>) {
        let Some((_, inside)) = &mut self.inside else { return };
        let outcome = match inside {
            Inside::Inert => Ok(()),
            Inside::Noscript(embedded) => embedded.read(Some(text), on_found),
            #[cfg(feature = "page")]
            Inside::Style(sheet) => sheet.push(text, self.settings.limit),
        };
        if let Err(error) = outcome {
            *inside = Inside::Inert;
            self.error.get_or_insert(error);
        }
    }
}

/// Markup that a document holds as text: the content of a `noscript`, or a `srcdoc`.
///
/// To the document that is only text, so it gets a lexer of its own and cannot change how the rest is
/// read. An error is its end.
#[derive(Debug)]
struct Embedded {
    lexer: Lexer,
    finder: Finder,
    embedding: Embedding,
}

impl Embedded {
    /// Reads more `text`, or with none ends the markup.
    fn read(&mut self, text: Option<&str>, on_found: OnFound<'_>) -> Result<(), Error> {
        let Self { lexer, finder, embedding } = self;
        let sink = &mut |event: Event<'_>| {
            finder.event(event, &mut |found| embedding.relay(found, on_found));
            if finder.detailed {
                on_found(Found::Embedded(0, &event));
            }
        };
        let outcome = match text {
            Some(text) => lexer.feed(text, sink).map(drop),
            None => lexer.finish(sink),
        };
        if text.is_some() && outcome.is_ok() {
            return Ok(());
        }
        finder.close_to(0, &mut |found| embedding.relay(found, on_found));
        on_found(Found::EmbeddedEnd);
        match outcome {
            Err(Halt::Error(error)) => Err(error),
            _ => finder.error.take().map_or(Ok(()), Err),
        }
    }
}

#[derive(Debug)]
struct Embedding {
    is_in_noscript: bool,
    /// For a `srcdoc`, where it is written, and its first `base`.
    span: Option<Range<u64>>,
    base: Option<String>,
}

impl Embedding {
    const NOSCRIPT: Self = Self { is_in_noscript: true, span: None, base: None };

    fn srcdoc(span: Range<u64>, is_in_noscript: bool) -> Self {
        Self { is_in_noscript, span: Some(span), base: None }
    }

    /// Passes on what was `found` in the markup, as a part of the page around it.
    fn relay(&mut self, found: Found<'_>, on_found: OnFound<'_>) {
        match found {
            Found::Link(source) => on_found(Found::Link(&Source {
                is_in_noscript: source.is_in_noscript || self.is_in_noscript,
                span: self.span.as_ref().map_or(source.span, |span| [span.start, span.end]),
                inner_base: source.inner_base.or(self.base.as_deref()),
                ..*source
            })),
            Found::Base(href) if self.span.is_some() && href.len() <= LONGEST_BASE => {
                self.base.get_or_insert_with(|| href.into());
            }
            Found::Base(_) => {}
            Found::Embedded(level, event) => on_found(Found::Embedded(level + 1, event)),
            Found::EmbeddedStart | Found::EmbeddedEnd => on_found(found),
        }
    }
}
