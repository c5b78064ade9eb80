//! Pages that are written with any codings and cut into any members read back, and damage to one member
//! loses no other. Any bytes give one answer, however they are cut and on any number of threads.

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
