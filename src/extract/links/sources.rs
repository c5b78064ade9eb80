//! Which attributes of which tags hold links.

use std::ops::Range;

use super::microsyntax;
use crate::{
    element::Element,
    event::{Attribute, Namespace, StartTag},
};

/// A link as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Source<'a> {
    pub(crate) raw: &'a str,
    pub(crate) element: Element,
    pub(crate) attribute: &'static str,
    pub(crate) rel: Option<&'a str>,
    pub(crate) charset: Option<&'a str>,
    pub(crate) hreflang: Option<&'a str>,
    pub(crate) media_type: Option<&'a str>,
    pub(crate) alt: Option<&'a str>,
    pub(crate) span: [u64; 2],
    pub(crate) is_in_noscript: bool,
    /// In a `srcdoc`, the `href` of its own `base`.
    pub(crate) inner_base: Option<&'a str>,
}

impl Source<'_> {
    pub(super) fn new(element: Element, attribute: &'static str, span: Range<u64>) -> Self {
        Self {
            raw: "",
            element,
            attribute,
            rel: None,
            charset: None,
            hreflang: None,
            media_type: None,
            alt: None,
            span: [span.start, span.end],
            is_in_noscript: false,
            inner_base: None,
        }
    }
}

/// The attributes of an element that the standards define as URLs or lists of them.
fn url_attributes(tag: &StartTag<'_>) -> &'static [&'static str] {
    match (tag.namespace(), tag.element()) {
        (Namespace::Svg, Element::A | Element::IMAGE | Element::USE) => {
            if tag.find("href").is_some() { &["href"] } else { &["xlink:href"] }
        }
        (Namespace::Svg | Namespace::MathMl, _) => &[],
        (_, Element::A | Element::AREA) => &["href", "ping"],
        (_, Element::LINK) => &["href", "imagesrcset"],
        (_, Element::IMG | Element::IMAGE | Element::SOURCE) => &["src", "srcset"],
        (
            _,
            Element::SCRIPT
            | Element::IFRAME
            | Element::FRAME
            | Element::EMBED
            | Element::AUDIO
            | Element::TRACK,
        ) => &["src"],
        (_, Element::VIDEO) => &["src", "poster"],
        (_, Element::OBJECT) => &["data"],
        (_, Element::FORM) => &["action"],
        (_, Element::INPUT) => &["src", "formaction"],
        (_, Element::BUTTON) => &["formaction"],
        (_, Element::BLOCKQUOTE | Element::Q | Element::INS | Element::DEL) => &["cite"],
        (_, Element::META) if tag.has_keyword("http-equiv", "refresh") => &["content"],
        _ => &[],
    }
}

/// Passes each link of `tag` to `found`. Only if it is `detailed` does a link get its `hreflang`,
/// `type` and `alt`.
pub(super) fn find(tag: &StartTag<'_>, detailed: bool, found: &mut dyn FnMut(Source<'_>)) {
    let names = url_attributes(tag);
    if names.is_empty() {
        return;
    }
    let (mut urls, mut context) = ([None; 2], [None; 5]);
    for attribute in tag.written_attributes() {
        let slot = match attribute.name() {
            name if name == names[0] => &mut urls[0],
            name if names.get(1) == Some(&name) => &mut urls[1],
            "rel" => &mut context[0],
            "charset" => &mut context[1],
            "hreflang" if detailed => &mut context[2],
            "type" if detailed => &mut context[3],
            "alt" if detailed => &mut context[4],
            _ => continue,
        };
        slot.get_or_insert(attribute);
    }
    let element = element_of(tag);
    // On a META these speak of this page and not of the next, and on an image of nothing.
    if matches!(element, Element::META | Element::IMG) {
        context[..4].fill(None);
    }
    let values = context.map(|attribute| attribute.map(|attribute| attribute.value()));
    let [rel, charset, hreflang, media_type, alt] = values.each_ref().map(Option::as_deref);
    for (&name, attribute) in names.iter().zip(urls) {
        if let Some(attribute) = attribute {
            let source = Source::new(element, name, attribute.value_span());
            split(&attribute, Source { rel, charset, hreflang, media_type, alt, ..source }, found);
        }
    }
}

/// Passes on the links of `tag` that no standard defines: those for lazy loading, and in its style.
#[cfg(feature = "page")]
pub(super) fn find_unofficial(tag: &StartTag<'_>, found: &mut dyn FnMut(Source<'_>)) {
    const NAMES: [&str; 3] = ["data-src", "data-srcset", "style"];
    for (name, attribute) in NAMES.into_iter().zip(tag.find_each(NAMES)) {
        if let Some(attribute) = attribute {
            split(&attribute, Source::new(element_of(tag), name, attribute.value_span()), found);
        }
    }
}

fn element_of(tag: &StartTag<'_>) -> Element {
    match (tag.namespace(), tag.element()) {
        (Namespace::Html, Element::IMAGE) => Element::IMG,
        (_, element) => element,
    }
}

/// Passes on each URL in `attribute`, as a link that is otherwise like `source`.
#[inline]
fn split(attribute: &Attribute<'_>, source: Source<'_>, found: &mut dyn FnMut(Source<'_>)) {
    let value = attribute.value();
    let mut report = |raw: &str| found(Source { raw, ..source });
    match source.attribute {
        // Only a hyperlink leads anywhere with an empty URL.
        "href" | "xlink:href" if matches!(source.element, Element::A | Element::AREA) => {
            report(&value)
        }
        _ if value.is_empty() => {}
        "srcset" | "imagesrcset" | "data-srcset" => microsyntax::srcset(&value).for_each(report),
        "ping" => value.split_ascii_whitespace().for_each(report),
        "content" => microsyntax::refresh(&value).into_iter().for_each(report),
        #[cfg(feature = "page")]
        "style" => super::css::urls(&value, &mut report),
        _ => report(&value),
    }
}
