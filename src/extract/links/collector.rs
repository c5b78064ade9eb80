//! Follows the tags that bear on links, in order.

use std::mem;

use super::{Link, link, resolver::Resolver};
use crate::{
    element::Element,
    encoding::Codec,
    event::{EndTag, Event, Namespace, OwnedEvent, StartTag},
};

/// How many bytes of tags may wait for the encoding. Past that, the presumed one is used.
const PATIENCE: usize = 64 << 10;

#[derive(Debug)]
pub(super) struct Collector {
    resolver: Resolver,
    /// How many `template` elements are open. What they hold is inert.
    pub(super) templates: usize,
    /// Whether the page's encoding is still to come. Until then a page is all ASCII, but a
    /// reference can put any character in a query. Such a link waits, and those after it too.
    is_undecided: bool,
    waiting: Vec<OwnedEvent>,
    waiting_bytes: usize,
}

impl Collector {
    pub(super) fn new(resolver: Resolver) -> Self {
        Self { resolver, templates: 0, is_undecided: true, waiting: Vec::new(), waiting_bytes: 0 }
    }

    pub(super) fn start_tag(&mut self, tag: &StartTag<'_>, on_link: &mut dyn FnMut(Link<'_>)) {
        if tag.place.element() == Element::TEMPLATE && tag.namespace() == Namespace::Html {
            self.templates += 1;
        }
        if self.templates > 0 {
            return;
        }
        let needs_encoding = || tag.attributes().any(|attribute| !attribute.value().is_ascii());
        if !self.is_undecided || self.waiting.is_empty() && !needs_encoding() {
            return self.report(tag, on_link);
        }
        self.waiting.push(Event::StartTag(*tag).keep());
        self.waiting_bytes += tag.source().raw.len();
        if self.waiting_bytes > PATIENCE {
            self.release(on_link);
        }
    }

    pub(super) fn end_tag(&mut self, tag: &EndTag<'_>) {
        if tag.place.element() == Element::TEMPLATE
            && tag.place.effect() == crate::event::Effect::Closes
        {
            self.templates = self.templates.saturating_sub(1);
        }
    }

    pub(super) fn set_encoding(&mut self, codec: Codec, on_link: &mut dyn FnMut(Link<'_>)) {
        self.resolver.set_encoding(codec);
        self.release(on_link);
    }

    /// Stops waiting for the encoding.
    pub(super) fn release(&mut self, on_link: &mut dyn FnMut(Link<'_>)) {
        self.is_undecided = false;
        for kept in mem::take(&mut self.waiting) {
            if let Event::StartTag(tag) = kept.event() {
                self.report(&tag, on_link);
            }
        }
    }

    fn report(&mut self, tag: &StartTag<'_>, on_link: &mut dyn FnMut(Link<'_>)) {
        if tag.place.element() != Element::BASE {
            link::find(tag, &mut self.resolver, on_link);
        } else if let Some(href) =
            tag.attribute("href").filter(|_| tag.namespace() == Namespace::Html)
        {
            self.resolver.set_base(&href);
        }
    }
}
