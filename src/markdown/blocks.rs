//! Writes Markdown events as blocks, without waiting for the end of the page. A table that reaches
//! this writer is treated as layout, and its cells as ordinary blocks.

use std::mem;

use super::{
    containers::{Container, ContainerStack},
    event::{BlockKind, MarkdownEvent},
    fence::FencedCode,
    inline::{ByteSummary, InlineWriter, LeafBlock, display_formula},
};
use crate::util::strings::floor_char_boundary;

/// Longer text is passed to the inline writer in pieces, so that its Markdown is never in memory
/// twice.
const MAX_TEXT_PIECE: usize = 64 << 10;

/// Writes paragraphs, headings, code blocks, quotes and lists.
#[derive(Debug)]
pub(super) struct BlockWriter {
    pub(super) paragraph: InlineWriter,
    /// Whether part of the current paragraph has been written.
    is_started: bool,
    fence: Option<FencedCode>,
    containers: ContainerStack,
    open: Vec<OpenBlock>,
    pub(super) limit: usize,
    /// The length past which the Markdown will be truncated, so that writing more is useless.
    pub(super) max_length: usize,
    /// Whether some structure was lost because of the size limit.
    pub(super) is_simplified: bool,
}

/// What must happen when an open block closes. `Plain` needs nothing.
#[derive(Clone, Copy, Debug)]
enum OpenBlock {
    Heading(u8),
    Container,
    Plain,
}

impl BlockWriter {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            paragraph: InlineWriter::default(),
            is_started: false,
            fence: None,
            containers: ContainerStack::default(),
            open: Vec::new(),
            limit,
            max_length: usize::MAX,
            is_simplified: false,
        }
    }

    #[inline(always)]
    pub(super) fn handle(&mut self, event: MarkdownEvent, string: &str, out: &mut String) {
        match (event, &mut self.fence) {
            (MarkdownEvent::Open(block), _) => self.open(block, out),
            (MarkdownEvent::Close { keep_empty }, _) => self.close(keep_empty, out),
            (MarkdownEvent::Language, Some(fence)) => fence.set_language(string),
            (MarkdownEvent::CodeLine, Some(fence)) => {
                fence.start_line();
                self.is_simplified |= fence.flush_excess(self.limit, &mut self.containers, out);
            }
            (MarkdownEvent::BlockBoundary, Some(fence)) => fence.end_line(),
            (MarkdownEvent::Text, Some(fence)) => {
                fence.push(string);
                self.is_simplified |= fence.flush_excess(self.limit, &mut self.containers, out);
            }
            (MarkdownEvent::Text, None) => self.text(string, out),
            (MarkdownEvent::BlockBoundary, None) if self.paragraph.leaf != LeafBlock::Heading => {
                self.end_paragraph(out)
            }
            (MarkdownEvent::Formula { .. }, Some(_)) => self.formula_in_code(string, out),
            (MarkdownEvent::Formula { is_display: true }, None)
                if self.paragraph.leaf != LeafBlock::Heading =>
            {
                self.end_paragraph(out);
                self.write_raw(&display_formula(string), out);
            }
            (MarkdownEvent::Checkbox { is_checked }, _) => self.containers.set_task(is_checked),
            (MarkdownEvent::ThematicBreak, _) => {
                self.end_paragraph(out);
                // After a list item's own `-`, more dashes would turn the whole line into a
                // thematic break.
                let rule = if self.containers.has_unwritten() { "___" } else { "---" };
                self.write_raw(rule, out);
            }
            _ => {
                self.paragraph.handle(event, string);
                self.write_if_ready(out);
            }
        }
    }

    /// Whether `out` has passed the maximum length. Code that writes a buffer of events at once
    /// checks this as it goes.
    #[inline(always)]
    pub(super) fn is_full(&self, out: &str) -> bool {
        out.len() > self.max_length
    }

    #[inline(always)]
    pub(super) fn is_in_code(&self) -> bool {
        self.fence.is_some()
    }

    /// Writes a `block` that is already Markdown.
    pub(super) fn write_raw(&mut self, block: &str, out: &mut String) {
        let mut lines = block.lines();
        self.containers.start_block(out);
        out.extend(lines.next());
        while let Some(line) = lines.next().filter(|_| !self.is_full(out)) {
            self.containers.line(line, out);
        }
    }

    /// Closes all open blocks.
    pub(super) fn close_all(&mut self, out: &mut String) {
        self.end_paragraph(out);
        while !self.open.is_empty() {
            self.close(false, out);
        }
        let old = mem::take(&mut self.paragraph);
        self.paragraph.reuse_buffers(old);
    }

    #[cold]
    #[inline(never)]
    fn formula_in_code(&mut self, tex: &str, out: &mut String) {
        self.handle(MarkdownEvent::Text, &["$", tex, "$"].concat(), out);
    }

    /// Writes `text`, which has this `summary`, outside a code block. It follows a `separator`,
    /// which is a space, a line feed or nothing.
    #[inline(always)]
    pub(super) fn paragraph_text(
        &mut self,
        separator: &str,
        text: &str,
        summary: ByteSummary,
        out: &mut String,
    ) {
        if let Some(space) = separator.bytes().next() {
            self.paragraph.separate(space.into());
        }
        if text.len() > MAX_TEXT_PIECE {
            return self.text(text, out);
        }
        self.paragraph.summarized_text(text, summary);
        self.write_if_ready(out);
    }

    #[inline(never)]
    fn text(&mut self, mut text: &str, out: &mut String) {
        while !text.is_empty() && !self.is_full(out) {
            let piece;
            (piece, text) = text.split_at(floor_char_boundary(text, MAX_TEXT_PIECE));
            self.paragraph.handle(MarkdownEvent::Text, piece);
            self.write_if_ready(out);
        }
    }

    fn open(&mut self, block: BlockKind, out: &mut String) {
        self.end_paragraph(out);
        self.open.push(match block {
            BlockKind::Heading(level) => OpenBlock::Heading(level),
            BlockKind::Quote if self.containers.open(Container::Quote) => OpenBlock::Container,
            BlockKind::Item(item) if self.containers.open(Container::Item(item)) => {
                OpenBlock::Container
            }
            _ => OpenBlock::Plain,
        });
        self.fence = matches!(block, BlockKind::Code).then(FencedCode::default);
        self.update_leaf();
    }

    fn close(&mut self, keep_empty: bool, out: &mut String) {
        self.end_paragraph(out);
        if let Some(fence) = self.fence.take() {
            self.is_simplified |= fence.finish(keep_empty, &mut self.containers, out);
        }
        match self.open.pop() {
            Some(OpenBlock::Heading(level)) if keep_empty => self.write_raw(hashes(level), out),
            Some(OpenBlock::Container) => {
                if keep_empty {
                    self.containers.write_empty(out);
                }
                self.containers.close();
            }
            _ => {}
        }
        self.update_leaf();
    }

    /// Returns the level of the heading that receives text, if any. A list or a quote inside a
    /// heading is not part of it.
    fn heading(&self) -> Option<u8> {
        if let Some(&OpenBlock::Heading(level)) = self.open.last() { Some(level) } else { None }
    }

    fn update_leaf(&mut self) {
        self.paragraph.leaf = match self.heading() {
            Some(_) => LeafBlock::Heading,
            None if self.containers.is_empty() => LeafBlock::Paragraph,
            None => LeafBlock::NestedParagraph,
        };
    }

    fn start_paragraph(&mut self, out: &mut String) {
        if let Some(level) = self.heading() {
            self.containers.start_block(out);
            out.extend([hashes(level), " "]);
        } else {
            self.containers.start_paragraph(out);
        }
    }

    #[inline]
    fn end_paragraph(&mut self, out: &mut String) {
        if self.paragraph.is_simple() {
            self.start_paragraph(out);
            return self.paragraph.end_simple(out);
        }
        self.paragraph.end();
        self.write_if_ready(out);
        self.is_started = false;
    }

    #[inline(always)]
    fn write_if_ready(&mut self, out: &mut String) {
        if !self.paragraph.ready.is_empty() {
            self.write_ready(out);
        }
    }

    fn write_ready(&mut self, out: &mut String) {
        if !mem::replace(&mut self.is_started, true) {
            self.start_paragraph(out);
        }
        let mut rest = &*self.paragraph.ready;
        while let Some(end) = memchr::memchr(b'\n', rest.as_bytes()) {
            out.extend([&rest[..end], "  "]);
            self.containers.new_line(out);
            rest = &rest[end + 1..];
        }
        out.push_str(rest);
        self.paragraph.ready.clear();
    }
}

fn hashes(level: u8) -> &'static str {
    &"######"[..level.into()]
}
