//! How markup that a page holds as text stands in that page.

use std::ops::Range;

use super::{
    found::{Found, OnFound, Source},
    resolver::LONGEST_BASE,
};

#[derive(Debug)]
pub(super) struct Embedding {
    is_in_noscript: bool,
    /// For a `srcdoc`, where it is written, and its first `base`.
    span: Option<Range<u64>>,
    base: Option<String>,
}

impl Embedding {
    pub(super) const NOSCRIPT: Self = Self { is_in_noscript: true, span: None, base: None };

    pub(super) fn srcdoc(span: Range<u64>, is_in_noscript: bool) -> Self {
        Self { is_in_noscript, span: Some(span), base: None }
    }

    /// Passes on what was `found` in the markup, as a part of the page around it.
    pub(super) fn relay(&mut self, found: Found<'_>, on_found: OnFound<'_>) {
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
