//! Checks the code that consumes events, and the Content-Type parser.
//!
//! Escaping and transcoding must round-trip. Chunking must not change the text, the links, the page
//! record or the main content. The main content must be a subsequence of the lines of the readable
//! text. The Content-Type parser must accept any bytes.

#![no_main]

use tagsift::{Dialect, EncodingSource, Options};
use tagsift_fuzz::{
    split_input,
    support::{
        properties::{
            assert_escaped_output_invariants, assert_escaping_round_trips,
            assert_extraction_invariants, assert_main_content_invariants,
            assert_page_record_invariants, assert_transcoding_round_trips,
        },
        record::record_events,
    },
};

const TARGETS: [&str; 10] = [
    "utf-8",
    "utf-16",
    "ascii",
    "latin1",
    "koi8-r",
    "sjis",
    "euc-jp",
    "iso-2022-jp",
    "gb18030",
    "big5",
];

/// Asserts that a header sets the encoding only if it contains `charset=`, and that a later media
/// type in the header overrides an earlier one.
fn assert_content_type_invariants(header: &[u8]) {
    let source = |header: &[u8]| {
        record_events("", &Options::new().content_type(header))
            .result
            .map(|summary| summary.encoding().source())
    };
    let has_charset = header.to_ascii_lowercase().windows(8).any(|word| word == b"charset=");
    assert!(has_charset || source(header) == Ok(EncodingSource::Fallback));
    if !header.contains(&b'"') {
        assert_eq!(source(&[header, b", a/b; charset=big5"].concat()), Ok(EncodingSource::Http));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let chunk_sizes = choices.chunk_sizes();
    match choices.byte() % 7 {
        0 => {
            assert_content_type_invariants(page);
            assert_escaping_round_trips(
                &String::from_utf8_lossy(page),
                choices.pick(&[Dialect::Whatwg, Dialect::Html4]),
            );
        }
        1 => assert_extraction_invariants(page, &choices.fragment_options(), &chunk_sizes),
        2 => assert_page_record_invariants(
            page,
            &choices.options(),
            choices.pick(&[99, 400, 1001, 1 << 20]),
            &chunk_sizes,
        ),
        3 => assert_escaped_output_invariants(page, &choices.options(), &chunk_sizes),
        4 => assert_main_content_invariants(
            page,
            &choices.options(),
            choices.pick(&[99, 700, 2001, 1 << 20, 999_999, 1_000_001]),
            &chunk_sizes,
        ),
        _ => {
            _ = assert_transcoding_round_trips(
                page,
                &Options::new(),
                choices.pick(&TARGETS),
                &chunk_sizes,
            )
        }
    }
});
