//! A paragraph with all its markup, and with its own text not yet escaped.

use std::ops::Range;

use super::{
    runs::{Leaf, Runs},
    spans::Span,
};
use crate::markdown::event::Styles;

/// Parsers do not follow a longer run of backticks than this, so code that needs one is plain text.
const MOST_TICKS: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub(super) text: String,
    pub(super) literals: Vec<Literal>,
    pub(super) delimiters: Vec<Delimiter>,
    /// The spans that are open while it is written, by their numbers.
    open: Vec<usize>,
    around: Styles,
}

/// A stretch of the draft that is the page's own text, with markup or nothing at each end.
#[derive(Debug)]
pub(super) struct Literal {
    pub(super) range: Range<usize>,
    /// The styles that it lies in. An image's `alt` counts as the text of a link.
    pub(super) around: Styles,
}

/// The stars or tildes at one end of a span.
#[derive(Debug)]
pub(super) struct Delimiter {
    pub(super) range: Range<usize>,
    pub(super) span: usize,
    pub(super) opens: bool,
}

impl Draft {
    /// Starts again, and writes `held` with those of its `spans` that are not dropped.
    pub(super) fn write(&mut self, held: &Runs, spans: &[Span], leaf: Leaf) {
        self.text.clear();
        self.literals.clear();
        self.delimiters.clear();
        let mut coming = (0..spans.len()).filter(|&span| !spans[span].is_dropped).peekable();
        let (mut at, mut copied) = (0, 0);
        while let Some(run) = held.list.get(at) {
            self.literal(&held.text[copied..run.words.start], leaf);
            while let Some(span) = coming.next_if(|&span| spans[span].runs.start == at) {
                self.open.push(span);
                self.around = self.around.with(spans[span].style);
                self.delimit(span, spans[span].style, true);
            }
            // Two spans of code cannot touch, so runs of it are joined where no markup parts them.
            let is_markup = |at| {
                coming.clone().next().is_some_and(|span| spans[span].runs.start == at)
                    || self.open.last().is_some_and(|&span| spans[span].runs.end == at)
            };
            let joins = |at: usize| held.list[at].joined.has(Styles::CODE) && !is_markup(at);
            at = (at + 1..held.list.len()).find(|&at| !joins(at)).unwrap_or(held.list.len());
            copied = held.list[at - 1].words.end;
            let words = &held.text[run.words.start..copied];
            match &run.image {
                Some(address) => self.image(words, &held.addresses[address.clone()], leaf),
                None if run.styles.has(Styles::CODE) => self.code(words, leaf),
                None => self.literal(words, leaf),
            }
            while let Some(span) = self.open.pop_if(|span| spans[*span].runs.end == at) {
                self.around = self.around.without(spans[span].style);
                self.delimit(span, spans[span].style, false);
                if spans[span].style == Styles::LINK {
                    self.text.push_str(&held.addresses[run.link.clone()]);
                }
            }
        }
        self.literal(&held.text[copied..], leaf);
    }

    fn delimit(&mut self, span: usize, style: Styles, opens: bool) {
        let start = self.text.len();
        self.text.push_str(match style {
            Styles::STRONG => "**",
            Styles::EMPHASIS => "*",
            Styles::STRUCK => "~~",
            _ => return self.text.push(if opens { '[' } else { ']' }),
        });
        self.delimiters.push(Delimiter { range: start..self.text.len(), span, opens });
    }

    fn literal(&mut self, text: &str, leaf: Leaf) {
        if leaf != Leaf::Cell {
            return self.push_literal(text);
        }
        for (number, line) in text.split('\n').enumerate() {
            self.text.push_str(if number > 0 { "<br>" } else { "" });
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
            _ => self.literals.push(Literal { range, around: self.around }),
        }
    }

    fn image(&mut self, alt: &str, address: &str, leaf: Leaf) {
        let around = self.around;
        self.text.push_str("![");
        self.around = around.with(Styles::LINK);
        self.literal(alt, leaf);
        self.around = around;
        self.text.extend(["]", address]);
    }

    fn code(&mut self, code: &str, leaf: Leaf) {
        let ticks = code.split(|it| it != '`').map(str::len).max().unwrap_or(0) + 1;
        // At the start of a paragraph, ``[`a]: b`](c)`` is the definition of a link.
        if ticks > MOST_TICKS || self.around.has(Styles::LINK) && code.contains("]:") {
            return self.literal(code, leaf);
        }
        let fence = "`".repeat(ticks);
        let padding = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
        let code = if leaf == Leaf::Cell { &code.replace('|', "\\|") } else { code };
        self.text.extend([&fence, padding, code, padding, &fence]);
    }
}
