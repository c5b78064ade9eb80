//! Serializes elements by the standard's algorithm for HTML fragments.
//!
//! It departs from the algorithm in three cases where the standard's output would parse back to
//! different text: a carriage return, a line feed at the start of a `pre`, and anything after a
//! `plaintext`.

use std::ops::Range;

use crate::{
    html::{
        element::{Element, Namespace, VOID},
        escape::EscapeSet,
    },
    tokenizer::event::{Event, StartTag, TextKind},
};

const IN_TEXT: EscapeSet = EscapeSet { quotes: false, no_break_spaces: true };
const IN_VALUES: EscapeSet = EscapeSet { quotes: true, ..IN_TEXT };

/// Serializes one element and its descendants. Every call must be given the same `out` buffer.
pub(super) struct Serializer {
    /// In XHTML a `plaintext` is an element like any other.
    is_xhtml: bool,
    open: Vec<OpenTag>,
    /// The number of open elements from a shadow root inwards. A shadow root is not a child, so it
    /// is not written.
    shadow_depth: usize,
    /// Whether a `plaintext` has been written. After it, an end tag would be parsed as text.
    is_plaintext: bool,
}

/// An element whose start tag has been written and whose end tag has not.
struct OpenTag {
    /// The position of the start tag in the output.
    start: usize,
    /// The position after the start tag.
    content: usize,
    /// The length of the name for the end tag, or `None` for a void element.
    end_tag: Option<usize>,
    skips_line_feed: bool,
}

/// The ranges of an element's outer and inner HTML in the output.
#[derive(Default)]
pub(super) struct MarkupRanges {
    pub(super) outer: Range<usize>,
    pub(super) inner: Range<usize>,
}

impl Serializer {
    pub(super) fn new(is_xhtml: bool) -> Self {
        Self { is_xhtml, open: Vec::new(), shadow_depth: 0, is_plaintext: false }
    }

    #[inline]
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn open(&mut self, tag: &StartTag<'_>, out: &mut String) {
        let is_html = tag.namespace() == Namespace::Html;
        if self.shadow_depth > 0 || is_html && tag.is_shadow_root() {
            self.shadow_depth += 1;
            return;
        }
        let start = out.len();
        out.extend(["<", tag.name()]);
        for attribute in tag.attributes() {
            out.extend([" ", attribute.name(), "=\""]);
            IN_VALUES.escape(&attribute.value(), out);
            out.push('"');
        }
        out.push('>');
        self.is_plaintext |= is_html && !self.is_xhtml && tag.element() == Element::PLAINTEXT;
        let is_void = is_html && tag.element().has(VOID);
        self.open.push(OpenTag {
            start,
            content: out.len(),
            end_tag: (!is_void).then_some(tag.name().len()),
            skips_line_feed: tag.info.skips_line_feed(),
        });
    }

    pub(super) fn close(&mut self, out: &mut String) -> MarkupRanges {
        if self.shadow_depth > 0 {
            self.shadow_depth -= 1;
            return MarkupRanges::default();
        }
        let Some(open) = self.open.pop() else { return MarkupRanges::default() };
        let inner = open.content..out.len();
        if let Some(length) = open.end_tag.filter(|_| !self.is_plaintext) {
            let name = open.start + "<".len();
            out.push_str("</");
            out.extend_from_within(name..name + length);
            out.push('>');
        }
        self.is_plaintext &= self.is_open();
        MarkupRanges { outer: open.start..out.len(), inner }
    }

    pub(super) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        let Some(open) = self.open.last_mut().filter(|_| self.shadow_depth == 0) else { return };
        if open.skips_line_feed && open.content == out.len() && text.starts_with('\n') {
            out.push('\n');
            open.content += 1;
        }
        match kind {
            TextKind::RawText | TextKind::Script => out.push_str(text),
            TextKind::Plaintext if self.is_plaintext => out.push_str(text),
            _ => IN_TEXT.escape(text, out),
        }
    }

    pub(super) fn other_event(&self, event: Event<'_>, out: &mut String) {
        match event {
            _ if self.shadow_depth > 0 || !self.is_open() => {}
            // In XHTML, an instruction that is reported as a comment may contain `-->`, so it is
            // written unchanged.
            Event::Comment(it) if it.raw().starts_with("<?") && it.as_str().contains('>') => {
                out.push_str(it.raw())
            }
            Event::Comment(comment) => out.extend(["<!--", comment.as_str(), "-->"]),
            Event::Instruction(it) => out.extend(["<?", it.target(), " ", it.data(), "?>"]),
            _ => {}
        }
    }
}
