//! Checks that pages round-trip through an archive with any HTTP codings and member boundaries, and
//! that damage to one member does not affect the others. Also checks that chunk sizes and threads
//! do not change the output for arbitrary bytes.

#![no_main]

use tagsift_fuzz::support::crawl::{assert_reads_consistently, assert_round_trips};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((mode, input)) = input.split_last() else { return };
    if mode % 2 == 0 {
        let (text, choices) = input.split_at(input.len().saturating_sub(56));
        let bodies: Vec<&[u8]> = text.splitn(6, |&byte| byte == b'>').collect();
        assert_round_trips(&bodies, choices);
    } else {
        let (bytes, choices) = input.split_at(input.len().saturating_sub(9));
        assert_reads_consistently(bytes, choices);
    }
});
