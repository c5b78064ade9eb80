//! Checks that the encoding state machine agrees with a naive model. The hold window is small, so
//! that short inputs reach every state.

#![no_main]

use std::num::NonZeroUsize;

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, GB18030, ISO_2022_JP, KOI8_R, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1252,
};
use tagsift_fuzz::{
    split_input,
    support::model::{Config, assert_agrees},
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let encodings = [
        BIG5,
        EUC_JP,
        EUC_KR,
        GB18030,
        ISO_2022_JP,
        KOI8_R,
        SHIFT_JIS,
        UTF_8,
        UTF_16BE,
        UTF_16LE,
        WINDOWS_1252,
    ];
    let config = Config {
        http: choices.maybe(&encodings),
        hint: choices.maybe(&encodings),
        fallback: choices.maybe(&encodings),
        detect: choices.pick(&[true, false]),
        repair: choices.pick(&[true, false]),
        // UTF-16 is detected from the first 16 bytes, so the window is at least that long.
        window: NonZeroUsize::MIN.saturating_add(15 + usize::from(choices.byte() % 64)),
    };
    assert_agrees(page, &config, &choices.chunk_sizes());
});
