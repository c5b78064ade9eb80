//! Checks that each part of a page record is the same for any choice of the other parts, any
//! chunking, and a fresh or a reused reader.

#![no_main]

use tagsift_fuzz::{split_input, support::parts::assert_parts_are_independent};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let chunk_sizes = choices.chunk_sizes();
    let options = choices.options();
    let limit = choices.maybe(&[60, 200, 700, 2000]).unwrap_or(usize::MAX);
    let parts = u32::from_le_bytes([choices.byte(), choices.byte(), choices.byte(), 0]);
    // The reader first reads the end of the page, so that it has seen a different document.
    let earlier = &page[page.len() * usize::from(choices.byte()) / 256..];
    assert_parts_are_independent(page, earlier, &options.size_limit(limit), parts, &chunk_sizes);
});
