//! Checks that chunking does not change the Markdown, and that the rendered Markdown has the words
//! of the readable text and no raw HTML, with or without the extensions for formulas and footnotes.

#![no_main]

use tagsift_fuzz::{split_input, support::markdown::assert_markdown_invariants};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let chunk_sizes = choices.chunk_sizes();
    let options = choices.options().encoding("utf-8");
    let limit = choices.maybe(&[60, 200, 700, 2000]).unwrap_or(usize::MAX);
    assert_markdown_invariants(page, &options.size_limit(limit), choices.byte(), &chunk_sizes);
});
