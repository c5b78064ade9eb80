//! What a rough score for each line says of the page: where its good text lies, and how each line
//! stands to that.

use std::ops::Range;

use super::{
    base_features::Survey,
    categories::Kinds,
    math::{Sums, flag, squash},
    outline::wide,
};

/// A line is sure if it has this score, and is long enough to be a sentence.
const SURE: (f32, f32) = (0.4, 60.0);

#[derive(Debug)]
pub(super) struct Scene<'a> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) scores: Vec<f32>,
    /// Good text is the size of a line times its score.
    pub(super) good: Sums,
    pub(super) all_good: f32,
    /// The part whose good text most outweighs the rest of it.
    pub(super) best: u32,
    /// The innermost part that has most of the good text. It and those around it are the trunk.
    pub(super) core: u32,
    /// One for each part, line, and first line of a style.
    pub(super) branches: Vec<Branch>,
    pub(super) bearings: Vec<Bearings>,
    pub(super) styles: Vec<Tally>,
    pub(super) habits: Habits,
}

/// How a part hangs on the trunk.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Branch {
    /// The last part around it that is on the trunk, and the first that is not.
    pub(super) fork: u32,
    pub(super) root: u32,
    /// The lowest hint between the trunk and it.
    pub(super) worst_hint: f32,
    /// The innermost part around it that has the headline.
    pub(super) with_headline: u32,
}

/// The nearest lines of some kinds to a line. Where there is none, the line itself stands in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bearings {
    pub(super) heading: u32,
    pub(super) sure_above: u32,
    pub(super) sure_below: u32,
}

/// The sums for some lines.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) count: f32,
    pub(super) size: f32,
    pub(super) good: f32,
}

/// Means over the good text.
#[derive(Debug, Default)]
pub(super) struct Habits {
    pub(super) hint: f32,
    pub(super) linked: f32,
    pub(super) in_comments: f32,
    pub(super) in_main: f32,
    pub(super) in_article: f32,
    pub(super) in_paragraphs: f32,
    /// The share that its commonest style has.
    pub(super) top_style: f32,
}

impl<'a> Scene<'a> {
    pub(super) fn new(survey: &'a Survey<'a>) -> Self {
        let scores = guess(survey);
        let good = Sums::new(scores.len(), |at| survey.lines[at].shape.size * scores[at]);
        let all_good = good.of(&(0..scores.len())) + 1.0;
        let (best, core) = best_and_core(survey, &good, all_good);
        let styles = styles(survey, &scores);
        Self {
            survey,
            good,
            all_good,
            best,
            core,
            branches: branches(survey, core),
            bearings: bearings(survey, &scores),
            habits: habits(survey, &scores, &styles, all_good),
            scores,
            styles,
        }
    }

    /// The mean score of the text in `lines`.
    #[inline]
    pub(super) fn density(&self, lines: &Range<usize>) -> f32 {
        self.good.of(lines) / (self.survey.size.of(lines) + 1.0)
    }

    /// The share of all good text that `lines` have.
    pub(super) fn share(&self, lines: &Range<usize>) -> f32 {
        self.good.of(lines) / self.all_good
    }

    /// How much of the text in `lines` is not good.
    pub(super) fn junk(&self, lines: &Range<usize>) -> f32 {
        (self.survey.size.of(lines) - self.good.of(lines)).max(0.0)
    }
}

/// A rough score for each line: is it long, unlinked, and under hopeful names?
fn guess(survey: &Survey<'_>) -> Vec<f32> {
    let aside = Kinds::NAV | Kinds::FOOTER | Kinds::ASIDE | Kinds::HIDDEN | Kinds::CONTROL;
    let lines = survey.outline.lines.iter().zip(&survey.lines);
    lines
        .map(|(line, facts)| {
            let (part, size) = (&survey.parts[line.owner as usize], facts.shape.size);
            let is_aside = line.touches.has(aside) || part.in_comment;
            let hope = 1.0 + part.line_hint + part.box_hint - 3.0 * flag(is_aside);
            (1.0 - facts.linked) * size / (size + 60.0) * squash(hope)
        })
        .collect()
}

fn best_and_core(survey: &Survey<'_>, good: &Sums, all_good: f32) -> (u32, u32) {
    let bar = 0.15 + 0.4 * all_good / (survey.size.of(&(0..survey.lines.len())) + 1.0);
    let (mut best, mut most, mut core) = (0, f32::MIN, 0);
    for (number, part) in (0..).zip(&survey.outline.parts) {
        let lines = wide(&part.lines);
        let gain = good.of(&lines) - bar * survey.size.of(&lines);
        if gain > most {
            (best, most) = (number, gain);
        }
        if good.of(&lines) > 0.55 * all_good && lines.len() > 1 {
            core = number;
        }
    }
    (best, core)
}

fn branches(survey: &Survey<'_>, core: u32) -> Vec<Branch> {
    let (core, headline) = (survey.outline.lines_of(core), survey.headline.unwrap_or(0));
    let mut branches: Vec<Branch> = Vec::with_capacity(survey.parts.len());
    for ((number, part), facts) in (0..).zip(&survey.outline.parts).zip(&survey.parts) {
        let above = branches.get(part.parent as usize).copied().unwrap_or_default();
        let lines = wide(&part.lines);
        let with_headline = if lines.contains(&headline) { number } else { above.with_headline };
        branches.push(if lines.start <= core.start && core.end <= lines.end {
            Branch { fork: number, root: number, worst_hint: 0.0, with_headline }
        } else {
            Branch {
                fork: above.fork,
                root: if above.root == above.fork { number } else { above.root },
                worst_hint: above.worst_hint.min(facts.hint),
                with_headline,
            }
        });
    }
    branches
}

fn bearings(survey: &Survey<'_>, scores: &[f32]) -> Vec<Bearings> {
    let is_sure = |at: usize| scores[at] > SURE.0 && survey.lines[at].shape.size > SURE.1;
    let (mut heading, mut sure) = (None, None);
    let mut bearings = Vec::with_capacity(scores.len());
    for (at, line) in (0..).zip(&survey.outline.lines) {
        let (heading_above, sure_above) = (heading.unwrap_or(at), sure.unwrap_or(at));
        bearings.push(Bearings { heading: heading_above, sure_above, sure_below: at });
        heading = line.touches.has(Kinds::HEADING).then_some(at).or(heading);
        sure = is_sure(at as usize).then_some(at).or(sure);
    }
    sure = None;
    for (at, bearings) in bearings.iter_mut().enumerate().rev() {
        bearings.sure_below = sure.unwrap_or(at as u32);
        sure = is_sure(at).then_some(at as u32).or(sure);
    }
    bearings
}

fn styles(survey: &Survey<'_>, scores: &[f32]) -> Vec<Tally> {
    let mut styles = vec![Tally::default(); scores.len()];
    for (facts, score) in survey.lines.iter().zip(scores) {
        let tally = &mut styles[facts.style as usize];
        tally.count += 1.0;
        tally.size += facts.shape.size;
        tally.good += facts.shape.size * score;
    }
    styles
}

fn habits(survey: &Survey<'_>, scores: &[f32], styles: &[Tally], all_good: f32) -> Habits {
    let top_style = styles.iter().map(|tally| tally.good).fold(0.0, f32::max) / all_good;
    let mut habits = Habits { top_style, ..Habits::default() };
    for ((line, facts), score) in survey.outline.lines.iter().zip(&survey.lines).zip(scores) {
        let (part, share) =
            (&survey.parts[line.owner as usize], facts.shape.size * score / all_good);
        habits.hint += share * part.box_hint;
        habits.linked += share * facts.linked;
        habits.in_comments += share * flag(part.in_comment);
        habits.in_main += share * flag(line.touches.has(Kinds::MAIN));
        habits.in_article += share * flag(line.touches.has(Kinds::ARTICLE));
        habits.in_paragraphs += share * flag(line.touches.has(Kinds::PARAGRAPH));
    }
    habits
}
