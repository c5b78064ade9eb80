//! Drops the text that a page repeats for wide and narrow screens.

use super::{categories::Categories, page_context::PageContext};

/// A shorter run of copies is dropped only if it directly follows its original. Labels such as
/// "Price" are repeated on purpose.
const MIN_RUN_SIZE: f32 = 40.0;

/// Drops each run of `kept` blocks that repeats earlier kept blocks in different markup.
///
/// Text that is repeated in the same markup is a refrain, or the same entry of two lists. A quote,
/// a post and code can repeat anything.
pub(super) fn drop_copies(context: &PageContext<'_>, kept: &mut [bool]) {
    let base = context.base;
    let originals = originals(context, kept);
    let mut is_copy = Vec::from_iter(originals.iter().map(Option::is_some));
    // A list or a table is dropped only as a whole.
    for unit in &context.units {
        if unit.clone().any(|index| kept[index] && !is_copy[index]) {
            is_copy[unit.clone()].fill(false);
        }
    }
    let indices = Vec::from_iter((0..kept.len()).filter(|&index| kept[index]));
    let mut previous = None;
    for run in indices.chunk_by(|&one, &other| is_copy[one] == is_copy[other]) {
        let size: f32 = run.iter().map(|&index| base.blocks[index].stats.size).sum();
        let last = run[run.len() - 1];
        if is_copy[last] && (size >= MIN_RUN_SIZE || originals[last] == previous) {
            run.iter().for_each(|&index| kept[index] = false);
        }
        previous = Some(last as u32);
    }
}

/// Returns, for each kept block that can be a copy, the first kept block with the same text.
fn originals(context: &PageContext<'_>, kept: &[bool]) -> Vec<Option<u32>> {
    let (base, blocks) = (context.base, &context.base.outline.blocks);
    let markup = |index: usize| base.nodes[blocks[index].owner as usize].markup_hash;
    let text = |index: usize| base.outline.text_of(&blocks[index]);
    let mut first_kept = vec![None; kept.len()];
    let original = |index: usize| {
        let slot =
            first_kept.get_mut(base.blocks[index].first_copy as usize).filter(|_| kept[index])?;
        let first = *slot.get_or_insert(index as u32) as usize;
        let is_exempt = context.is_in_post[index]
            || blocks[index]
                .categories
                .has(Categories::QUOTE | Categories::CODE | Categories::FORMULA);
        (markup(first) != markup(index) && !is_exempt && text(first) == text(index))
            .then_some(first as u32)
    };
    (0..kept.len()).map(original).collect()
}
