//! Collects the text of each link, in the page and in its embedded documents.

use super::link_list::LinkList;
use crate::{
    elements::display::Separator,
    html::element::Element,
    text::{TextExtractor, TextPiece, WhitespaceCollapser},
    tokenizer::event::{EndTag, Event, StackEffect, StartTag},
    util::reuse::{reuse_string, reuse_vec},
};

/// The open `a` elements of one document that have a link. They can nest only across tables and
/// similar elements.
#[derive(Debug, Default)]
pub(super) struct AnchorStack {
    open: Vec<OpenAnchor>,
    /// The text of the outermost anchor.
    text: String,
    collapser: WhitespaceCollapser,
}

/// An open `a`. `link` is its index in the list of links.
#[derive(Debug)]
struct OpenAnchor {
    /// The number of the element's ancestors.
    depth: usize,
    link: usize,
    /// The start of the anchor's text in the stack's text.
    start: usize,
}

impl AnchorStack {
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_vec(&mut self.open, old.open);
        reuse_string(&mut self.text, old.text);
    }

    #[inline]
    pub(super) fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    /// Processes a start tag whose element has `depth` ancestors. Its links must already be in
    /// `list`.
    pub(super) fn open(&mut self, tag: &StartTag<'_>, depth: usize, list: &mut LinkList) {
        match (tag.element(), list.last_anchor.take(), self.open.last()) {
            (Element::A, Some(link), _) => {
                self.open.push(OpenAnchor { depth, link, start: self.text.len() })
            }
            (Element::IMG, _, Some(&OpenAnchor { link, start, .. }))
                if start == self.text.len() && !list.has_text(link) =>
            {
                if let [Some(alt)] = tag.find_attributes(["alt"]) {
                    list.set_alt(link, &tag.value(alt));
                }
            }
            _ => {}
        }
    }

    #[inline]
    pub(super) fn separate_words(&mut self) {
        self.collapser.separate(Separator::SPACE);
    }

    /// Adds readable text. A link's text is one line, so even preformatted text is collapsed.
    #[inline(always)]
    pub(super) fn text(&mut self, piece: TextPiece<'_>, list: &LinkList) {
        match piece {
            _ if self.text.len() > list.limit => {}
            TextPiece::Preformatted(text) => self.collapser.collapse(text, &mut self.text),
            _ => self.collapser.push(piece, &mut self.text),
        }
    }

    /// Closes elements until only `depth` remain open.
    #[inline]
    pub(super) fn close_to(&mut self, depth: usize, list: &mut LinkList) {
        while let Some(anchor) = self.open.pop_if(|anchor| anchor.depth >= depth) {
            self.end(&anchor, list);
        }
    }

    /// Ends the `a` that has `depth` ancestors, although some of its descendants stay open.
    pub(super) fn detach(&mut self, depth: usize, list: &mut LinkList) {
        if let Some(at) = self.open.iter().rposition(|anchor| anchor.depth == depth) {
            let anchor = self.open.remove(at);
            self.end(&anchor, list);
        }
    }

    fn end(&mut self, anchor: &OpenAnchor, list: &mut LinkList) {
        // Text stops being collected somewhere past `limit`, at a point that depends on the
        // chunking. A nested anchor that starts in the second half of the limit gets no text, so
        // that its text cannot depend on that point.
        if anchor.start <= list.limit / 2 && anchor.start < self.text.len() {
            list.set_text(anchor.link, &self.text[anchor.start..]);
        }
        if self.open.is_empty() {
            self.text.clear();
            self.collapser = WhitespaceCollapser::default();
        }
    }
}

/// Collects anchor text in an embedded document, for which only tokenizer events are available.
#[derive(Debug, Default)]
pub(super) struct EmbeddedAnchors {
    anchors: AnchorStack,
    extractor: TextExtractor,
    piece: String,
}

impl EmbeddedAnchors {
    pub(super) fn finish(mut self, list: &mut LinkList) {
        self.anchors.close_to(0, list);
    }

    pub(super) fn push(&mut self, event: Event<'_>, list: &mut LinkList) {
        let Self { anchors, extractor, piece } = self;
        if let Event::StartTag(StartTag { info, .. }) | Event::EndTag(EndTag { info, .. }) = event {
            // An `a` tag can end an anchor whose descendants stay open, and the tag's depth does
            // not show that.
            anchors.close_to(if info.element() == Element::A { 0 } else { info.min_depth() }, list);
        }
        piece.clear();
        extractor.push(event, piece);
        if let Event::StartTag(tag) = event
            && (extractor.is_readable() || tag.element() == Element::A)
        {
            anchors.open(&tag, tag.info.depth(), list);
            if tag.info.effect() != StackEffect::Opens {
                anchors.close_to(tag.info.depth(), list);
            }
        }
        if anchors.is_inside() {
            anchors.text(TextPiece::Preformatted(piece), list);
        }
    }
}
