//! The one rule for which `base` elements can set a document's base URL.

use std::borrow::Cow;

use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::StartTag,
};

/// Finds the HTML `base` elements that have an `href` and are in the document's own tree. The
/// content of a `template` is not in that tree, even if it is a shadow root.
#[derive(Debug, Default)]
pub(crate) struct BaseFinder {
    /// The number of ancestors of the outermost open `template`.
    template: Option<usize>,
}

impl BaseFinder {
    /// Processes a start tag whose element has `depth` ancestors. Returns the `href` if the element
    /// is such a `base`.
    #[inline(always)]
    pub(crate) fn open<'a>(&mut self, tag: &StartTag<'a>, depth: usize) -> Option<Cow<'a, str>> {
        if !matches!(tag.element(), Element::BASE | Element::TEMPLATE)
            || tag.namespace() != Namespace::Html
            || self.is_in_template()
        {
            return None;
        }
        if tag.element() == Element::TEMPLATE {
            self.template = Some(depth);
            return None;
        }
        tag.attribute("href")
    }

    /// Closes elements until only `depth` remain open.
    #[inline]
    pub(crate) fn close_to(&mut self, depth: usize) {
        self.template.take_if(|start_depth| *start_depth >= depth);
    }

    #[inline]
    pub(super) fn is_in_template(&self) -> bool {
        self.template.is_some()
    }
}
