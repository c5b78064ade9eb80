//! Decides from the scores which blocks to keep.

use std::ops::Range;

use super::{completion, copies, page_context::PageContext};

/// On a page where no block scores well, the threshold drops to this fraction of the best score.
const FALLBACK_RATIO: f32 = 0.7;
/// The confidence in a result of half this size is at most 0.5.
const SHORT_SIZE: f32 = 300.0;

/// Which kind of error the choice of the [main content](crate::TextFilter::main) avoids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Favor {
    /// Weigh a lost line and a line of boilerplate alike.
    #[default]
    Balanced,
    /// Keep less boilerplate, and lose more of the content.
    Precision,
    /// Lose less of the content, and keep more boilerplate.
    Recall,
}

impl Favor {
    /// The minimum score of a kept block.
    fn threshold(self) -> f32 {
        match self {
            Self::Balanced => 0.45,
            Self::Precision => 0.95,
            Self::Recall => 0.05,
        }
    }
}

/// Returns whether each block is kept.
pub(super) fn kept_blocks(context: &PageContext<'_>, scores: &[f32], favor: Favor) -> Vec<bool> {
    let mut kept = above_threshold(context, scores, favor);
    completion::complete(context, &mut kept);
    copies::drop_copies(context, &mut kept);
    kept
}

/// Returns whether each block reaches the threshold. At least one does, if any is eligible.
pub(super) fn above_threshold(
    context: &PageContext<'_>,
    scores: &[f32],
    favor: Favor,
) -> Vec<bool> {
    let best = scores.iter().copied().fold(0.0, f32::max);
    let threshold = favor.threshold().min(favor.threshold().max(FALLBACK_RATIO) * best);
    (0..scores.len())
        .map(|index| scores[index] >= threshold && context.is_eligible(index))
        .collect()
}

/// Returns the confidence that the `kept` blocks are the page's one body of text, from 0 to 1.
///
/// This is the F1 that the first network's `scores` predict for those blocks. Links do not count as
/// correct text, and a short result has less confidence.
pub(super) fn confidence(context: &PageContext<'_>, scores: &[f32], kept: &[bool]) -> f32 {
    let (mut correct, mut kept_size, mut content) = (0.0, 0.0, 0.0);
    for ((block, score), &is_kept) in context.base.blocks.iter().zip(scores).zip(kept) {
        content += block.stats.size * score;
        if is_kept {
            kept_size += block.stats.size;
            correct += block.stats.size * score * (1.0 - block.link_density);
        }
    }
    2.0 * correct / (kept_size + content + SHORT_SIZE)
}

/// Returns the blocks from the first that is `kept` to the last.
pub(super) fn span(kept: &[bool]) -> Range<usize> {
    let first = kept.iter().position(|&is_kept| is_kept).unwrap_or(0);
    first..kept.iter().rposition(|&is_kept| is_kept).map_or(0, |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        internals::training_sample,
        main_content::{base_features::BaseFeatures, lexicon::ClassLexicon},
    };

    /// Returns the blocks of `page` that are kept if they have these `scores`.
    fn select(page: &str, scores: &[f32], favor: Favor) -> String {
        let outline = training_sample(page).0;
        let base = BaseFeatures::new(&outline, &ClassLexicon::new([]));
        let kept = kept_blocks(&PageContext::new(&base), scores, favor);
        (0..scores.len()).filter(|&index| kept[index]).map(|it| outline.block_text(it)).collect()
    }

    #[test]
    fn favor_moves_the_threshold() {
        let select = |favor| select("<p>a<p>b<p>c<p>d", &[0.99, 0.6, 0.2, 0.01], favor);
        let favors = [Favor::Precision, Favor::Balanced, Favor::Recall];
        assert_eq!(favors.map(select), ["a", "ab", "abc"]);
    }

    #[test]
    fn a_unit_follows_most_of_its_text() {
        let text = "x".repeat(30);
        let page = format!("<p>{text}<ul><li>a<li>b<li>c</ul>");
        assert_eq!(select(&page, &[1.0, 1.0, 0.0, 1.0], Favor::Balanced), format!("{text}abc"));
        assert_eq!(select(&page, &[1.0, 0.0, 1.0, 0.0], Favor::Balanced), text);
    }

    #[test]
    fn a_heading_gets_its_body_back_inside_the_text_and_is_dropped_at_the_end() {
        let page = "<p>a<h2>B</h2><p>b<h2>C</h2><p>c<h2>D</h2><p>d";
        let scores = [1.0, 1.0, 0.0, 1.0, 1.0, 1.0, 0.0];
        assert_eq!(select(page, &scores, Favor::Balanced), "aBbCc");
        assert_eq!(select("<p>a<h2>See also</h2>", &[1.0, 1.0], Favor::Balanced), "a");
    }
}
