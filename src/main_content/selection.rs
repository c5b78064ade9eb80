//! Decides from the scores which blocks to keep.

use super::{base_features::BaseFeatures, categories::Categories, outline::Outline};

/// The minimum score of a kept block.
const THRESHOLD: f32 = 0.45;
/// On a page where no block scores well, the threshold drops to this fraction of the best score.
const FALLBACK_RATIO: f32 = 0.7;

/// Returns whether each block is kept. At least one block is, if the page has any.
pub(super) fn kept_blocks(base: &BaseFeatures<'_>, scores: &[f32]) -> Vec<bool> {
    let is_blank = |index: usize| base.blocks[index].stats.size == 0.0;
    let Some(best) = (0..scores.len())
        .filter(|&index| !is_blank(index))
        .map(|index| scores[index])
        .reduce(f32::max)
    else {
        return vec![true; scores.len()];
    };
    let threshold = THRESHOLD.min(FALLBACK_RATIO * best);
    let mut kept: Vec<_> =
        (0..scores.len()).map(|index| scores[index] >= threshold && !is_blank(index)).collect();
    let mut last = None;
    for index in 0..kept.len() {
        if !kept[index] {
            continue;
        }
        let gap = last.replace(index).map_or(index, |last| last + 1)..index;
        if gap.clone().all(|index| is_blank(index) || is_kept_between_text(base, index)) {
            gap.for_each(|index| kept[index] = !is_blank(index));
        }
    }
    kept
}

/// Whether a block is a heading, a table row or code, and is not nearly all links. A run of such
/// blocks between two kept blocks is kept too.
fn is_kept_between_text(base: &BaseFeatures<'_>, index: usize) -> bool {
    let outline = base.outline;
    let categories = outline.nodes[outline.blocks[index].owner as usize].categories;
    categories.has(Categories::HEADING | Categories::ROW | Categories::CODE)
        && base.blocks[index].link_density < 0.9
}

/// Appends the blocks that are `kept` to `out`, separated by line feeds.
pub(super) fn write(outline: &Outline, kept: &[bool], out: &mut String) {
    let blocks = outline.blocks.iter().zip(kept).filter(|(_, is_kept)| **is_kept);
    let mut gap = "";
    for text in blocks.map(|(block, _)| outline.text_of(block)).filter(|text| !text.is_empty()) {
        out.extend([gap, text]);
        gap = "\n";
    }
}
