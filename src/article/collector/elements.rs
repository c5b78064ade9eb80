//! Decides which elements are recorded, and opens and closes their nodes.

use std::mem;

use super::{
    attributes::push_name,
    state::{AT_EDGE, ArticleCollector, LINES_AFTER_H1},
};
use crate::{
    article::snapshot::{Node, Snapshot},
    elements::{AttributeCache, display::DisplayFlags},
    html::element::{Element, Namespace, VOID},
    tokenizer::event::StartTag,
};

/// Whether [`ArticleCollector::open_special`] opens each element.
static IS_SPECIAL: [bool; 256] = {
    let (mut table, mut index) = ([false; 256], 0);
    while index < table.len() {
        #[rustfmt::skip]
        let is_special = matches!(
            Element::from_index(index as u8),
            Element::H1 | Element::UL | Element::OTHER | Element::HTML | Element::BODY
                | Element::META | Element::LINK | Element::SCRIPT | Element::TITLE
                | Element::TEMPLATE | Element::SELECT | Element::TEXTAREA | Element::RT
        );
        table[index] = is_special;
        index += 1;
    }
    table
};

impl ArticleCollector {
    // The loop over a page's tags hardly fits in the instruction cache. So this code is not inlined
    // there, and the code for rare elements is kept apart.
    #[inline(never)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>, attributes: &mut AttributeCache) {
        if tag.namespace() != Namespace::Html {
            self.ignored_depth += 1;
        } else if IS_SPECIAL[usize::from(tag.element().index())] {
            self.open_special(tag, attributes);
        } else {
            self.open_ordinary(tag, attributes);
        }
    }

    /// Opens an element, and returns whether it has got a node. A `template` must be a shadow root.
    #[inline(never)]
    fn open_ordinary(&mut self, tag: &StartTag<'_>, attributes: &mut AttributeCache) -> bool {
        let element = tag.element();
        if self.ignored_depth > 0 {
            self.ignored_depth += 1;
            return false;
        }
        let display = DisplayFlags::of_html(element);
        self.pending |= display.separator().0 | AT_EDGE;
        if element.has(VOID)
            || display.has(DisplayFlags::NOT_RENDERED) && element != Element::TEMPLATE
        {
            self.ignored_depth += 1;
        } else if self.is_skipping() || !self.has_capacity() {
            self.skipped_depth += 1;
        } else {
            self.push_node(element);
            self.read_attributes(tag, attributes.get(tag));
            return true;
        }
        false
    }

    #[inline(never)]
    fn open_special(&mut self, tag: &StartTag<'_>, attributes: &mut AttributeCache) {
        match tag.element() {
            Element::H1 => {
                if self.ignored_depth == 0 && self.has_capacity() {
                    self.resume();
                }
                self.open_ordinary(tag, attributes);
            }
            Element::UL => {
                if self.open_ordinary(tag, attributes) && self.is_menu() {
                    self.close_node();
                    self.ignored_depth += 1;
                }
            }
            // The name of a custom element says as much as a class.
            Element::OTHER => {
                if self.open_ordinary(tag, attributes) {
                    push_name(
                        &mut self.snapshot.names,
                        b' ',
                        tag.name().as_bytes(),
                        tag.name().len(),
                    );
                }
            }
            // The classes of these describe the whole page, so they are not read.
            Element::HTML | Element::BODY if self.ignored_depth + self.skipped_depth == 0 => {
                self.read_language(tag);
                self.push_node(tag.element());
            }
            Element::TEMPLATE if tag.is_shadow_root() => _ = self.open_ordinary(tag, attributes),
            _ => {
                self.ignored_depth += 1;
                if self.has_capacity() {
                    self.read_declaration(tag, attributes);
                }
            }
        }
    }

    /// Extends the wanted lines for an `h1` that is about to open.
    fn resume(&mut self) {
        self.wanted_lines = self.wanted_lines.max(self.snapshot.lines.len() + LINES_AFTER_H1);
        for _ in 0..mem::take(&mut self.skipped_depth) {
            self.push_node(Element::OTHER);
        }
    }

    /// Whether the current node, which is a list, is a menu. Menus have many of a page's elements
    /// and none of its metadata, so they are ignored.
    fn is_menu(&self) -> bool {
        let Snapshot { nodes, names, .. } = &self.snapshot;
        let is_in_nav = self
            .snapshot
            .ancestors(self.current)
            .take(4)
            .any(|it| nodes[it as usize].element == Element::NAV);
        let own = &names[nodes[self.current as usize].names as usize..];
        let has = |word: &[u8]| own.windows(word.len()).any(|it| it == word);
        is_in_nav || (has(b"menu") || has(b"nav")) && !has(b"meta")
    }

    #[inline(never)]
    pub(crate) fn close(&mut self) {
        if self.ignored_depth > 0 {
            self.template_depth.take_if(|depth| *depth == self.ignored_depth);
            self.ignored_depth -= 1;
            if let Some(capture) = self.capture.take() {
                self.end_capture(capture);
            }
        } else if self.skipped_depth > 0 {
            self.skipped_depth -= 1;
        } else {
            self.close_node();
        }
    }

    #[inline(always)]
    pub(super) fn push_node(&mut self, element: Element) {
        let Snapshot { nodes, text, names, .. } = &mut self.snapshot;
        let (parent, start) = (self.current, text.len() as u32);
        self.current = nodes.len() as u32;
        nodes.push(Node { parent, text: start..u32::MAX, names: names.len() as u32, element });
    }

    #[inline(always)]
    pub(super) fn close_node(&mut self) {
        let Snapshot { nodes, text, names, values, .. } = &mut self.snapshot;
        let (index, count) = (self.current, nodes.len());
        let node = &mut nodes[index as usize];
        node.text.end = text.len() as u32;
        self.current = node.parent;
        self.pending |= DisplayFlags::of_html(node.element).separator().0 | AT_EDGE;
        let is_empty = node.text.is_empty() && index as usize + 1 == count;
        if is_empty && values.last().is_none_or(|value| value.node != index) {
            names.truncate(node.names as usize);
            nodes.pop();
        }
    }
}
