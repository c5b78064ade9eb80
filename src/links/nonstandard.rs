//! Finds the links that the HTML standard does not define: lazy-loading attributes, and URLs in
//! CSS.

use std::ops::Range;

use cssparser::{ParseError, Parser, Token};

use super::{
    attributes::{element_of, split_urls},
    raw_link::{LinkEvent, OnLinkEvent, RawLink},
};
use crate::{
    html::element::Element,
    tokenizer::{error::Error, event::StartTag},
};

/// Calls `on_event` with each link in the `data-src`, `data-srcset` and `style` attributes of
/// `tag`.
pub(super) fn find(tag: &StartTag<'_>, is_in_noscript: bool, on_event: OnLinkEvent<'_>) {
    const NAMES: [&str; 3] = ["data-src", "data-srcset", "style"];
    let custom_name = (tag.element() == Element::OTHER).then(|| tag.name());
    for (name, range) in NAMES.into_iter().zip(tag.find_attributes(NAMES)) {
        let Some(range) = range else { continue };
        let template = RawLink::new(element_of(tag), name, tag.value_span(range));
        let link = RawLink { raw: &tag.value(range), custom_name, is_in_noscript, ..template };
        match name {
            "style" => find_in_css(&link, on_event),
            _ => split_urls(&link, on_event),
        }
    }
}

/// The content of a `style` element, buffered until the element ends.
#[derive(Debug)]
pub(super) struct StyleSheet {
    css: String,
    /// The span of the element's start tag.
    span: Range<u64>,
}

impl StyleSheet {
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

    pub(super) fn finish(self, is_in_noscript: bool, on_event: OnLinkEvent<'_>) {
        let template = RawLink::new(Element::STYLE, "", self.span);
        find_in_css(&RawLink { raw: &self.css, is_in_noscript, ..template }, on_event);
    }
}

fn find_in_css(link: &RawLink<'_>, on_event: OnLinkEvent<'_>) {
    css_urls(link.raw, &mut |raw| on_event(LinkEvent::Link(&link.with_list_url(raw))));
}

/// Calls `on_url` with each `url()`, `@import` and `image-set()` candidate in `css`.
fn css_urls(css: &str, on_url: &mut dyn FnMut(&str)) {
    if memchr::memchr2(b'(', b'@', css.as_bytes()).is_some() {
        walk_css(&mut Parser::new(css), false, on_url);
    }
}

/// Finds the URLs in one CSS block. The parser limits the depth of the recursion.
fn walk_css(input: &mut Parser<'_>, strings_are_urls: bool, on_url: &mut dyn FnMut(&str)) {
    let is_one_of =
        |name: &str, known: &[&str]| known.iter().any(|known| name.eq_ignore_ascii_case(known));
    let (mut is_after_import, mut is_in_namespace) = (false, false);
    while let Ok(token) = input.next().cloned() {
        let is_url = strings_are_urls || std::mem::take(&mut is_after_import);
        let nested_strings_are_urls = match token {
            Token::Semicolon => {
                is_in_namespace = false;
                continue;
            }
            // The URL of a `@namespace` rule is only an identifier.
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
                on_url(&url);
                continue;
            }
            Token::QuotedString(url) if is_url && !url.is_empty() => {
                on_url(&url);
                continue;
            }
            _ => continue,
        };
        let _ = input.parse_nested_block(|input| {
            walk_css(input, nested_strings_are_urls, on_url);
            Ok::<_, ParseError<()>>(())
        });
    }
}
