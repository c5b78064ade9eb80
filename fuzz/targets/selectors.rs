//! Checks that selectors and items match the same as in `scraper`, and that streaming and buffered
//! matching agree. Also checks that serialized markup round-trips, and that any selector source
//! either compiles or returns an error.

#![no_main]

use tagsift_fuzz::{
    split_input,
    support::{
        scraper::assert_agrees,
        selecting::{
            assert_compiles_or_fails_cleanly, assert_markup_round_trips,
            assert_streaming_matches_buffered,
        },
    },
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let chunk_sizes = choices.chunk_sizes();
    let (page, selector_bytes) = page.split_at(page.len().saturating_sub(80));
    let page = String::from_utf8_lossy(page);
    match choices.byte() % 8 {
        0 => {
            let length = usize::from(choices.byte()) % (selector_bytes.len() + 1);
            assert_compiles_or_fails_cleanly(
                &String::from_utf8_lossy(&selector_bytes[..length]),
                &page,
                &chunk_sizes,
            );
        }
        1 => assert_markup_round_trips(&page, &chunk_sizes),
        2 | 3 => assert_streaming_matches_buffered(&page, selector_bytes, &chunk_sizes),
        _ => _ = assert_agrees(&page, selector_bytes, &chunk_sizes),
    }
});
