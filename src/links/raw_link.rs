//! The output of the link finder, before any URL is resolved.

use std::ops::Range;

use crate::{html::element::Element, tokenizer::event::Event};

/// The maximum length of an element name, `rel` or `charset` that is copied to each URL of a list.
/// Longer ones are omitted, because they would make the output quadratic.
const MAX_SHARED_LENGTH: usize = 256;

/// Something that the finder reports, in document order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LinkEvent<'a> {
    Link(&'a RawLink<'a>),
    /// The `href` of a `base`.
    Base(&'a str),
    /// An embedded document starts: the content of a `noscript`, or a `srcdoc`. Embedded documents
    /// can nest.
    EmbeddedStart,
    /// A tokenizer event of an embedded document, reported after its links. The number is how many
    /// other embedded documents enclose that document. Reported only if the finder wants details.
    #[cfg_attr(not(feature = "page"), allow(dead_code, reason = "only a page wants details"))]
    Embedded(usize, &'a Event<'a>),
    EmbeddedEnd,
}

/// The callback for the finder's output.
pub(crate) type OnLinkEvent<'a> = &'a mut dyn FnMut(LinkEvent<'_>);

/// An unresolved link, as written, with its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawLink<'a> {
    pub(crate) raw: &'a str,
    pub(crate) element: Element,
    /// The element's name, if it is not in the element table.
    pub(crate) custom_name: Option<&'a str>,
    pub(crate) attribute: &'static str,
    pub(crate) rel: Option<&'a str>,
    pub(crate) charset: Option<&'a str>,
    pub(crate) hreflang: Option<&'a str>,
    pub(crate) media_type: Option<&'a str>,
    pub(crate) alt: Option<&'a str>,
    pub(crate) span: [u64; 2],
    pub(crate) is_in_noscript: bool,
    /// For a link in a `srcdoc`, the `href` of that document's own `base`.
    pub(crate) inner_base: Option<&'a str>,
}

impl<'a> RawLink<'a> {
    pub(super) fn new(element: Element, attribute: &'static str, span: Range<u64>) -> Self {
        Self {
            raw: "",
            element,
            custom_name: None,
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

    /// Returns a copy of this link for `raw`, which is one of several URLs in its value.
    #[inline]
    pub(super) fn with_list_url(&self, raw: &'a str) -> Self {
        let [custom_name, rel, charset] = [self.custom_name, self.rel, self.charset]
            .map(|it| it.filter(|it| it.len() <= MAX_SHARED_LENGTH));
        Self { raw, custom_name, rel, charset, ..*self }
    }
}
