//! Holds a page's steps until its main content is chosen, and lets through those of the kept lines.

use super::{event::Step, event_buffer::Tape, writer::Writer};
use crate::main_content::{self, Outline};

#[derive(Debug)]
pub(super) struct Sieve {
    tape: Tape,
    stretches: Vec<Stretch>,
    /// Whether the last stretch has any content.
    is_filled: bool,
    /// Once the tape is full, the first line that is not wholly on it.
    first_lost: Option<usize>,
    limit: usize,
}

/// The steps from one edge of a block to the next. They have one line, or no text at all.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: usize,
    /// How many lines come before it.
    line: usize,
}

impl Sieve {
    pub(super) fn new(limit: usize) -> Self {
        let stretches = vec![Stretch { start: 0, line: 0 }];
        Self { tape: Tape::default(), stretches, is_filled: false, first_lost: None, limit }
    }

    /// Follows the edge of a block, before which the page has had so many `lines`.
    pub(super) fn edge(&mut self, lines: usize) {
        // A line of white space may have made no step.
        let has_line = self.stretches.last().is_some_and(|last| last.line < lines);
        if self.first_lost.is_none() && (std::mem::take(&mut self.is_filled) || has_line) {
            self.stretches.push(Stretch { start: self.tape.seal(), line: lines });
        }
    }

    pub(super) fn take(&mut self, step: Step, string: &str) {
        if self.first_lost.is_some() {
            return;
        }
        self.is_filled |= is_content(step);
        self.tape.push(step, string);
        if self.tape.bytes() + size_of_val(&*self.stretches) > self.limit {
            self.first_lost = self.stretches.last().map(|stretch| stretch.line);
        }
    }

    /// Writes the main content of the page that has this `outline`.
    pub(super) fn write(self, outline: &Outline, writer: &mut Writer, out: &mut String) {
        let kept = Kept::new(main_content::select_blocks(outline));
        // The tape may have more of a line that was cut than the outline has.
        let uncut = kept.lines.len().saturating_sub(outline.is_truncated.into());
        let whole = self.first_lost.unwrap_or(usize::MAX).min(uncut);
        self.play(whole, &kept, writer, out);
        writer.close_all(out);
        writer.blocks.is_simplified |= whole < uncut;
        for line in (whole..kept.lines.len()).filter(|&line| kept.lines[line]) {
            writer.take(Step::Text, outline.block_text(line), out);
            writer.take(Step::Edge, "", out);
        }
    }

    /// Gives `writer` the steps that come before the line `end`, less the content that is not `kept`.
    fn play(self, end: usize, kept: &Kept, writer: &mut Writer, out: &mut String) {
        let (mut steps, mut is_in_link) = (self.tape.play(), false);
        for (number, stretch) in self.stretches.iter().enumerate() {
            if stretch.line >= end {
                break;
            }
            let last = Stretch { start: usize::MAX, line: kept.lines.len() };
            let next = self.stretches.get(number + 1).unwrap_or(&last);
            for (step, string) in steps.by_ref().take(next.start - stretch.start) {
                is_in_link =
                    step == Step::Link || is_in_link && !matches!(step, Step::Unlink { .. });
                let stays = match step {
                    _ if next.line > stretch.line => kept.lines[stretch.line],
                    Step::Image(_) if !is_in_link => kept.is_beside(stretch.line),
                    _ => kept.is_between(stretch.line),
                };
                if stays || !is_content(step) {
                    writer.take(step, string, out);
                } else {
                    writer.take(without_content(step), "", out);
                }
            }
        }
    }
}

fn is_content(step: Step) -> bool {
    matches!(
        step,
        Step::Text
            | Step::Image(_)
            | Step::Rule
            | Step::Unlink { is_blank: true }
            | Step::Close { is_blank: true }
    )
}

/// What is left of a step whose content is dropped.
fn without_content(step: Step) -> Step {
    match step {
        Step::Unlink { .. } => Step::Unlink { is_blank: false },
        Step::Close { .. } => Step::Close { is_blank: false },
        _ => Step::Edge,
    }
}

/// Which lines are kept. What has no text of its own goes by the lines around it.
struct Kept {
    lines: Vec<bool>,
    first: usize,
    last: usize,
}

impl Kept {
    fn new(lines: Vec<bool>) -> Self {
        let first = lines.iter().position(|&is_kept| is_kept).unwrap_or(0);
        let last = lines.iter().rposition(|&is_kept| is_kept).unwrap_or(0);
        Self { lines, first, last }
    }

    /// Whether the place before the line `next` has a kept line on each side.
    fn is_between(&self, next: usize) -> bool {
        self.is_beside(next) && self.lines[next - 1] && self.lines[next]
    }

    /// Whether it lies within the main content, with a kept line on one side. So a picture stays if
    /// its caption or a byline does not.
    fn is_beside(&self, next: usize) -> bool {
        self.first < next && next <= self.last && (self.lines[next - 1] || self.lines[next])
    }
}
