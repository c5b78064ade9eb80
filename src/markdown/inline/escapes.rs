//! Escapes each character of the page's own text that would be parsed as markup.
//!
//! Most characters are markup only together with a partner, as `<` is with `>`, so one without a
//! partner is not escaped. If only part of the paragraph is available, the partner is assumed to be
//! in the rest.

use std::{cell::OnceCell, ops::Range};

use memchr::{memchr, memchr3_iter, memrchr, memrchr_iter};

use super::{
    bare_urls,
    characters::{
        CharClass, MAX_REFERENCE_LENGTH, SPECIAL_BYTES, are_balanced, may_start_email, starts_html,
        starts_reference,
    },
    draft::{Draft, Literal},
    line_start::{self, LineContext},
    runs::{LeafBlock, SegmentContext},
};
use crate::{
    markdown::event::Styles,
    util::{simd_position, strings::run_length},
};

/// The characters of emphasis and strikethrough, which come in pairs around text.
const DELIMITERS: [u8; 3] = *b"*_~";

/// Appends `draft` to `out`, with the necessary backslashes.
pub(super) fn write(draft: &Draft, context: SegmentContext, out: &mut String) {
    let mut escaper = Escaper::new(draft, context);
    let (text, mut copied) = (&*draft.text, 0);
    let mut escape = |run: Range<usize>, copied: &mut usize| {
        out.push_str(&text[*copied..run.start]);
        out.extend(text[run.clone()].chars().flat_map(|marker| ['\\', marker]));
        *copied = run.end;
    };
    for (index, literal) in draft.literals.iter().enumerate() {
        let (mut at, keeps_brackets) = (literal.range.start, OnceCell::new());
        let url_markers = |copied: usize, end: usize| {
            let start = if literal.enclosing.has(Styles::LINK) { end } else { literal.range.start };
            bare_urls::markers(text, start.max(copied)..end, context)
        };
        while let Some(run) = escaper.next_marker(at..literal.range.end) {
            at = run.end;
            if escaper.is_markup(run.clone(), literal, &keeps_brackets) {
                url_markers(copied, run.start).for_each(|at| escape(at..at + 1, &mut copied));
                escape(run, &mut copied);
            }
        }
        if bare_urls::precedes_markup(draft, index, context) {
            url_markers(copied, literal.range.end).for_each(|at| escape(at..at + 1, &mut copied));
        }
    }
    out.push_str(&text[copied..]);
}

/// Returns the length of the marker at the start of `bytes`. A run of delimiters, backticks or
/// dollar signs is one marker.
fn marker_length(bytes: &[u8]) -> usize {
    match bytes {
        [marker @ (b'*' | b'_' | b'~' | b'`' | b'$'), ..] => {
            run_length(bytes, |byte| byte == *marker)
        }
        _ => 1,
    }
}

/// Decides which characters of one draft need a backslash.
struct Escaper<'a> {
    draft: &'a Draft,
    text: &'a str,
    context: SegmentContext,
    /// The position of a character that would turn the current line into another kind of block, or
    /// would close a heading.
    block_marker: Option<usize>,
    /// Whether the text has had a `[`.
    has_bracket: bool,
    /// For each delimiter character, whether the text has had one that could open emphasis.
    has_opener: [bool; 3],
    /// These four are computed lazily, because each takes a search of the draft and few paragraphs
    /// need them.
    last_closers: OnceCell<[usize; 3]>,
    last_angle: OnceCell<Option<usize>>,
    last_dollar_closer: OnceCell<Option<usize>>,
    has_paired_backticks: OnceCell<bool>,
}

impl<'a> Escaper<'a> {
    fn new(draft: &'a Draft, context: SegmentContext) -> Self {
        let mut escaper = Self {
            draft,
            text: &draft.text,
            context,
            block_marker: None,
            has_bracket: !context.is_first || draft.formula_markers.contains('['),
            has_opener: [false; 3],
            last_closers: OnceCell::new(),
            last_angle: OnceCell::new(),
            last_dollar_closer: OnceCell::new(),
            has_paired_backticks: OnceCell::new(),
        };
        match context.leaf {
            LeafBlock::Paragraph | LeafBlock::NestedParagraph => escaper.start_line(0),
            LeafBlock::Heading => {
                let rest = draft.text.trim_end_matches('#');
                escaper.block_marker =
                    (rest.is_empty() || rest.ends_with(' ')).then_some(rest.len());
            }
            LeafBlock::Cell => {}
        }
        escaper
    }

    /// Returns the first character, or run of them, in `range` that can be markup.
    #[inline]
    fn next_marker(&mut self, Range { mut start, end }: Range<usize>) -> Option<Range<usize>> {
        let bytes = &self.text.as_bytes()[..end];
        loop {
            let next = start + simd_position(&bytes[start..], |it, _| it.is_any(&SPECIAL_BYTES));
            let at = self.block_marker.filter(|it| (start..next).contains(it)).unwrap_or(next);
            if *bytes.get(at)? != b'\n' {
                return Some(at..at + marker_length(&bytes[at..]));
            }
            start = at + 1;
            self.start_line(start);
        }
    }

    fn start_line(&mut self, start: usize) {
        let rest = &self.text[start..];
        if !line_start::may_have_marker(rest) {
            return self.block_marker = None;
        }
        let end = memchr(b'\n', rest.as_bytes());
        let is_known =
            (start > 0 || self.context.is_first) && (end.is_some() || self.context.is_last);
        let line = &rest[..end.unwrap_or(rest.len())];
        let marker = match (start, self.context.leaf) {
            _ if !is_known => line_start::find_possible_marker(line),
            (0, LeafBlock::NestedParagraph) => {
                line_start::find_marker(line, LineContext::AfterListMarker)
            }
            (0, _) => line_start::find_marker(line, LineContext::BlockStart),
            _ => line_start::find_marker(line, LineContext::AfterLineBreak),
        };
        self.block_marker = marker.map(|at| start + at);
    }

    /// Whether the marker at `run`, which is inside `literal`, would be parsed as markup.
    fn is_markup(
        &mut self,
        run: Range<usize>,
        literal: &Literal,
        keeps_brackets: &OnceCell<bool>,
    ) -> bool {
        let (marker, rest) = (self.text.as_bytes()[run.start], &self.text.as_bytes()[run.end..]);
        let (is_whole, is_open_ended) = (self.context.is_whole(), !self.context.is_last);
        let next_is = |wanted: fn(u8) -> bool| rest.first().map_or(is_open_ended, |&it| wanted(it));
        let is_inline_markup = match marker {
            b'\\' => next_is(|next| next.is_ascii_punctuation() || next == b'\n'),
            b'*' | b'_' | b'~' => self.is_delimiter(&run, literal),
            b'`' => {
                !is_whole
                    || *self.has_paired_backticks.get_or_init(|| has_paired_backticks(self.text))
            }
            b'[' | b']' if literal.enclosing.has(Styles::LINK) => {
                !keeps_brackets.get_or_init(|| {
                    let label = &self.text[literal.range.clone()];
                    are_balanced(label, *b"[]") && !label.contains("](")
                })
            }
            b'[' => {
                self.has_bracket = true;
                // The bracket would start a link reference definition or a task.
                run.start == 0 && (!is_whole || self.text.contains("]:") || self.starts_task())
            }
            b']' => self.has_bracket && next_is(|next| next == b'('),
            b'!' => run.end == literal.range.end && next_is(|next| next == b'['),
            // These would start a footnote.
            b'^' => self.text[..run.start].ends_with('[') || next_is(|next| next == b'['),
            b'$' => self.starts_formula(&run),
            b'<' => self.starts_tag(run.end),
            b'&' => {
                starts_reference(&self.text[run.start..])
                    || is_open_ended && rest.len() < MAX_REFERENCE_LENGTH
            }
            b'|' => self.context.leaf == LeafBlock::Cell,
            _ => false,
        };
        is_inline_markup || self.block_marker == Some(run.start)
    }

    /// Whether a `run` of `*`, `_` or `~` could be parsed as a delimiter.
    fn is_delimiter(&mut self, run: &Range<usize>, literal: &Literal) -> bool {
        let (bytes, marker) = (self.text.as_bytes(), self.text.as_bytes()[run.start]);
        // A tilde next to a generated asterisk counts too, because GitHub's parser looks past
        // tildes to decide what an asterisk flanks.
        let is_generated = |at: usize| {
            !literal.range.contains(&at)
                && bytes.get(at).is_some_and(|&it| it == marker || (marker, it) == (b'~', b'*'))
        };
        let touches_generated =
            run.start.checked_sub(1).is_some_and(is_generated) || is_generated(run.end);
        let is_at_split = run.start == 0 && !self.context.is_first
            || run.end == bytes.len() && !self.context.is_last;
        let (may_open, may_close) = self.may_open_and_close(run);
        let is_inside_generated = literal.enclosing.has(match marker {
            b'*' => Styles::STRONG.with(Styles::EMPHASIS),
            b'~' => Styles::STRIKETHROUGH,
            _ => Styles::NONE,
        });
        let may_have_unseen_partner =
            !self.context.is_whole() || self.draft.formula_markers.contains(char::from(marker));
        if touches_generated || is_at_split || is_inside_generated || may_have_unseen_partner {
            return touches_generated || is_at_split || may_open || may_close;
        }
        let index = delimiter_index(marker);
        let opens =
            may_open && self.last_closers.get_or_init(|| self.last_closers())[index] > run.start;
        let closes = may_close && self.has_opener[index];
        self.has_opener[index] |= opens;
        opens || closes
    }

    /// Returns whether any parser might let the delimiter `run` open emphasis, and whether any
    /// might let it close.
    fn may_open_and_close(&self, run: &Range<usize>) -> (bool, bool) {
        let (before, after) =
            (CharClass::before(self.text, run.start), CharClass::after(self.text, run.end));
        let is_underscore = self.text.as_bytes()[run.start] == b'_';
        let may_flank = |inner, outer| {
            inner != CharClass::Space && !(is_underscore && outer == CharClass::Word)
        };
        (may_flank(after, before), may_flank(before, after))
    }

    /// Returns, for each delimiter, the start of the last run that could close an opener in the
    /// page's own text.
    fn last_closers(&self) -> [usize; 3] {
        let (bytes, mut last) = (self.text.as_bytes(), [0; 3]);
        let mut record = |run: Range<usize>| {
            if self.may_open_and_close(&run).1 {
                let last = &mut last[delimiter_index(bytes[run.start])];
                *last = run.start.max(*last);
            }
        };
        for Literal { range, .. } in &self.draft.literals {
            let literal = &bytes[range.clone()];
            let markers = memchr3_iter(DELIMITERS[0], DELIMITERS[1], DELIMITERS[2], literal);
            for at in markers.filter(|&at| literal[..at].last() != Some(&literal[at])) {
                record(range.start + at..range.start + at + marker_length(&literal[at..]));
            }
        }
        // Of the delimiters that the converter generates, only an opener could be misread as such a
        // closer. A generated closer pairs with its own opener first.
        self.draft.delimiters.iter().filter(|it| it.opens).for_each(|it| record(it.range.clone()));
        last
    }

    /// Whether a `run` of dollar signs would open a formula. By Pandoc's rule, a single sign opens
    /// one only if no space follows it.
    fn starts_formula(&self, run: &Range<usize>) -> bool {
        let is_before_space = matches!(self.text.as_bytes().get(run.end), Some(b' ' | b'\n'));
        match run.len() {
            // The sign would join the end of a formula.
            _ if self.text[..run.start].ends_with('$') => true,
            1 if is_before_space => false,
            _ if !self.context.is_whole() => true,
            1 => {
                let closer = self.last_dollar_closer.get_or_init(|| self.last_dollar_closer());
                closer.is_some_and(|closer| closer >= run.end)
            }
            2 | 3 => self.text[run.end..].contains('$'),
            _ => true,
        }
    }

    /// Returns the position of the last dollar sign that could close a formula. By Pandoc's rule,
    /// it follows no space and precedes no digit.
    fn last_dollar_closer(&self) -> Option<usize> {
        let bytes = self.text.as_bytes();
        memrchr_iter(b'$', bytes).find(|&at| {
            let (before, after) = (bytes[..at].last(), bytes.get(at + 1));
            let is_closer =
                !matches!(before, Some(b' ' | b'\n')) && !after.is_some_and(u8::is_ascii_digit);
            // A formula that ended in code or in a URL would expose the rest of it.
            is_closer || after == Some(&b'$') || !self.draft.is_literal(at)
        })
    }

    /// Whether the draft starts with the marker of a task list item.
    fn starts_task(&self) -> bool {
        self.context.leaf == LeafBlock::NestedParagraph
            && matches!(
                self.text.as_bytes(),
                [b'[', b' ' | b'x' | b'X', b']']
                    | [b'[', b' ' | b'x' | b'X', b']', b' ' | b'\n', ..]
            )
    }

    /// Whether the `<` before `at` would start inline HTML or an autolink.
    fn starts_tag(&self, at: usize) -> bool {
        let rest = &self.text.as_bytes()[at..];
        let is_mail = || may_start_email(rest.iter().copied(), !self.context.is_last);
        let last_angle = || *self.last_angle.get_or_init(|| memrchr(b'>', self.text.as_bytes()));
        (rest.first().is_some_and(|&next| starts_html(next)) || is_mail())
            && (!self.context.is_last || last_angle().is_some_and(|angle| angle >= at))
    }
}

fn delimiter_index(marker: u8) -> usize {
    DELIMITERS.iter().position(|&it| it == marker).unwrap_or(0)
}

/// Whether `text` has more than one run of backticks, as a code span needs.
fn has_paired_backticks(text: &str) -> bool {
    text.trim_matches(|it| it != '`').contains(|it| it != '`')
}
