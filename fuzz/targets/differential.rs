//! Tokens and their nesting are html5ever's, apart from the differences in docs/conformance.md.

#![no_main]

use tagsift_fuzz::{
    split,
    support::{
        html5ever::{difference, may_differ},
        tree::{Verdict, compare},
    },
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split(input);
    let (page, scripting) = (String::from_utf8_lossy(page), choices.pick(&[true, false]));
    if !may_differ(&page, scripting) {
        assert_eq!(difference(&page, scripting), None, "{page:?}");
        let verdict = compare(&page, scripting);
        assert!(!matches!(verdict, Verdict::Different(_)), "{page:?}: {verdict:?}");
    }
});
