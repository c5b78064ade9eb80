//! The links that no standard of HTML defines: those for lazy loading, and those in styles.

use std::ops::Range;

use super::{
    css,
    found::{Found, OnFound, Source},
    sources::{element_of, split},
};
use crate::{
    html::element::Element,
    tokenizer::{error::Error, event::StartTag},
};

/// Passes on those in the attributes of `tag`.
pub(super) fn find(tag: &StartTag<'_>, is_in_noscript: bool, on_found: OnFound<'_>) {
    const NAMES: [&str; 3] = ["data-src", "data-srcset", "style"];
    let custom_name = (tag.element() == Element::OTHER).then(|| tag.name());
    for (name, range) in NAMES.into_iter().zip(tag.find_each(NAMES)) {
        let Some(range) = range else { continue };
        let bare = Source::new(element_of(tag), name, tag.value_span(range));
        let source = Source { raw: &tag.value(range), custom_name, is_in_noscript, ..bare };
        match name {
            "style" => find_in_css(&source, on_found),
            _ => split(&source, on_found),
        }
    }
}

/// The content of a `style` element, which is held until that ends.
#[derive(Debug)]
pub(super) struct Sheet {
    css: String,
    /// That of its start tag.
    span: Range<u64>,
}

impl Sheet {
    pub(super) fn new(tag: &StartTag<'_>) -> Self {
        Self { css: String::new(), span: tag.span() }
    }

    pub(super) fn push(&mut self, text: &str, limit: usize) -> Result<(), Error> {
        if self.css.len() + text.len() > limit {
            return Err(Error::size_limit("style sheet", limit, self.span.start));
        }
        self.css.push_str(text);
        Ok(())
    }

    pub(super) fn finish(self, is_in_noscript: bool, on_found: OnFound<'_>) {
        let bare = Source::new(Element::STYLE, "", self.span);
        find_in_css(&Source { raw: &self.css, is_in_noscript, ..bare }, on_found);
    }
}

fn find_in_css(source: &Source<'_>, on_found: OnFound<'_>) {
    css::urls(source.raw, &mut |raw| on_found(Found::Link(&source.in_list(raw))));
}
