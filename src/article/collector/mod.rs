//! Builds a page's snapshot while the page streams.

mod attributes;
mod declarations;
mod text;

use std::{mem, ops::Range};

use self::{attributes::push_name, declarations::Capture};
use super::snapshot::{Node, Snapshot};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Element, Namespace, VOID},
    tokenizer::event::StartTag,
    util::reuse::{reuse_string, reuse_vec},
};

/// The maximum bytes of a title or of a declared value. A longer one is ignored.
const MAX_VALUE_LENGTH: usize = 4 << 10;
/// The lines that are recorded at the start of a page, after each `h1` and after each paragraph.
/// Later lines are comments and lists of other pages.
const FIRST_LINES: usize = 160;
const LINES_AFTER_H1: usize = 60;
const LINES_AFTER_PARAGRAPH: usize = 40;

/// The bit of a pending separator that says that an element has started or ended.
const AT_EDGE: u8 = 1 << 3;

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

/// Records a page's text, its elements and its declarations, within a size limit.
#[derive(Debug)]
pub(crate) struct ArticleCollector {
    pub(super) snapshot: Snapshot,
    /// The index of the innermost open node.
    current: u32,
    /// The number of open elements inside `current` that have no node. Their text is ignored.
    ignored_depth: usize,
    /// The number of open elements inside `current` that started after the last wanted line or
    /// the limit. They get nodes only if an `h1` starts inside them.
    skipped_depth: usize,
    /// The number of lines after which elements and text are skipped.
    wanted_lines: usize,
    /// The `ignored_depth` of the outermost open `template`, whose declarations do not count.
    template_depth: Option<usize>,
    /// The bits of the [`Separator`] before the next word, and [`AT_EDGE`].
    pending: u8,
    capture: Option<Capture>,
    captured: String,
    json_ld_bytes: usize,
    limit: usize,
    pub(crate) is_truncated: bool,
}

impl ArticleCollector {
    pub(crate) fn new(limit: usize) -> Self {
        let document = Node { parent: 0, text: 0..u32::MAX, names: 0, element: Element::OTHER };
        Self {
            snapshot: Snapshot { nodes: vec![document], ..Snapshot::default() },
            current: 0,
            ignored_depth: 0,
            skipped_depth: 0,
            wanted_lines: FIRST_LINES,
            template_depth: None,
            pending: Separator::NEWLINE.0,
            capture: None,
            captured: String::new(),
            json_ld_bytes: 0,
            // The cap ensures that every offset fits in 32 bits.
            limit: limit.min(1 << 30),
            is_truncated: false,
        }
    }

    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        reuse_string(&mut self.captured, old.captured);
        let (new, old) = (&mut self.snapshot, old.snapshot);
        reuse_string(&mut new.text, old.text);
        reuse_vec(&mut new.names, old.names);
        reuse_string(&mut new.strings, old.strings);
        reuse_vec(&mut new.lines, old.lines);
        reuse_vec(&mut new.nodes, old.nodes);
        reuse_vec(&mut new.values, old.values);
        reuse_vec(&mut new.metas, old.metas);
    }

    // The loop over a page's tags hardly fits in the instruction cache. So this code is not inlined
    // there, and the code for rare elements is kept apart.
    #[inline(never)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>) {
        if tag.namespace() != Namespace::Html {
            self.ignored_depth += 1;
        } else if IS_SPECIAL[usize::from(tag.element().index())] {
            self.open_special(tag);
        } else {
            self.open_ordinary(tag);
        }
    }

    /// Opens an element, and returns whether it has got a node. A `template` must be a shadow root.
    #[inline(never)]
    fn open_ordinary(&mut self, tag: &StartTag<'_>) -> bool {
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
        } else if self.is_skipping() || !self.has_room() {
            self.skipped_depth += 1;
        } else {
            self.push_node(element);
            self.read_attributes(tag);
            return true;
        }
        false
    }

    #[inline(never)]
    fn open_special(&mut self, tag: &StartTag<'_>) {
        match tag.element() {
            Element::H1 => {
                if self.ignored_depth == 0 && self.has_room() {
                    self.resume();
                }
                self.open_ordinary(tag);
            }
            Element::UL => {
                if self.open_ordinary(tag) && self.is_menu() {
                    self.close_node();
                    self.ignored_depth += 1;
                }
            }
            // The name of a custom element says as much as a class.
            Element::OTHER => {
                if self.open_ordinary(tag) {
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
            Element::TEMPLATE if tag.is_shadow_root() => _ = self.open_ordinary(tag),
            _ => {
                self.ignored_depth += 1;
                if self.has_room() {
                    self.read_declaration(tag);
                }
            }
        }
    }

    /// Whether the last wanted line has ended.
    #[inline(always)]
    fn is_skipping(&self) -> bool {
        self.snapshot.lines.len() > self.wanted_lines
    }

    /// Extends the wanted lines for an `h1` that is about to open.
    fn resume(&mut self) {
        self.wanted_lines = self.wanted_lines.max(self.snapshot.lines.len() + LINES_AFTER_H1);
        for _ in 0..mem::take(&mut self.skipped_depth) {
            self.push_node(Element::OTHER);
        }
    }

    /// Whether the current node, which is a list, is a menu. Menus are a third of a typical page's
    /// elements and have none of its metadata, so they are skipped.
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

    /// Whether the snapshot is still within the limit.
    #[inline]
    fn has_room(&mut self) -> bool {
        self.is_truncated |= self.snapshot.text.len() > self.text_limit();
        !self.is_truncated
    }

    #[inline]
    fn text_limit(&self) -> usize {
        self.limit.saturating_sub(self.snapshot.overhead() + self.json_ld_bytes)
    }

    #[inline(always)]
    fn push_node(&mut self, element: Element) {
        let Snapshot { nodes, text, names, .. } = &mut self.snapshot;
        let (parent, start) = (self.current, text.len() as u32);
        self.current = nodes.len() as u32;
        nodes.push(Node { parent, text: start..u32::MAX, names: names.len() as u32, element });
    }

    #[inline(always)]
    fn close_node(&mut self) {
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

    /// Copies `value` to the snapshot's strings, unless it is empty or too long.
    fn store(&mut self, value: &str) -> Option<Range<u32>> {
        let (value, strings) = (value.trim_ascii(), &mut self.snapshot.strings);
        (1..=MAX_VALUE_LENGTH).contains(&value.len()).then(|| {
            strings.push_str(value);
            (strings.len() - value.len()) as u32..strings.len() as u32
        })
    }

    /// Ends the page.
    pub(super) fn finish(&mut self) {
        let Snapshot { text, nodes, names, .. } = &mut self.snapshot;
        names.make_ascii_lowercase();
        while self.current != 0 {
            nodes[self.current as usize].text.end = text.len() as u32;
            self.current = nodes[self.current as usize].parent;
        }
        nodes[0].text.end = text.len() as u32;
    }
}
