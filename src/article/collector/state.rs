//! The collector's state, and its size limit.

use std::ops::Range;

use url::Url;

use crate::{
    article::snapshot::{MAX_VALUE_LENGTH, Node, Snapshot},
    elements::display::Separator,
    html::element::Element,
    util::reuse::{reuse_string, reuse_vec},
};

/// The lines that are recorded at the start of a page, after each `h1` and after each paragraph.
/// Later lines are comments and lists of other pages.
const FIRST_LINES: usize = 160;
pub(super) const LINES_AFTER_H1: usize = 60;
pub(super) const LINES_AFTER_PARAGRAPH: usize = 40;

/// The bit of a pending separator that says that an element has started or ended.
pub(super) const AT_EDGE: u8 = 1 << 3;

/// Records a page's text, its elements and its declarations, within a size limit.
#[derive(Debug)]
pub(crate) struct ArticleCollector {
    pub(in crate::article) snapshot: Snapshot,
    pub(in crate::article) url: Option<Url>,
    /// The index of the innermost open node.
    pub(super) current: u32,
    /// The number of open elements inside `current` that have no node. Their text is ignored.
    pub(super) ignored_depth: usize,
    /// The number of open elements inside `current` that started after the last wanted line or
    /// the limit. They get nodes only if an `h1` starts inside them.
    pub(super) skipped_depth: usize,
    /// The number of lines after which elements and text are skipped.
    pub(super) wanted_lines: usize,
    /// The `ignored_depth` of the outermost open `template`, whose declarations do not count.
    pub(super) template_depth: Option<usize>,
    /// The bits of the [`Separator`] before the next word, and [`AT_EDGE`].
    pub(super) pending: u8,
    pub(super) capture: Option<Capture>,
    pub(super) captured: String,
    pub(super) json_ld_bytes: usize,
    pub(super) limit: usize,
    pub(crate) is_truncated: bool,
}

/// The open element whose content is being copied to `captured`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Capture {
    Title,
    JsonLd,
}

impl ArticleCollector {
    /// Creates a collector for the page at `url`.
    pub(crate) fn new(url: Option<Url>, limit: usize) -> Self {
        let document = Node { parent: 0, text: 0..u32::MAX, names: 0, element: Element::OTHER };
        Self {
            snapshot: Snapshot { nodes: vec![document], ..Snapshot::default() },
            url,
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

    /// Whether the last wanted line has ended.
    #[inline(always)]
    pub(super) fn is_skipping(&self) -> bool {
        self.snapshot.lines.len() > self.wanted_lines
    }

    /// Whether the snapshot is still within the limit. If not, it is marked as truncated.
    #[inline]
    pub(super) fn has_capacity(&mut self) -> bool {
        self.is_truncated |= self.snapshot.text.len() + self.overhead() > self.limit;
        !self.is_truncated
    }

    #[inline]
    pub(super) fn text_limit(&self) -> usize {
        self.limit.saturating_sub(self.overhead())
    }

    /// The approximate memory in use, apart from the text.
    #[inline]
    fn overhead(&self) -> usize {
        self.snapshot.overhead() + self.json_ld_bytes
    }

    /// Copies `value` to the snapshot's strings, unless it is empty or too long.
    pub(super) fn store(&mut self, value: &str) -> Option<Range<u32>> {
        let (value, strings) = (value.trim_ascii(), &mut self.snapshot.strings);
        (1..=MAX_VALUE_LENGTH).contains(&value.len()).then(|| {
            strings.push_str(value);
            (strings.len() - value.len()) as u32..strings.len() as u32
        })
    }

    /// Ends the page.
    pub(in crate::article) fn finish(&mut self) {
        let Snapshot { text, nodes, names, .. } = &mut self.snapshot;
        names.make_ascii_lowercase();
        while self.current != 0 {
            nodes[self.current as usize].text.end = text.len() as u32;
            self.current = nodes[self.current as usize].parent;
        }
        nodes[0].text.end = text.len() as u32;
    }
}
