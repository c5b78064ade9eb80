//! The links that no standard of HTML defines: those for lazy loading, and those in styles.

use std::ops::Range;

use super::{
    attributes::{element_of, split},
    raw_link::{Found, OnFound, Source},
};
use crate::{
    html::element::Element,
    tokenizer::{error::Error, event::StartTag},
};
use cssparser::{ParseError, Parser, Token};

/// Passes on those in the attributes of `tag`.
pub(super) fn find(tag: &StartTag<'_>, is_in_noscript: bool, on_found: OnFound<'_>) {
    const NAMES: [&str; 3] = ["data-src", "data-srcset", "style"];
    let custom_name = (tag.element() == Element::OTHER).then(|| tag.name());
    for (name, range) in NAMES.into_iter().zip(tag.find_attributes(NAMES)) {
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
    css_urls(source.raw, &mut |raw| on_found(Found::Link(&source.in_list(raw))));
}

/// Passes each `url()`, `@import` and choice of an `image-set()` to `found`.
fn css_urls(css: &str, found: &mut dyn FnMut(&str)) {
    if memchr::memchr2(b'(', b'@', css.as_bytes()).is_some() {
        walk(&mut Parser::new(css), false, found);
    }
}

/// The parser bounds how deep this recurses.
fn walk(input: &mut Parser<'_>, strings_are_urls: bool, found: &mut dyn FnMut(&str)) {
    let is_one_of =
        |name: &str, known: &[&str]| known.iter().any(|known| name.eq_ignore_ascii_case(known));
    let (mut is_after_import, mut is_in_namespace) = (false, false);
    while let Ok(token) = input.next().cloned() {
        let is_url = strings_are_urls || std::mem::take(&mut is_after_import);
        let inside = match token {
            Token::Semicolon => {
                is_in_namespace = false;
                continue;
            }
            // That URL is only a name.
            _ if is_in_namespace => continue,
            Token::AtKeyword(name) => {
                (is_after_import, is_in_namespace) =
                    (is_one_of(&name, &["import"]), is_one_of(&name, &["namespace"]));
                continue;
            }
            Token::Function(name) => {
                is_one_of(&name, &["url", "src", "image-set", "-webkit-image-set"])
            }
            Token::ParenthesisBlock | Token::CurlyBracketBlock | Token::SquareBracketBlock => false,
            Token::UnquotedUrl(url) if !url.is_empty() => {
                found(&url);
                continue;
            }
            Token::QuotedString(url) if is_url && !url.is_empty() => {
                found(&url);
                continue;
            }
            _ => continue,
        };
        let _ = input.parse_nested_block(|input| {
            walk(input, inside, found);
            Ok::<_, ParseError<()>>(())
        });
    }
}
