//! Checks that tokens and their nesting match html5ever's, apart from the differences listed in
//! docs/conformance.md.

#![no_main]

use tagsift_fuzz::{
    split_input,
    support::{
        html5ever::{first_difference, may_differ},
        tree::{Comparison, compare},
    },
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split_input(input);
    let (page, scripting) = (String::from_utf8_lossy(page), choices.pick(&[true, false]));
    if !may_differ(&page, scripting) {
        assert_eq!(first_difference(&page, scripting), None, "{page:?}");
        let comparison = compare(&page, scripting);
        assert!(!matches!(comparison, Comparison::Different(_)), "{page:?}: {comparison:?}");
    }
});
