//! Finds the blocks that show a given headline, so that it can be written once.

use std::{mem, ops::Range};

use super::{categories::Categories, result::MainContent};

/// The most bytes by which two spellings of a headline differ in length.
const LENGTH_SLACK: usize = 16;
/// The most bytes of [`significant_chars`] in a label that an `h1` adds to the headline.
const MAX_LABEL_LENGTH: usize = 80;

impl<'a> MainContent<'a> {
    /// Returns the text of the block that looks most like the headline, unless it is too long for one.
    #[cfg(not(feature = "article"))]
    pub(crate) fn likely_headline(&self) -> Option<&'a str> {
        /// Each line of the `h1` is sought in the headline, so this bound keeps the time linear.
        const MAX_LENGTH: usize = 600;
        Some(self.outline.block_text(self.headline?)).filter(|text| text.len() <= MAX_LENGTH)
    }

    /// Whether the page's text shows `headline`, as a block or within the lines of its `h1`.
    pub(crate) fn shows_headline(&self, headline: &str) -> bool {
        let wanted = String::from_iter(significant_chars(headline));
        let chars_of = |index: usize| significant_chars(self.outline.block_text(index));
        let is_equal =
            |index| self.may_equal(index, headline) && chars_of(index).eq(wanted.chars());
        String::from_iter(self.likely_h1().flat_map(chars_of)).contains(&wanted)
            || (0..self.kept.len()).any(is_equal)
    }

    /// Stops keeping the blocks that show `headline`. Returns the first block that has exactly its
    /// words, kept or not.
    pub(crate) fn remove_headline(&mut self, headline: &str) -> Option<usize> {
        let (wanted, likely_h1) =
            (String::from_iter(significant_chars(headline)), self.likely_h1());
        let (mut first, mut is_found_in_h1) = (None, false);
        for index in 0..self.kept.len() {
            let is_in_likely_h1 = likely_h1.contains(&index);
            if is_in_likely_h1 || self.may_equal(index, headline) {
                let text = self.outline.block_text(index);
                let is_equal = significant_chars(text).eq(wanted.chars());
                // An `h1` can split the headline over several lines, or add a label to it. A later
                // or a longer block only mentions the headline, as the text of an unclosed `h1` may.
                let overlaps = is_in_likely_h1 && {
                    let own = String::from_iter(significant_chars(text));
                    let is_first =
                        own.contains(&wanted) && !mem::replace(&mut is_found_in_h1, true);
                    let is_short = own.len() <= wanted.len() + MAX_LABEL_LENGTH;
                    wanted.contains(&own) || is_first && is_short && !text.contains('\n')
                };
                self.kept[index] &= !is_equal && !overlaps;
                first = first.or(is_equal.then_some(index));
            }
        }
        first
    }

    /// Returns the blocks of the `h1` around the block that looks most like the headline, if any.
    fn likely_h1(&self) -> Range<usize> {
        self.headline.and_then(|index| self.outline.h1_around(index)).unwrap_or_default()
    }

    /// Whether the block at `index` has the length and the role of a copy of `headline`.
    #[inline]
    fn may_equal(&self, index: usize, headline: &str) -> bool {
        let block = &self.outline.blocks[index];
        let structures = Categories::CODE | Categories::ROW | Categories::ITEM;
        block.text.len().abs_diff(headline.len()) <= LENGTH_SLACK
            && (block.categories.has(Categories::HEADING)
                || self.kept[index] && !block.categories.has(structures))
    }
}

/// Returns the characters that every spelling of a headline shares: its letters in lower case, its
/// digits, and the signs that are read as words.
fn significant_chars(text: &str) -> impl Iterator<Item = char> {
    let is_significant = move |&(at, character): &(usize, char)| match character {
        '+' | '=' | '<' | '$' | '%' | '&' | '@' => true,
        // Except in a name such as "C#", this sign is usually the heading's permalink.
        '#' => ends_with_single_letter(&text[..at]),
        _ => character.is_alphanumeric(),
    };
    text.char_indices().filter(is_significant).flat_map(|it| it.1.to_lowercase())
}

fn ends_with_single_letter(text: &str) -> bool {
    let before = text.strip_suffix(|it: char| it.is_ascii_alphabetic());
    before.is_some_and(|it| it.is_empty() || it.ends_with(char::is_whitespace))
}
