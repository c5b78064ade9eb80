//! Puts a backslash before each sign of the page's own text that would be read as markup.
//!
//! Most signs mean something only with a partner, as `<` does with `>`, and a lone one is left alone.
//! Where only a part of the paragraph is at hand, the partner is taken to be in the rest.

use std::{cell::OnceCell, ops::Range};

use memchr::{memchr, memchr3_iter, memrchr};

use super::{
    characters::{Class, LONGEST_REFERENCE, NOTABLE_SIGNS, are_balanced, starts_reference},
    draft::{Draft, Literal},
    line_start::{self, After, starts_html},
    runs::{Leaf, Setting},
};
use crate::{
    markdown::event::Styles,
    util::{simd_position, strings::run_length},
};

/// The signs that come in pairs around text.
const PAIRED: [u8; 3] = *b"*_~";

/// Appends `draft` with its escapes.
pub(super) fn write(draft: &Draft, setting: Setting, out: &mut String) {
    let mut escaper = Escaper::new(draft, setting);
    let (text, mut copied) = (&*draft.text, 0);
    for literal in &draft.literals {
        let (mut at, keeps_brackets) = (literal.range.start, OnceCell::new());
        loop {
            let next = at
                + simd_position(&text.as_bytes()[at..literal.range.end], |bytes, _| {
                    bytes.is_any(&NOTABLE_SIGNS)
                });
            at = escaper.block_sign.filter(|sign| (at..next).contains(sign)).unwrap_or(next);
            let Some(&sign) = text.as_bytes()[..literal.range.end].get(at) else { break };
            if sign == b'\n' {
                at += 1;
                escaper.start_line(at);
                continue;
            }
            let run = at..at + sign_length(&text.as_bytes()[at..literal.range.end]);
            at = run.end;
            if escaper.is_markup(run.clone(), literal, &keeps_brackets) {
                out.push_str(&text[copied..run.start]);
                out.extend(run.flat_map(|_| ['\\', sign.into()]));
                copied = at;
            }
        }
    }
    out.push_str(&text[copied..]);
}

/// The length of the sign that starts `bytes`. Some count as one however often they are repeated.
fn sign_length(bytes: &[u8]) -> usize {
    match bytes {
        [sign @ (b'*' | b'_' | b'~' | b'`'), ..] => run_length(bytes, |byte| byte == *sign),
        _ => 1,
    }
}

struct Escaper<'a> {
    draft: &'a Draft,
    text: &'a str,
    setting: Setting,
    /// The sign that would make another block of the current line, or end a heading.
    block_sign: Option<usize>,
    /// Whether the text has had a `[`, and for each paired sign one that could open.
    has_bracket: bool,
    has_opener: [bool; 3],
    /// These take a search of the draft, and few paragraphs need them.
    last_closers: OnceCell<[usize; 3]>,
    last_angle: OnceCell<Option<usize>>,
    has_paired_ticks: OnceCell<bool>,
}

impl<'a> Escaper<'a> {
    fn new(draft: &'a Draft, setting: Setting) -> Self {
        let mut escaper = Self {
            draft,
            text: &draft.text,
            setting,
            block_sign: None,
            has_bracket: !setting.is_first,
            has_opener: [false; 3],
            last_closers: OnceCell::new(),
            last_angle: OnceCell::new(),
            has_paired_ticks: OnceCell::new(),
        };
        match setting.leaf {
            Leaf::Paragraph | Leaf::Contained => escaper.start_line(0),
            Leaf::Heading => {
                let rest = draft.text.trim_end_matches('#');
                escaper.block_sign = (rest.is_empty() || rest.ends_with(' ')).then_some(rest.len());
            }
            Leaf::Cell => {}
        }
        escaper
    }

    fn start_line(&mut self, start: usize) {
        let rest = &self.text[start..];
        if !line_start::may_have_sign(rest) {
            return self.block_sign = None;
        }
        let end = memchr(b'\n', rest.as_bytes());
        let is_known =
            (start > 0 || self.setting.is_first) && (end.is_some() || self.setting.is_last);
        let line = &rest[..end.unwrap_or(rest.len())];
        let sign = match (start, self.setting.leaf) {
            _ if !is_known => line_start::possible_sign(line),
            (0, Leaf::Contained) => line_start::sign(line, After::Sign),
            (0, _) => line_start::sign(line, After::Nothing),
            _ => line_start::sign(line, After::Break),
        };
        self.block_sign = sign.map(|at| start + at);
    }

    /// Whether the sign at `run`, which lies in `literal`, would be read as markup.
    fn is_markup(
        &mut self,
        run: Range<usize>,
        literal: &Literal,
        keeps_brackets: &OnceCell<bool>,
    ) -> bool {
        let (sign, rest) = (self.text.as_bytes()[run.start], &self.text.as_bytes()[run.end..]);
        let (is_whole, is_open_ended) = (self.setting.is_whole(), !self.setting.is_last);
        let next_is = |wanted: fn(u8) -> bool| rest.first().map_or(is_open_ended, |&it| wanted(it));
        let is_inline_markup = match sign {
            b'\\' => next_is(|next| next.is_ascii_punctuation() || next == b'\n'),
            b'*' | b'_' | b'~' => self.is_delimiter(&run, literal),
            b'`' => !is_whole || *self.has_paired_ticks.get_or_init(|| has_paired_ticks(self.text)),
            b'[' | b']' if literal.around.has(Styles::LINK) => !keeps_brackets.get_or_init(|| {
                let label = &self.text[literal.range.clone()];
                are_balanced(label, *b"[]") && !label.contains("](")
            }),
            b'[' => {
                self.has_bracket = true;
                // It would start the definition of a link.
                run.start == 0 && (!is_whole || self.text.contains("]:"))
            }
            b']' => self.has_bracket && next_is(|next| next == b'('),
            b'!' => run.end == literal.range.end && next_is(|next| next == b'['),
            b'<' => self.starts_tag(run.end),
            b'&' => {
                starts_reference(&self.text[run.start..])
                    || is_open_ended && rest.len() < LONGEST_REFERENCE
            }
            b'|' => self.setting.leaf == Leaf::Cell,
            _ => false,
        };
        is_inline_markup || self.block_sign == Some(run.start)
    }

    /// For a `run` of one of the paired signs.
    fn is_delimiter(&mut self, run: &Range<usize>, literal: &Literal) -> bool {
        let (bytes, sign) = (self.text.as_bytes(), self.text.as_bytes()[run.start]);
        // GitHub's parser looks past tildes to see what a star flanks.
        let is_ours = |at: usize| {
            !literal.range.contains(&at)
                && bytes.get(at).is_some_and(|&it| it == sign || (sign, it) == (b'~', b'*'))
        };
        let touches_ours = run.start.checked_sub(1).is_some_and(is_ours) || is_ours(run.end);
        let is_at_seam = run.start == 0 && !self.setting.is_first
            || run.end == bytes.len() && !self.setting.is_last;
        let (may_open, may_close) = self.sides(run);
        let is_inside_ours = literal.around.has(match sign {
            b'*' => Styles::STRONG.with(Styles::EMPHASIS),
            b'~' => Styles::STRUCK,
            _ => Styles::NONE,
        });
        if touches_ours || is_at_seam || is_inside_ours || !self.setting.is_whole() {
            return touches_ours || is_at_seam || may_open || may_close;
        }
        let number = paired(sign);
        let opens =
            may_open && self.last_closers.get_or_init(|| self.last_closers())[number] > run.start;
        let closes = may_close && self.has_opener[number];
        self.has_opener[number] |= opens;
        opens || closes
    }

    /// Whether some parser might have a `run` of a paired sign open, and whether close.
    fn sides(&self, run: &Range<usize>) -> (bool, bool) {
        let (before, after) =
            (Class::before(self.text, run.start), Class::after(self.text, run.end));
        let is_underscore = self.text.as_bytes()[run.start] == b'_';
        let faces =
            |inner, outer| inner != Class::Space && !(is_underscore && outer == Class::Word);
        (faces(after, before), faces(before, after))
    }

    /// For each paired sign, where the last run starts that might close one of the text's.
    fn last_closers(&self) -> [usize; 3] {
        let (bytes, mut last) = (self.text.as_bytes(), [0; 3]);
        let mut note = |run: Range<usize>| {
            if self.sides(&run).1 {
                let last = &mut last[paired(bytes[run.start])];
                *last = run.start.max(*last);
            }
        };
        for Literal { range, .. } in &self.draft.literals {
            let literal = &bytes[range.clone()];
            let signs = memchr3_iter(PAIRED[0], PAIRED[1], PAIRED[2], literal);
            for at in signs.filter(|&at| literal[..at].last() != Some(&literal[at])) {
                note(range.start + at..range.start + at + sign_length(&literal[at..]));
            }
        }
        // One of ours that closes finds its own partner first.
        self.draft.delimiters.iter().filter(|it| it.opens).for_each(|it| note(it.range.clone()));
        last
    }

    /// Whether the `<` before `at` would start HTML, or a link in angle brackets.
    fn starts_tag(&self, at: usize) -> bool {
        let rest = &self.text.as_bytes()[at..];
        let is_in_name =
            |it: u8| it.is_ascii_alphanumeric() || b".!#$%&'*+/=?^_`{|}~-\\".contains(&it);
        let is_mail = || rest.get(run_length(rest, is_in_name)).is_none_or(|&next| next == b'@');
        let last_angle = || *self.last_angle.get_or_init(|| memrchr(b'>', self.text.as_bytes()));
        (rest.first().is_some_and(|&next| starts_html(next)) || is_mail())
            && (!self.setting.is_last || last_angle().is_some_and(|angle| angle >= at))
    }
}

fn paired(sign: u8) -> usize {
    PAIRED.iter().position(|&it| it == sign).unwrap_or(0)
}

/// Whether `text` has more than one run of backticks. A span of code has two.
fn has_paired_ticks(text: &str) -> bool {
    text.trim_matches(|it| it != '`').contains(|it| it != '`')
}
