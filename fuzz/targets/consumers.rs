//! Escaping and transcoding read back. Text, links and the record are the same for any split, and
//! so is the main text, which is some of the readable lines. The Content-Type parser takes anything.

#![no_main]

use tagsift::{Dialect, EncodingSource, Options};
use tagsift_fuzz::{
    split,
    support::{
        properties::{
            escaped_output_is_the_same_for_any_split, escaping_reads_back, extraction_is_sound,
            the_main_text_is_sound, the_record_is_sound, transcoding_reads_back,
        },
        record::record,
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

/// An encoding comes from a header only if it says `charset=`, and a later type overrules it.
fn content_type_is_sound(header: &[u8]) {
    let source = |header: &[u8]| {
        record("", &Options::new().content_type(header))
            .outcome
            .map(|summary| summary.encoding().source())
    };
    let says_charset = header.to_ascii_lowercase().windows(8).any(|word| word == b"charset=");
    assert!(says_charset || source(header) == Ok(EncodingSource::Fallback));
    if !header.contains(&b'"') {
        assert_eq!(source(&[header, b", a/b; charset=big5"].concat()), Ok(EncodingSource::Http));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split(input);
    let sizes = choices.sizes();
    match choices.byte() % 7 {
        0 => {
            content_type_is_sound(page);
            escaping_reads_back(
                &String::from_utf8_lossy(page),
                choices.pick(&[Dialect::Whatwg, Dialect::Html4]),
            );
        }
        1 => extraction_is_sound(page, &choices.fragment_options(), &sizes),
        2 => the_record_is_sound(
            page,
            &choices.options(),
            choices.pick(&[99, 400, 1001, 1 << 20]),
            &sizes,
        ),
        3 => escaped_output_is_the_same_for_any_split(page, &choices.options(), &sizes),
        4 => the_main_text_is_sound(
            page,
            &choices.options(),
            choices.pick(&[99, 700, 2001, 1 << 20, 999_999, 1_000_001]),
            &sizes,
        ),
        _ => _ = transcoding_reads_back(page, &Options::new(), choices.pick(&TARGETS), &sizes),
    }
});
