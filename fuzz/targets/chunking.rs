//! Checks that chunking does not change the events for any bytes and options, and that spans are in
//! order and in range.

#![no_main]

use std::num::NonZeroUsize;

use tagsift::{Options, internals};
use tagsift_fuzz::{split_input, support::properties::assert_chunking_invariant};

const LABELS: [&str; 8] =
    ["utf-8", "utf-16", "utf-16be", "sjis", "iso-2022-jp", "gb18030", "big5", "none"];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let window = NonZeroUsize::MIN.saturating_add(choices.byte().into());
    let mut options = internals::with_window(choices.fragment_options(), window);
    options = choices.maybe(&LABELS).into_iter().fold(options, Options::encoding);
    options = choices.maybe(&LABELS).into_iter().fold(options, Options::hint);
    if let Some(label) = choices.maybe(&LABELS) {
        options = options.content_type(format!("text/html;charset={label}"));
    }
    assert_chunking_invariant(page, &options, &choices.chunk_sizes());
});
