//! Writes steps as blocks, as they come. To this a table is layout, and its cells are plain blocks.

use std::mem;

use super::{
    containers::{Container, Margin},
    event::{Block, Step},
    fence::Fence,
    inline::{Leaf, Paragraph},
};
use crate::util::strings::floor_char_boundary;

/// Longer text goes to the paragraph in pieces, so that its Markdown is never held twice.
const PIECE: usize = 64 << 10;

#[derive(Debug)]
pub(super) struct Blocks {
    pub(super) paragraph: Paragraph,
    /// Whether some of the paragraph has been written.
    is_started: bool,
    fence: Option<Fence>,
    margin: Margin,
    open: Vec<Open>,
    pub(super) limit: usize,
    /// Whether the size limit has cost the page some of its structure.
    pub(super) is_simplified: bool,
}

#[derive(Clone, Copy, Debug)]
enum Open {
    Heading(u8),
    Container,
    Plain,
}

impl Blocks {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            paragraph: Paragraph::default(),
            is_started: false,
            fence: None,
            margin: Margin::default(),
            open: Vec::new(),
            limit,
            is_simplified: false,
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, step: Step, string: &str, out: &mut String) {
        match (step, &mut self.fence) {
            (Step::Open(block), _) => self.open(block, out),
            (Step::Close { is_blank }, _) => self.close(is_blank, out),
            (Step::Language, Some(fence)) => fence.set_language(string),
            (Step::Edge, Some(fence)) => fence.end_line(),
            (Step::Text, Some(fence)) => {
                fence.push(string);
                self.is_simplified |= fence.spill(self.limit, &mut self.margin, out);
            }
            (Step::Text, None) if string.len() > PIECE => self.long_text(string, out),
            (Step::Edge, None) if self.paragraph.leaf != Leaf::Heading => self.end_paragraph(out),
            (Step::Rule, _) => {
                self.end_paragraph(out);
                // After an item's own dash, more dashes would make the whole line a rule.
                let rule = if self.margin.is_waiting() { "___" } else { "---" };
                self.write(rule, out);
            }
            _ => {
                self.paragraph.take(step, string);
                self.write_if_ready(out);
            }
        }
    }

    /// Writes a `block` that is Markdown already.
    pub(super) fn write(&mut self, block: &str, out: &mut String) {
        let mut lines = block.lines();
        self.margin.start_block(out);
        out.extend(lines.next());
        lines.for_each(|line| self.margin.line(line, out));
    }

    /// Ends all that is open.
    pub(super) fn close_all(&mut self, out: &mut String) {
        self.end_paragraph(out);
        while !self.open.is_empty() {
            self.close(false, out);
        }
        self.paragraph = Paragraph::default();
    }

    fn long_text(&mut self, mut text: &str, out: &mut String) {
        while !text.is_empty() {
            let piece;
            (piece, text) = text.split_at(floor_char_boundary(text, PIECE));
            self.paragraph.take(Step::Text, piece);
            self.write_if_ready(out);
        }
    }

    fn open(&mut self, block: Block, out: &mut String) {
        self.end_paragraph(out);
        self.open.push(match block {
            Block::Heading(level) => Open::Heading(level),
            Block::Quote if self.margin.open(Container::Quote) => Open::Container,
            Block::Item(item) if self.margin.open(Container::Item(item)) => Open::Container,
            _ => Open::Plain,
        });
        self.fence = matches!(block, Block::Code).then(Fence::default);
        self.choose_leaf();
    }

    fn close(&mut self, is_blank: bool, out: &mut String) {
        self.end_paragraph(out);
        if let Some(fence) = self.fence.take() {
            fence.finish(is_blank, &mut self.margin, out);
        }
        match self.open.pop() {
            Some(Open::Heading(level)) if is_blank => self.write(hashes(level), out),
            Some(Open::Container) => {
                if is_blank {
                    self.margin.write_blank(out);
                }
                self.margin.close();
            }
            _ => {}
        }
        self.choose_leaf();
    }

    /// The level of the heading that text goes to. A list or a quote inside one is no part of it.
    fn heading(&self) -> Option<u8> {
        if let Some(&Open::Heading(level)) = self.open.last() { Some(level) } else { None }
    }

    fn choose_leaf(&mut self) {
        self.paragraph.leaf = match self.heading() {
            Some(_) => Leaf::Heading,
            None if self.margin.is_empty() => Leaf::Paragraph,
            None => Leaf::Contained,
        };
    }

    fn start_paragraph(&mut self, out: &mut String) {
        if let Some(level) = self.heading() {
            self.margin.start_block(out);
            out.extend([hashes(level), " "]);
        } else {
            self.margin.start_paragraph(out);
        }
    }

    #[inline]
    fn end_paragraph(&mut self, out: &mut String) {
        if self.paragraph.is_plain() {
            self.start_paragraph(out);
            return self.paragraph.end_plain(out);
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
            self.margin.new_line(out);
            rest = &rest[end + 1..];
        }
        out.push_str(rest);
        self.paragraph.ready.clear();
    }
}

fn hashes(level: u8) -> &'static str {
    &"######"[..level.into()]
}
