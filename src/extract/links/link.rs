//! A link, and which attributes of which tags hold one.

use super::{microsyntax, resolver::Resolver};
use crate::{
    element::Element,
    event::{Namespace, StartTag},
};

/// A URL that a page refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link<'a> {
    raw: &'a str,
    resolved: Option<&'a str>,
    element: &'static str,
    attribute: &'static str,
    rel: Option<&'a str>,
    charset: Option<&'a str>,
}

impl<'a> Link<'a> {
    /// The absolute URL or, if it [cannot be resolved](Self::is_resolved), the URL as written.
    ///
    /// It may have any scheme, such as `mailto:` or `javascript:`.
    pub fn url(&self) -> &'a str {
        self.resolved.unwrap_or(self.raw)
    }

    /// Whether [`url`](Self::url) is a valid absolute URL.
    pub fn is_resolved(&self) -> bool {
        self.resolved.is_some()
    }

    /// The URL as written, with its character references decoded.
    pub fn raw(&self) -> &'a str {
        self.raw
    }

    /// The name of the element, such as `a`.
    pub fn element(&self) -> &'static str {
        self.element
    }

    /// The name of the attribute, such as `href`.
    pub fn attribute(&self) -> &'static str {
        self.attribute
    }

    /// The element's `rel` attribute, such as `nofollow noopener`. None for `img` and `meta`.
    pub fn rel(&self) -> Option<&'a str> {
        self.rel
    }

    /// The element's `charset` attribute: the [hint](crate::Options::hint) for what it leads to.
    /// None for `img` and `meta`.
    pub fn charset(&self) -> Option<&'a str> {
        self.charset
    }
}

/// Passes each link of `tag` to `on_link`.
pub(super) fn find(tag: &StartTag<'_>, resolver: &mut Resolver, on_link: &mut dyn FnMut(Link<'_>)) {
    let is_refresh =
        || tag.attribute("http-equiv").is_some_and(|header| header.eq_ignore_ascii_case("refresh"));
    let (element, attributes): (Element, &[&'static str]) =
        match (tag.namespace(), tag.place.element()) {
            (Namespace::Svg, Element::A) if tag.find("href").is_none() => {
                (Element::A, &["xlink:href"])
            }
            (Namespace::Svg, Element::A) => (Element::A, &["href"]),
            (Namespace::Svg | Namespace::MathMl, _) => return,
            (_, element @ (Element::A | Element::AREA | Element::LINK)) => (element, &["href"]),
            (_, Element::IMG | Element::IMAGE) => (Element::IMG, &["src", "srcset"]),
            (_, element @ (Element::SCRIPT | Element::IFRAME | Element::FRAME)) => {
                (element, &["src"])
            }
            (_, Element::FORM) => (Element::FORM, &["action"]),
            (_, Element::META) if is_refresh() => (Element::META, &["content"]),
            _ => return,
        };
    for &attribute in attributes {
        let Some(value) = tag.attribute(attribute) else { continue };
        // On a META these speak of this page and not of the next, and on an image of nothing.
        let [rel, charset] = ["rel", "charset"].map(|name| {
            tag.attribute(name).filter(|_| !matches!(element, Element::META | Element::IMG))
        });
        let (rel, charset) = (rel.as_deref(), charset.as_deref());
        let mut report = |raw| {
            let resolved = resolver.resolve(raw);
            on_link(Link { raw, resolved, element: element.name(), attribute, rel, charset });
        };
        match attribute {
            "srcset" => microsyntax::srcset(&value).for_each(report),
            "content" => microsyntax::refresh(&value).into_iter().for_each(report),
            // Only a hyperlink leads anywhere with an empty URL.
            _ if value.is_empty() && !matches!(element, Element::A | Element::AREA) => {}
            _ => report(&value),
        }
    }
}
