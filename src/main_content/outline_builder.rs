//! Builds a page's outline while the page streams.

use std::mem;

use super::{
    categories::Categories,
    outline::{ElementNode, OPEN, Outline, TextBlock},
};
use crate::{
    elements::{
        AttributeCache, KnownAttributes,
        display::{DisplayFlags, Separator},
    },
    html::{
        attribute::AttributeName,
        element::{Element, Namespace, VOID},
    },
    tokenizer::event::{StartTag, ValueRange},
    util::{strings::truncate, unlikely},
};

/// The bytes that a block and a node count against the size limit, including the memory needed to
/// score them.
const BYTES_PER_BLOCK: usize = 272;
const BYTES_PER_NODE: usize = 128;
/// The maximum bytes kept of one element's names, of the title and of the description.
const MAX_STRING_LENGTH: usize = 256;

/// Records where each text block starts, and which elements contain it.
#[derive(Debug)]
pub(crate) struct OutlineBuilder {
    outline: Outline,
    /// The index of the innermost open node.
    current: usize,
    /// The number of open elements inside `current` that have no node.
    untracked_depth: usize,
    is_in_block: bool,
    /// Whether a `math` element has started since the last text.
    is_after_math: bool,
    /// Inside a `title`, the length up to which its text is appended to the outline's title.
    title_limit: Option<usize>,
    links: u32,
    images: u32,
    form_fields: u32,
    limit: usize,
}

impl OutlineBuilder {
    pub(crate) fn new(limit: usize) -> Self {
        Self {
            outline: Outline { nodes: vec![ElementNode::DOCUMENT], ..Outline::default() },
            current: 0,
            untracked_depth: 0,
            is_in_block: false,
            is_after_math: false,
            title_limit: None,
            links: 0,
            images: 0,
            form_fields: 0,
            // The cap ensures that every offset fits in 32 bits.
            limit: limit.min(1 << 31),
        }
    }

    #[cfg(feature = "page")]
    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        let (new, old) = (&mut self.outline, old.outline);
        crate::util::reuse::reuse_string(&mut new.text, old.text);
        crate::util::reuse::reuse_string(&mut new.names, old.names);
        crate::util::reuse::reuse_string(&mut new.title, old.title);
        crate::util::reuse::reuse_vec(&mut new.blocks, old.blocks);
        crate::util::reuse::reuse_vec(&mut new.nodes, old.nodes);
    }

    pub(crate) fn open(
        &mut self,
        tag: &StartTag<'_>,
        attributes: &mut AttributeCache,
        display: DisplayFlags,
    ) {
        self.is_in_block &= display.separator() != Separator::NEWLINE;
        let (element, is_html) = (tag.element(), tag.namespace() == Namespace::Html);
        let own = Categories::of(element);
        if own.has(Categories::IMAGE | Categories::FORM_FIELD) {
            let count =
                if own.has(Categories::IMAGE) { &mut self.images } else { &mut self.form_fields };
            *count = count.wrapping_add(1);
        }
        let has_no_text = element.has(VOID)
            || display.has(DisplayFlags::NOT_RENDERED)
            || element == Element::TITLE;
        if self.untracked_depth > 0 || !is_html || has_no_text || self.outline.is_truncated {
            return self.open_untracked(tag, attributes);
        }
        let start = self.outline.names.len();
        let own = own
            | match element {
                Element::A => self.link(tag, attributes.get(tag)),
                // The classes of these elements describe the whole page, so they are ignored.
                Element::HTML | Element::BODY => Categories::NONE,
                _ => self.read_attributes(tag, attributes.get(tag)),
            };
        let Outline { nodes, blocks, names, .. } = &mut self.outline;
        if names.len() - start > MAX_STRING_LENGTH {
            truncate(names, start + MAX_STRING_LENGTH);
        }
        let node = ElementNode {
            parent: self.current as u32,
            blocks: blocks.len() as u32..OPEN,
            names: start as u32..names.len() as u32,
            categories: own
                .inherit(nodes[self.current].categories, display.separator() == Separator::NEWLINE),
            images: self.images,
            form_fields: self.form_fields,
            element,
        };
        self.current = nodes.len();
        nodes.push(node);
    }

    /// Opens an element that gets no node.
    #[inline(never)]
    fn open_untracked(&mut self, tag: &StartTag<'_>, attributes: &mut AttributeCache) {
        self.untracked_depth += 1;
        match tag.element() {
            Element::TITLE if tag.namespace() == Namespace::Html => {
                self.title_limit =
                    Some(if self.outline.title.is_empty() { MAX_STRING_LENGTH } else { 0 });
            }
            Element::MATH => self.is_after_math = true,
            Element::META if self.outline.description.is_empty() => {
                self.meta(tag, attributes.get(tag))
            }
            _ => {}
        }
    }

    /// The outline so far.
    #[cfg(feature = "page")]
    pub(crate) fn outline(&self) -> &Outline {
        &self.outline
    }

    fn link(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes) -> Categories {
        let Some(href) = attributes.get(AttributeName::Href) else { return Categories::NONE };
        self.links = self.links.wrapping_add(1);
        if tag.input_from(href).starts_with(b"#") {
            Categories::LINK | Categories::FRAGMENT_LINK
        } else {
            Categories::LINK
        }
    }

    /// Records an element's names, and returns the categories that its attributes add.
    #[inline(always)]
    fn read_attributes(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes) -> Categories {
        use AttributeName::{AriaHidden, Class, Hidden, Id, Itemprop, Role, Style};

        let (names, mut categories) = (&mut self.outline.names, Categories::NONE);
        if tag.element() == Element::OTHER {
            unlikely();
            names.push_str(tag.name());
            names.push(' ');
        }
        for (name, value) in attributes.iter() {
            match name {
                Class | Id | Role | Itemprop => {
                    names.push_str(&tag.value(value));
                    names.push(' ');
                }
                Hidden | AriaHidden | Style if hides_element(name, value, tag) => {
                    categories = Categories::HIDDEN
                }
                _ => {}
            }
        }
        categories
    }

    fn meta(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes) {
        let has = |name, keyword| {
            attributes.value(name, tag).is_some_and(|value| value.eq_ignore_ascii_case(keyword))
        };
        if has(AttributeName::Name, "description") || has(AttributeName::Property, "og:description")
        {
            let content = attributes.value(AttributeName::Content, tag).unwrap_or_default();
            self.outline.description = content.into();
            truncate(&mut self.outline.description, MAX_STRING_LENGTH);
        }
    }

    /// Closes the current element, which has the flags `display`.
    pub(crate) fn close(&mut self, display: DisplayFlags) {
        self.is_in_block &= display.separator() != Separator::NEWLINE;
        if self.untracked_depth > 0 {
            self.untracked_depth -= 1;
            self.title_limit = None;
            return;
        }
        let Outline { nodes, blocks, names, .. } = &mut self.outline;
        let node = &mut nodes[self.current];
        node.close(blocks.len(), self.images, self.form_fields);
        self.current = node.parent as usize;
        if node.blocks.is_empty() {
            // No descendant was kept either, so this node is the last one.
            names.truncate(node.names.start as usize);
            nodes.pop();
        }
    }

    #[inline]
    pub(crate) fn is_in_title(&self) -> bool {
        self.title_limit.is_some()
    }

    /// Records `text` as part of the title, if the current element is a `title`. Returns whether it
    /// is one.
    #[inline]
    pub(crate) fn title_text(&mut self, text: &str) -> bool {
        if self.title_limit.is_some_and(|limit| self.outline.title.len() < limit) {
            self.outline.title.push_str(text);
        }
        self.is_in_title()
    }

    /// Records the readable text that `write` appends to the outline's text.
    #[inline]
    pub(crate) fn text(&mut self, write: impl FnOnce(&mut String)) {
        if self.outline.is_truncated {
            return;
        }
        let start = self.outline.text.len();
        write(&mut self.outline.text);
        if self.outline.text.len() > start {
            self.record_text(start);
        }
    }

    /// Adds the text from the offset `start` onwards to the current block, or to a new one.
    #[inline(always)]
    fn record_text(&mut self, start: usize) {
        let Outline { text, blocks, nodes, names, is_truncated, .. } = &mut self.outline;
        let current = self.current as u32;
        if !self.is_in_block {
            self.is_in_block = true;
            let text = start as u32..start as u32;
            blocks.push(TextBlock {
                text,
                owner: current,
                start_node: current,
                ..TextBlock::default()
            });
        }
        // The first block has no overhead, so that even a small limit leaves some text.
        let others = BYTES_PER_BLOCK * blocks.len() + BYTES_PER_NODE * nodes.len() + names.len();
        let budget = self.limit.saturating_sub(if blocks.len() > 1 { others } else { 0 });
        if text.len() > budget {
            unlikely();
            *is_truncated = truncate(text, budget.max(start));
        }
        let Some(block) = blocks.last_mut() else { return };
        while nodes[block.owner as usize].blocks.end != OPEN {
            block.owner = nodes[block.owner as usize].parent;
        }
        let (categories, length) = (nodes[self.current].categories, (text.len() - start) as u32);
        block.text.end = text.len() as u32;
        block.categories = block.categories | categories;
        if mem::take(&mut self.is_after_math) {
            block.categories = block.categories | Categories::FORMULA;
        }
        if !categories.has(Categories::BUTTON) {
            block.end_without_buttons = block.text.end;
        }
        let bytes_if_in = |category| if categories.has(category) { length } else { 0 };
        block.link_bytes += bytes_if_in(Categories::LINK);
        if categories.has(Categories::BOLD | Categories::ITALIC | Categories::CONTROL) {
            block.bold_bytes += bytes_if_in(Categories::BOLD);
            block.italic_bytes += bytes_if_in(Categories::ITALIC);
            block.control_bytes += bytes_if_in(Categories::CONTROL);
        }
        (block.links, block.images) = (self.links, self.images);
    }

    /// Ends the page, and returns its outline.
    pub(crate) fn finish(&mut self) -> &mut Outline {
        let Outline { text, blocks, nodes, title, is_truncated, .. } = &mut self.outline;
        truncate(title, MAX_STRING_LENGTH);
        for node in nodes.iter_mut().filter(|node| node.blocks.end == OPEN) {
            node.close(blocks.len(), self.images, self.form_fields);
        }
        // Drop a truncated last line, unless it is the only text.
        if let Some(last) = blocks.last_mut().filter(|_| *is_truncated) {
            let start = last.text.start as usize;
            let end = start + text[start..].rfind('\n').unwrap_or(0);
            if !text[..end].trim().is_empty() {
                last.text.end = end as u32;
            }
        }
        &mut self.outline
    }
}

/// Whether a `hidden`, `aria-hidden` or `style` attribute seems to hide its element. This rough
/// test is only a feature, and the network was trained with exactly this test.
#[inline(never)]
fn hides_element(name: AttributeName, value: ValueRange, tag: &StartTag<'_>) -> bool {
    let value = tag.value(value);
    let is_display_none = |colon: usize| {
        let after = &value[colon + 1..];
        value[..colon].ends_with("display")
            && (after.starts_with("none") || after.starts_with(" none"))
    };
    match name {
        AttributeName::AriaHidden => value == "true",
        AttributeName::Style => memchr::memchr_iter(b':', value.as_bytes()).any(is_display_none),
        _ => true,
    }
}
