//! Checks that every SIMD level builds the same structural index as scalar code, and that the fast
//! path agrees with the general path.

#![no_main]

use tagsift_fuzz::{split_input, support::properties::assert_paths_agree};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    // The padding varies where a SIMD vector or the first structural index window ends in the page.
    let padding = choices.maybe(&[256, 3840]).map_or(0, |min| min + usize::from(choices.byte()));
    let page = [&vec![b' '; padding], page].concat();
    assert_paths_agree(
        &page,
        &choices.fragment_options().encoding("utf-8"),
        &choices.chunk_sizes().map(|size| size * size),
    );
});
