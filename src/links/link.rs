//! The public type for one link.

use std::ops::Range;

use url::Url;

use super::{raw_link::RawLink, resolver::ResolvedUrl};

/// A URL that a page refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link<'a> {
    pub(super) raw_link: &'a RawLink<'a>,
    pub(super) resolved: Option<ResolvedUrl<'a>>,
}

impl<'a> Link<'a> {
    /// The absolute URL or, if it [cannot be resolved](Self::is_resolved), the URL as written.
    ///
    /// It may have any scheme, such as `mailto:` or `javascript:`.
    #[inline]
    pub fn url(&self) -> &'a str {
        self.resolved.map_or(self.raw_link.raw, ResolvedUrl::as_str)
    }

    /// The absolute URL as a [`Url`], if it could be resolved.
    ///
    /// Each call parses or clones the URL, so prefer [`url`](Self::url) if a string is enough.
    pub fn to_url(&self) -> Option<Url> {
        match self.resolved? {
            ResolvedUrl::Parsed(url) => Some(url.clone()),
            ResolvedUrl::Joined(url) => Url::parse(url).ok(),
        }
    }

    /// Whether [`url`](Self::url) is a valid absolute URL.
    #[inline]
    pub fn is_resolved(&self) -> bool {
        self.resolved.is_some()
    }

    /// The URL as written, with its character references decoded.
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.raw_link.raw
    }

    /// The name of the element, in lower case, such as `a` or `lazy-image`.
    #[inline]
    pub fn element_name(&self) -> &'a str {
        self.raw_link.custom_name.unwrap_or(self.element())
    }

    /// Like [`element_name`](Self::element_name), but a `'static` string. The name is empty for an
    /// element that this crate does not know, such as `lazy-image`. Only `all_sources` finds links
    /// in such elements.
    #[inline]
    pub fn element(&self) -> &'static str {
        self.raw_link.element.name()
    }

    /// The name of the attribute, such as `href`. It is empty for the content of a `style` element.
    #[inline]
    pub fn attribute(&self) -> &'static str {
        self.raw_link.attribute
    }

    /// The element's `rel` attribute, such as `nofollow noopener`. Always `None` for `img` and
    /// `meta`.
    #[inline]
    pub fn rel(&self) -> Option<&'a str> {
        self.raw_link.rel
    }

    /// The element's `charset` attribute, which is the [hint](crate::Options::hint) for the linked
    /// page. Always `None` for `img` and `meta`.
    #[inline]
    pub fn charset(&self) -> Option<&'a str> {
        self.raw_link.charset
    }

    /// The [span](crate::Event::span) of the attribute's value. For a link inside a `srcdoc`, the
    /// span of the whole `srcdoc` value. For a link in a `style` element, the span of the start
    /// tag.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.raw_link.span[0]..self.raw_link.span[1]
    }

    /// Whether the link is inside a `noscript`.
    #[inline]
    pub fn is_in_noscript(&self) -> bool {
        self.raw_link.is_in_noscript
    }
}
