//! Finds the blocks that show a given headline, so that it can be written once.

use super::{categories::Categories, result::MainContent};

/// The most bytes by which two spellings of a headline differ in length.
const LENGTH_SLACK: usize = 16;

impl MainContent<'_> {
    /// Stops keeping the blocks that show `headline`. Returns the first block that has exactly its
    /// words, kept or not.
    pub(crate) fn remove_headline(&mut self, headline: &str) -> Option<usize> {
        let (outline, wanted) = (self.outline, String::from_iter(fold(headline)));
        let likely_h1 = self.headline.and_then(|index| outline.h1_around(index));
        let mut first = None;
        for (index, block) in outline.blocks.iter().enumerate() {
            // An `h1` can split the headline over several lines, or add a label to it.
            let is_in_likely_h1 = likely_h1.as_ref().is_some_and(|h1| h1.contains(&index));
            let may_be_equal = block.text.len().abs_diff(headline.len()) <= LENGTH_SLACK
                && (block.categories.has(Categories::HEADING)
                    || self.kept[index]
                        && !block
                            .categories
                            .has(Categories::CODE | Categories::ROW | Categories::ITEM));
            if is_in_likely_h1 || may_be_equal {
                let text = outline.text_of(block);
                let is_equal = fold(text).eq(wanted.chars());
                let overlaps = is_in_likely_h1 && {
                    let own = String::from_iter(fold(text));
                    own.contains(&wanted) || wanted.contains(&own)
                };
                self.kept[index] &= !is_equal && !overlaps;
                first = first.or(is_equal.then_some(index));
            }
        }
        first
    }
}

/// Returns the letters and digits of `text`, in lower case.
fn fold(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase)
}
