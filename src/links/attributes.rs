//! Finds the links in the attributes that the standards define as URLs.

use super::{
    microsyntax,
    raw_link::{LinkEvent, OnLinkEvent, RawLink},
};
use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::StartTag,
};

/// Returns the names of the attributes of `tag` that hold a URL or a list of URLs.
fn url_attributes(tag: &StartTag<'_>) -> &'static [&'static str] {
    match (tag.namespace(), tag.element()) {
        (
            Namespace::Svg,
            Element::A | Element::FEIMAGE | Element::IMAGE | Element::SCRIPT | Element::USE,
        ) => {
            if tag.find_attribute("href").is_some() {
                &["href"]
            } else {
                &["xlink:href"]
            }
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

/// Calls `on_event` with each link of `tag`. A link gets its `hreflang`, `type` and `alt` only if
/// `detailed` is set.
pub(super) fn find(
    tag: &StartTag<'_>,
    detailed: bool,
    is_in_noscript: bool,
    on_event: OnLinkEvent<'_>,
) {
    let names = url_attributes(tag);
    if names.is_empty() {
        return;
    }
    let (mut urls, mut context) = ([None; 2], [None; 5]);
    tag.scan_attributes(
        #[inline(always)]
        |name, range| {
            let slot = match name {
                // Comparing with a literal is much faster than comparing with an element of
                // `names`.
                b"href" if names[0] == "href" => &mut urls[0],
                b"src" if names[0] == "src" => &mut urls[0],
                b"class" => return false,
                b"rel" => &mut context[0],
                b"charset" => &mut context[1],
                b"hreflang" if detailed => &mut context[2],
                b"type" if detailed => &mut context[3],
                b"alt" if detailed => &mut context[4],
                _ => match names.iter().position(|known| {
                    known.len() == name.len()
                        && known.as_bytes()[0] == name[0]
                        && known.as_bytes() == name
                }) {
                    Some(index) => &mut urls[index],
                    None => return false,
                },
            };
            slot.get_or_insert(range);
            false
        },
    );
    let element = element_of(tag);
    // On a META tag, `rel`, `charset`, `hreflang` and `type` would describe the current page
    // instead of the target. On an image they have no meaning.
    if matches!(element, Element::META | Element::IMG) {
        context[..4].fill(None);
    }
    // Most links are an `href` or a `src` alone.
    if let ([Some(range), None], [None, None, None, None, None]) = (urls, context) {
        let link = RawLink::new(element, names[0], tag.value_span(range));
        return split_urls(&RawLink { raw: &tag.value(range), is_in_noscript, ..link }, on_event);
    }
    let value = |index: usize| context[index].map(|range| tag.value(range));
    let (rel, charset, hreflang, media_type, alt) =
        (value(0), value(1), value(2), value(3), value(4));
    for (&name, range) in names.iter().zip(&urls) {
        let Some(range) = *range else { continue };
        let raw = tag.value(range);
        let link = RawLink {
            raw: &raw,
            rel: rel.as_deref(),
            charset: charset.as_deref(),
            hreflang: hreflang.as_deref(),
            media_type: media_type.as_deref(),
            alt: alt.as_deref(),
            is_in_noscript,
            ..RawLink::new(element, name, tag.value_span(range))
        };
        split_urls(&link, on_event);
    }
}

pub(super) fn element_of(tag: &StartTag<'_>) -> Element {
    match (tag.namespace(), tag.element()) {
        (Namespace::Html, Element::IMAGE) => Element::IMG,
        (_, element) => element,
    }
}

/// Calls `on_event` for each URL in the attribute value of `link`. Each new link copies the other
/// fields.
#[inline(always)]
pub(super) fn split_urls(link: &RawLink<'_>, on_event: OnLinkEvent<'_>) {
    let report = |raw: &str| on_event(LinkEvent::Link(&link.with_list_url(raw)));
    match link.attribute {
        // An empty URL is a link only in a hyperlink, where it points to the page itself.
        "href" | "xlink:href" if matches!(link.element, Element::A | Element::AREA) => {
            on_event(LinkEvent::Link(link));
        }
        _ if link.raw.is_empty() => {}
        "srcset" | "imagesrcset" | "data-srcset" => microsyntax::srcset(link.raw).for_each(report),
        "ping" => link.raw.split_ascii_whitespace().for_each(report),
        "content" => microsyntax::refresh(link.raw).into_iter().for_each(report),
        _ => on_event(LinkEvent::Link(link)),
    }
}
