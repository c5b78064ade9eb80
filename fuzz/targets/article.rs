//! Checks the parsers of dates and bylines on any text, and the article of the same bytes as a page.

#![no_main]

use tagsift_fuzz::{
    split_input,
    support::article::{assert_article_invariants, assert_parser_invariants},
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let language = choices.pick(&["", "en", "de", "hr", "th"]);
    assert_parser_invariants(&String::from_utf8_lossy(page), language, choices.byte() & 1 == 1);
    let chunk_sizes = choices.chunk_sizes();
    assert_article_invariants(page, &choices.options().encoding("utf-8"), &chunk_sizes);
});
