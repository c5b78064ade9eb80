//! What is found of links, before any is resolved.

use std::ops::Range;

use crate::{html::element::Element, tokenizer::event::Event};

/// Each URL in a list gets its element's name, `rel` and `charset`, so longer ones are left off. They
/// would make the output quadratic.
const MAX_SHARED_LENGTH: usize = 256;

/// What a finder finds, in the order of the page.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LinkEvent<'a> {
    Link(&'a RawLink<'a>),
    /// The `href` of a `base`.
    Base(&'a str),
    /// Embedded markup starts: the content of a `noscript`, or a `srcdoc`. It may have more inside it.
    EmbeddedStart,
    /// An event of embedded markup, after its links, with how many other embedded documents lie around
    /// that. These only come if details are wanted.
    #[cfg_attr(not(feature = "page"), allow(dead_code, reason = "only a page wants details"))]
    Embedded(usize, &'a Event<'a>),
    EmbeddedEnd,
}

pub(crate) type OnLinkEvent<'a> = &'a mut dyn FnMut(LinkEvent<'_>);

/// A link as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawLink<'a> {
    pub(crate) raw: &'a str,
    pub(crate) element: Element,
    /// The name of an element that is not in the table.
    pub(crate) custom_name: Option<&'a str>,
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

    /// The link to `raw`, which is one of the URLs in its value.
    #[inline]
    pub(super) fn with_list_url(&self, raw: &'a str) -> Self {
        let [custom_name, rel, charset] = [self.custom_name, self.rel, self.charset]
            .map(|it| it.filter(|it| it.len() <= MAX_SHARED_LENGTH));
        Self { raw, custom_name, rel, charset, ..*self }
    }
}
