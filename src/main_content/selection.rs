//! Turns the scores into the lines that are kept.

use super::{base_features::Survey, categories::Kinds, outline::Outline};

/// The score that keeps a line.
const BAR: f32 = 0.45;
/// Where no line does well, this share of the best score keeps one.
const NEAR_BEST: f32 = 0.7;

/// Whether each line is kept. At least one is, unless none has any text.
pub(super) fn kept(survey: &Survey<'_>, scores: &[f32]) -> Vec<bool> {
    let is_blank = |at: usize| survey.lines[at].shape.size == 0.0;
    let Some(best) =
        (0..scores.len()).filter(|&at| !is_blank(at)).map(|at| scores[at]).reduce(f32::max)
    else {
        return vec![true; scores.len()];
    };
    let bar = BAR.min(NEAR_BEST * best);
    let mut kept: Vec<_> = (0..scores.len()).map(|at| scores[at] >= bar && !is_blank(at)).collect();
    let mut last = None;
    for at in 0..kept.len() {
        if !kept[at] {
            continue;
        }
        let gap = last.replace(at).map_or(at, |last| last + 1)..at;
        if gap.clone().all(|at| is_blank(at) || goes_with_prose(survey, at)) {
            gap.for_each(|at| kept[at] = !is_blank(at));
        }
    }
    kept
}

/// Whether a line is a heading, a table's row or code, which stay if the lines around them do.
fn goes_with_prose(survey: &Survey<'_>, at: usize) -> bool {
    let outline = survey.outline;
    let kinds = outline.parts[outline.lines[at].owner as usize].kinds;
    kinds.has(Kinds::HEADING | Kinds::ROW | Kinds::CODE) && survey.lines[at].linked < 0.9
}

/// Appends the lines that are `kept`.
pub(super) fn write(outline: &Outline, kept: &[bool], out: &mut String) {
    let lines = outline.lines.iter().zip(kept).filter(|(_, is_kept)| **is_kept);
    let mut gap = "";
    for text in lines.map(|(line, _)| outline.text_of(line)).filter(|text| !text.is_empty()) {
        out.extend([gap, text]);
        gap = "\n";
    }
}
