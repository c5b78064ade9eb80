//! Markup that a page holds as text: the content of a `noscript`, or a `srcdoc`.
//!
//! To the page that is only text, so it gets a lexer of its own and cannot change how the rest is
//! read.

use std::ops::Range;

use super::{
    finder::Finder,
    found::{Found, OnFound, Source},
    resolver::LONGEST_BASE,
};
use crate::{
    element::Element,
    error::{Error, Halt},
    event::Event,
    extract::TextExtractor,
    lex::{self, Lexer},
};

/// How much of the text of an `a` is kept here.
const LONGEST_TEXT: usize = 4096;

#[derive(Debug)]
pub(super) struct Embedded {
    lexer: Lexer,
    reader: Reader,
}

#[derive(Debug)]
struct Reader {
    finder: Finder,
    is_in_noscript: bool,
    /// For a `srcdoc`, where it is written, and its first `base`.
    span: Option<Range<u64>>,
    base: Option<String>,
    anchor: Option<Anchor>,
}

/// An open `a` whose text is wanted.
#[derive(Debug, Default)]
struct Anchor {
    depth: usize,
    extractor: TextExtractor,
    text: String,
    alt: String,
}

impl Embedded {
    /// For the content of a `noscript`, which starts at `offset` in the page of `outer`.
    pub(super) fn noscript(outer: &Finder, offset: u64) -> Self {
        let mut this = Self::new(
            outer,
            &lex::Settings { scripting: false, ..outer.settings.clone() },
            None,
            true,
        );
        this.lexer.resume_at(offset);
        this
    }

    pub(super) fn srcdoc(outer: &Finder, span: Range<u64>, is_in_noscript: bool) -> Self {
        let settings = lex::Settings { xhtml: false, ..outer.settings.clone() };
        Self::new(outer, &settings, Some(span), is_in_noscript)
    }

    fn new(
        outer: &Finder,
        settings: &lex::Settings,
        span: Option<Range<u64>>,
        is_in_noscript: bool,
    ) -> Self {
        let mut finder = Finder::new(settings, outer.detailed);
        (finder.all_sources, finder.nesting) =
            (outer.all_sources, outer.nesting + u8::from(span.is_some()));
        let reader = Reader { finder, is_in_noscript, span, base: None, anchor: None };
        Self { lexer: Lexer::new(settings), reader }
    }

    pub(super) fn feed(&mut self, text: &str, on_found: OnFound<'_>) -> Result<(), Error> {
        refusal(
            self.lexer
                .feed(text, &mut |event: Event<'_>| self.reader.event(event, on_found))
                .map(drop),
        )
    }

    pub(super) fn finish(self, on_found: OnFound<'_>) -> Result<(), Error> {
        let Self { mut lexer, mut reader } = self;
        refusal(lexer.finish(&mut |event: Event<'_>| reader.event(event, on_found)))?;
        reader.with_finder(on_found, |finder, on_found| finder.close_to(0, on_found));
        reader.end_anchor(on_found);
        reader.finder.error.map_or(Ok(()), Err)
    }
}

fn refusal(outcome: Result<(), Halt>) -> Result<(), Error> {
    if let Err(Halt::Error(error)) = outcome { Err(error) } else { Ok(()) }
}

impl Reader {
    #[inline(never)]
    fn event(&mut self, event: Event<'_>, on_found: OnFound<'_>) {
        let facts = match event {
            Event::StartTag(tag) => Some(tag.facts),
            Event::EndTag(tag) => Some(tag.facts),
            _ => None,
        };
        if let Some(anchor) = &mut self.anchor {
            if facts
                .is_some_and(|facts| facts.kept() <= anchor.depth || facts.element() == Element::A)
            {
                self.end_anchor(on_found);
            } else {
                anchor.follow(event);
            }
        }
        let has_anchor =
            self.with_finder(on_found, |finder, on_found| finder.event(event, on_found));
        if let Some(facts) = facts
            .filter(|facts| has_anchor && facts.element() == Element::A && self.finder.detailed)
        {
            self.anchor = Some(Anchor { depth: facts.depth(), ..Anchor::default() });
        }
    }

    /// Passes on what `work` finds, as part of the outer page. Says whether that had an `a`.
    fn with_finder(
        &mut self,
        on_found: OnFound<'_>,
        work: impl FnOnce(&mut Finder, OnFound<'_>),
    ) -> bool {
        let mut has_anchor = false;
        work(&mut self.finder, &mut |found| match found {
            Found::Link(source) => {
                has_anchor |= source.element == Element::A && source.attribute.ends_with("href");
                on_found(Found::Link(&Source {
                    is_in_noscript: source.is_in_noscript || self.is_in_noscript,
                    span: self.span.as_ref().map_or(source.span, |span| [span.start, span.end]),
                    inner_base: source.inner_base.or(self.base.as_deref()),
                    ..*source
                }));
            }
            Found::Base(href) if self.span.is_some() && href.len() <= LONGEST_BASE => {
                self.base.get_or_insert_with(|| href.into());
            }
            Found::Base(_) => {}
            Found::Text(_) => on_found(found),
        });
        has_anchor
    }

    fn end_anchor(&mut self, on_found: OnFound<'_>) {
        if let Some(Anchor { mut text, alt, .. }) = self.anchor.take() {
            crate::syntax::truncate(&mut text, LONGEST_TEXT);
            on_found(Found::Text(if text.is_empty() { &alt } else { &text }));
        }
    }
}

impl Anchor {
    fn follow(&mut self, event: Event<'_>) {
        if let Event::StartTag(tag) = event
            && tag.element() == Element::IMG
            && self.alt.is_empty()
        {
            self.alt = tag.attribute("alt").unwrap_or_default().into();
        }
        if self.text.len() < LONGEST_TEXT {
            self.extractor.push(event, &mut self.text);
        }
    }
}
