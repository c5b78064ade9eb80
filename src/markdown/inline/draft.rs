//! Builds a *draft* of a paragraph: its Markdown with all markup in place, before the page's own
//! text is escaped.

use std::ops::Range;

use super::{
    formula::{self, FormulaContext},
    runs::{LeafBlock, RunBuffer, SegmentContext},
    spans::StyleSpan,
};
use crate::{
    markdown::event::Styles,
    util::reuse::{reuse_string, reuse_vec},
};

/// The longest run of backticks that all parsers support around a code span. Code that needs more
/// is written as plain text.
const MAX_BACKTICKS: usize = 32;

/// The unescaped Markdown of a paragraph, with the positions of the page's own text and of the
/// generated delimiters.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub(super) text: String,
    pub(super) literals: Vec<Literal>,
    pub(super) delimiters: Vec<Delimiter>,
    /// The characters in formulas that could pair with the page's own text, in a parser that does
    /// not know formulas.
    pub(super) formula_markers: String,
    /// The indices of the spans that are open while the draft is being written.
    open: Vec<usize>,
    enclosing: Styles,
}

/// A maximal range of the draft that is the page's own text.
#[derive(Debug)]
pub(super) struct Literal {
    pub(super) range: Range<usize>,
    /// The styles around the text. An image's `alt` counts as the text of a link.
    pub(super) enclosing: Styles,
}

/// The asterisks or tildes at one end of a span.
#[derive(Debug)]
pub(super) struct Delimiter {
    pub(super) range: Range<usize>,
    pub(super) span: usize,
    pub(super) opens: bool,
}

impl Draft {
    pub(super) fn reuse_buffers(&mut self, old: Self) {
        reuse_string(&mut self.text, old.text);
        reuse_vec(&mut self.literals, old.literals);
        reuse_vec(&mut self.delimiters, old.delimiters);
        reuse_vec(&mut self.open, old.open);
    }

    /// Replaces the draft with the text of `buffered`, marked up with those `spans` that are not
    /// dropped.
    pub(super) fn write(
        &mut self,
        buffered: &RunBuffer,
        spans: &[StyleSpan],
        context: SegmentContext,
    ) {
        let leaf = context.leaf;
        self.formula_markers.clear();
        self.text.clear();
        self.literals.clear();
        self.delimiters.clear();
        let mut upcoming = (0..spans.len()).filter(|&span| !spans[span].is_dropped).peekable();
        let (mut at, mut copied) = (0, 0);
        while let Some(run) = buffered.runs.get(at) {
            self.literal(&buffered.text[copied..run.text.start], leaf);
            while let Some(span) = upcoming.next_if(|&span| spans[span].runs.start == at) {
                self.open.push(span);
                self.enclosing = self.enclosing.with(spans[span].style);
                self.write_delimiter(span, spans[span].style, true);
            }
            // Two code spans cannot be adjacent, so runs of code are merged unless markup separates
            // them.
            let is_markup = |at| {
                upcoming.clone().next().is_some_and(|span| spans[span].runs.start == at)
                    || self.open.last().is_some_and(|&span| spans[span].runs.end == at)
            };
            let joins = |at: usize| buffered.runs[at].continued.has(Styles::CODE) && !is_markup(at);
            at =
                (at + 1..buffered.runs.len()).find(|&at| !joins(at)).unwrap_or(buffered.runs.len());
            copied = buffered.runs[at - 1].text.end;
            let words = &buffered.text[run.text.start..copied];
            match &run.image {
                Some(url) => self.image(words, &buffered.urls[url.clone()], leaf),
                None if run.is_formula => self.formula(words, &buffered.text[copied..], context),
                None if run.styles.has(Styles::CODE) => self.code(words, leaf),
                None => self.literal(words, leaf),
            }
            while let Some(span) = self.open.pop_if(|span| spans[*span].runs.end == at) {
                self.enclosing = self.enclosing.without(spans[span].style);
                self.write_delimiter(span, spans[span].style, false);
                if spans[span].style == Styles::LINK {
                    self.text.push_str(&buffered.urls[run.link.clone()]);
                }
            }
        }
        self.literal(&buffered.text[copied..], leaf);
    }

    /// Whether the byte at the position `at` is the page's own text.
    pub(super) fn is_literal(&self, at: usize) -> bool {
        let index = self.literals.partition_point(|literal| literal.range.end <= at);
        self.literals.get(index).is_some_and(|literal| literal.range.start <= at)
    }

    fn write_delimiter(&mut self, span: usize, style: Styles, opens: bool) {
        let start = self.text.len();
        self.text.push_str(match style {
            Styles::STRONG => "**",
            Styles::EMPHASIS => "*",
            Styles::STRIKETHROUGH => "~~",
            _ => return self.text.push(if opens { '[' } else { ']' }),
        });
        self.delimiters.push(Delimiter { range: start..self.text.len(), span, opens });
    }

    fn literal(&mut self, text: &str, leaf: LeafBlock) {
        if leaf != LeafBlock::Cell {
            return self.push_literal(text);
        }
        for (index, line) in text.split('\n').enumerate() {
            self.text.push_str(if index > 0 { "<br>" } else { "" });
            self.push_literal(line);
        }
    }

    fn push_literal(&mut self, text: &str) {
        let start = self.text.len();
        self.text.push_str(text);
        let range = start..self.text.len();
        match self.literals.last_mut() {
            Some(last) if last.range.end == start => last.range.end = range.end,
            _ if range.is_empty() => {}
            _ => self.literals.push(Literal { range, enclosing: self.enclosing }),
        }
    }

    fn image(&mut self, alt: &str, url: &str, leaf: LeafBlock) {
        let around = self.enclosing;
        self.text.push_str("![");
        self.enclosing = around.with(Styles::LINK);
        self.literal(alt, leaf);
        self.enclosing = around;
        self.text.extend(["]", url]);
    }

    fn formula(&mut self, tex: &str, following: &str, segment: SegmentContext) {
        let context = FormulaContext {
            following,
            is_open_ended: !segment.is_last,
            is_in_cell: segment.leaf == LeafBlock::Cell,
            is_in_link: self.enclosing.has(Styles::LINK),
        };
        self.text.push('$');
        formula::write(tex, context, &mut self.text);
        self.text.push('$');
        for marker in ['*', '_', '~', '['] {
            if !self.formula_markers.contains(marker) && tex.contains(marker) {
                self.formula_markers.push(marker);
            }
        }
    }

    fn code(&mut self, code: &str, leaf: LeafBlock) {
        let backticks = code.split(|it| it != '`').map(str::len).max().unwrap_or(0) + 1;
        // At the start of a paragraph, ``[`a]: b`](c)`` would be parsed as a link reference
        // definition.
        if backticks > MAX_BACKTICKS || self.enclosing.has(Styles::LINK) && code.contains("]:") {
            return self.literal(code, leaf);
        }
        let fence = "`".repeat(backticks);
        let padding = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
        let code = if leaf == LeafBlock::Cell { &code.replace('|', "\\|") } else { code };
        self.text.extend([&fence, padding, code, padding, &fence]);
    }
}
