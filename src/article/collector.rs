//! Builds a page's snapshot while the page streams.

use std::ops::Range;

use super::snapshot::{AttributeValue, EDGE, EDGE_AND_SPACE, Line, Meta, Node, Snapshot};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Element, Namespace, VOID},
    text::{TextPiece, split_words},
    tokenizer::event::{Event, StartTag},
    util::{
        reuse::{reuse_string, reuse_vec},
        strings::{floor_char_boundary, truncate},
    },
};

/// The maximum bytes kept of one attribute that names an element.
const MAX_NAME_LENGTH: usize = 160;
/// The maximum bytes of a title or of a declared value. A longer one is ignored.
const MAX_VALUE_LENGTH: usize = 4 << 10;
/// The maximum bytes of a page's JSON-LD. A script that exceeds the total is ignored.
const MAX_JSON_LD: usize = 1 << 20;

/// The bit of a pending separator that says that an element has started or ended.
const AT_EDGE: u8 = 1 << 3;

/// Records a page's text, its elements and its declarations, within a size limit.
#[derive(Debug)]
pub(crate) struct ArticleCollector {
    pub(super) snapshot: Snapshot,
    /// The index of the innermost open node.
    current: u32,
    /// The number of open elements inside `current` that have no node. Their text is ignored.
    ignored_depth: usize,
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

/// The open element whose content is being copied to `captured`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Capture {
    Title,
    JsonLd,
}

impl ArticleCollector {
    pub(crate) fn new(limit: usize) -> Self {
        let document = Node { parent: 0, text: 0..u32::MAX, names: 0, element: Element::OTHER };
        Self {
            snapshot: Snapshot { nodes: vec![document], ..Snapshot::default() },
            current: 0,
            ignored_depth: 0,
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
        reuse_string(&mut new.names, old.names);
        reuse_string(&mut new.strings, old.strings);
        reuse_vec(&mut new.lines, old.lines);
        reuse_vec(&mut new.nodes, old.nodes);
        reuse_vec(&mut new.values, old.values);
        reuse_vec(&mut new.metas, old.metas);
    }

    #[inline(always)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>) {
        let element = tag.element();
        let can_declare = !tag.info.is_simple() || matches!(element, Element::META | Element::LINK);
        if tag.namespace() != Namespace::Html || self.ignored_depth > 0 && !can_declare {
            self.ignored_depth += 1;
        } else {
            self.open_html(tag);
        }
    }

    fn open_html(&mut self, tag: &StartTag<'_>) {
        let element = tag.element();
        let display = DisplayFlags::of_html(element);
        self.pending |= display.separator().0 | AT_EDGE;
        let is_ignored = self.ignored_depth > 0
            || element.has(VOID)
            || display.has(DisplayFlags::NOT_RENDERED) && !tag.is_shadow_root()
            || matches!(
                element,
                Element::TITLE | Element::SELECT | Element::TEXTAREA | Element::RT
            );
        if !self.has_room() {
            self.ignored_depth += 1;
        } else if is_ignored {
            self.ignored_depth += 1;
            self.read_declaration(tag);
        } else {
            self.open_node(tag);
            if element == Element::UL && self.is_menu() {
                self.close_node();
                self.ignored_depth += 1;
            }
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
        is_in_nav || (own.contains("menu") || own.contains("nav")) && !own.contains("meta")
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        if self.ignored_depth > 0 {
            self.template_depth.take_if(|depth| *depth == self.ignored_depth);
            self.ignored_depth -= 1;
            if let Some(capture) = self.capture.take() {
                self.end_capture(capture);
            }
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
    fn open_node(&mut self, tag: &StartTag<'_>) {
        let Snapshot { nodes, text, names, .. } = &mut self.snapshot;
        let (parent, start) = (self.current, text.len() as u32);
        self.current = nodes.len() as u32;
        let (element, names) = (tag.element(), names.len() as u32);
        nodes.push(Node { parent, text: start..u32::MAX, names, element });
        match element {
            Element::HTML => self.read_language(tag),
            // The classes of a body describe the whole page, so they are ignored.
            Element::BODY => {}
            _ => self.read_attributes(tag),
        }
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

    /// Records the names and the machine-readable value of the current node.
    #[inline(always)]
    fn read_attributes(&mut self, tag: &StartTag<'_>) {
        let (names, element) = (&mut self.snapshot.names, tag.element());
        if element == Element::OTHER {
            push_name(names, ' ', tag.name());
        }
        let (mut href, mut datetime, mut content, mut title) = (None, None, None, None);
        tag.scan_attributes(|name, range| {
            match name {
                b"class" | b"id" | b"data-testid" | b"itemtype" => {
                    push_name(names, ' ', &tag.value(range));
                }
                b"itemprop" | b"property" | b"rel" => {
                    let value = tag.value(range);
                    let words = value.split_ascii_whitespace().take(4);
                    words.for_each(|word| push_name(names, '@', word));
                }
                b"hidden" => names.push_str(" hidden"),
                b"href" => href = href.or(Some(range)),
                b"datetime" => datetime = datetime.or(Some(("datetime", range))),
                b"content" => content = content.or(Some(("content", range))),
                b"title" => title = title.or(Some(("title", range))),
                _ => {}
            }
            false
        });
        if element == Element::A {
            push_name(names, '\n', &href.map(|href| tag.value(href)).unwrap_or_default());
        }
        // Forums and older blogs put the full date of "3 days ago" in a `title`.
        let title =
            title.filter(|_| matches!(element, Element::ABBR | Element::SPAN | Element::TIME));
        if let Some((attribute, range)) = datetime.or(content).or(title)
            && let Some(value) = self.store(&tag.value(range))
        {
            self.snapshot.values.push(AttributeValue { node: self.current, attribute, value });
        }
    }

    pub(crate) fn other_event(&mut self, event: Event<'_>) {
        // A later `html` tag adds the attributes that the first one lacks.
        if let Event::StartTag(tag) = event
            && tag.element() == Element::HTML
            && self.template_depth.is_none()
        {
            self.read_language(&tag);
        }
    }

    fn read_language(&mut self, tag: &StartTag<'_>) {
        if self.snapshot.language.is_none() {
            let [language, in_xml] = tag.find_attributes(["lang", "xml:lang"]);
            let language = language.or(in_xml).map(|language| tag.value(language));
            self.snapshot.language =
                language.filter(|it| (1..=MAX_NAME_LENGTH).contains(&it.len())).map(String::from);
        }
    }

    /// Reads an element without readable text, which may declare something about the page.
    fn read_declaration(&mut self, tag: &StartTag<'_>) {
        match tag.element() {
            _ if self.template_depth.is_some() => {}
            Element::TEMPLATE => self.template_depth = Some(self.ignored_depth),
            Element::META => self.read_meta(tag),
            Element::TITLE if self.snapshot.title.is_empty() => self.capture = Some(Capture::Title),
            Element::SCRIPT if tag.is_json_ld() => self.capture = Some(Capture::JsonLd),
            Element::LINK if self.snapshot.canonical.is_none() && tag.is_canonical() => {
                let href = tag.attribute("href").filter(|href| href.len() <= MAX_VALUE_LENGTH);
                self.snapshot.canonical = href.map(String::from);
            }
            _ => {}
        }
    }

    fn read_meta(&mut self, tag: &StartTag<'_>) {
        let [Some(content), name, property, header, itemprop] =
            tag.find_attributes(["content", "name", "property", "http-equiv", "itemprop"])
        else {
            return;
        };
        // In the body, the meaning of microdata depends on the elements around it.
        let is_in_body = self.ignored_depth == 1;
        if itemprop.is_some() && is_in_body {
            self.open_node(tag);
            self.close_node();
        }
        let Some(content) = self.store(&tag.value(content)) else { return };
        for key in [name, property, header, itemprop.filter(|_| !is_in_body)].into_iter().flatten()
        {
            if let Some(key) = self.store(&tag.value(key)) {
                self.snapshot.strings[key.start as usize..].make_ascii_lowercase();
                self.snapshot.metas.push(Meta { key, content: content.clone() });
            }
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

    /// Receives all text as written, including that of scripts.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) {
        if self.capture.is_some() && self.captured.len() <= MAX_JSON_LD.min(self.limit) {
            self.captured.push_str(text);
        }
    }

    fn end_capture(&mut self, capture: Capture) {
        let length = self.captured.len();
        match capture {
            _ if length > MAX_JSON_LD.min(self.limit) => {
                self.is_truncated |= self.limit < MAX_JSON_LD
            }
            Capture::Title if length <= MAX_VALUE_LENGTH => {
                self.snapshot.title.push_str(self.captured.trim_ascii());
            }
            Capture::JsonLd if length > 0 && self.json_ld_bytes + length <= MAX_JSON_LD => {
                self.json_ld_bytes += size_of::<String>() + length;
                self.snapshot.json_ld.push(self.captured.clone());
            }
            _ => {}
        }
        self.captured.clear();
    }

    #[inline(always)]
    pub(crate) fn readable_text(&mut self, piece: TextPiece<'_>) {
        match piece {
            _ if self.ignored_depth > 0 => {}
            TextPiece::Space => self.pending |= Separator::SPACE.0,
            TextPiece::Words(words) => self.write(words),
            TextPiece::Preformatted(text) => self.write_preformatted(text),
        }
    }

    fn write_preformatted(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            self.pending |= if index > 0 { Separator::NEWLINE.0 } else { 0 };
            split_words(line, |piece| match piece {
                TextPiece::Words(words) => self.write(words),
                _ => self.pending |= Separator::SPACE.0,
            });
        }
    }

    /// Appends the pending separator and `words` to the text.
    fn write(&mut self, words: &str) {
        if self.is_truncated {
            return;
        }
        let (limit, Snapshot { text, lines, .. }) = (self.text_limit(), &mut self.snapshot);
        let start = text.len();
        let is_at_edge = self.pending & AT_EDGE != 0;
        match Separator(self.pending & !AT_EDGE) {
            Separator::NONE if is_at_edge => text.push(EDGE),
            Separator::NONE => {}
            Separator::SPACE => text.push(if is_at_edge { EDGE_AND_SPACE } else { ' ' }),
            _ => {
                text.push('\n');
                let (start, first) = (text.len() as u32, Line { start: 1, paragraphs: 0 });
                lines.push(lines.last().map_or(first, |last| last.next(start)));
            }
        }
        self.pending = Separator::NONE.0;
        text.push_str(words);
        if text.len() + size_of::<Line>() > limit {
            self.truncate_text(start);
        }
    }

    /// Cuts the text at the limit, but not before `start`. The place does not depend on how the
    /// text was split into pieces.
    #[cold]
    fn truncate_text(&mut self, start: usize) {
        let (limit, Snapshot { text, lines, .. }) = (self.text_limit(), &mut self.snapshot);
        self.is_truncated = truncate(text, limit.max(start));
        lines.pop_if(|line| line.start as usize > text.len());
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

#[inline(always)]
fn push_name(names: &mut String, prefix: char, name: &str) {
    names.push(prefix);
    let is_short = name.len() <= MAX_NAME_LENGTH;
    names.push_str(if is_short {
        name
    } else {
        &name[..floor_char_boundary(name, MAX_NAME_LENGTH)]
    });
}
