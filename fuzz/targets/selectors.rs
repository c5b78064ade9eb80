//! Selectors match what they do in `scraper`, and any text is compiled or refused.

#![no_main]

use tagsift::Selectors;
use tagsift_fuzz::{
    split,
    support::{
        record::utf8,
        scraper::{assert_agrees, select, selector},
    },
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split(input);
    let sizes = choices.sizes();
    let (page, spelling) = page.split_at(page.len().saturating_sub(48));
    let page = String::from_utf8_lossy(page);
    if choices.byte() % 8 == 0 {
        let source = String::from_utf8_lossy(spelling);
        match Selectors::new([&source]) {
            Ok(compiled) => {
                let run = |sizes| select(page.as_bytes(), &compiled, &utf8(), sizes);
                assert_eq!(run(&sizes), run(&[usize::MAX]));
            }
            Err(error) => assert!(source.is_char_boundary(error.offset())),
        }
    } else {
        let mut spelling = spelling.iter().copied();
        assert_agrees(&page, &[(); 3].map(|()| selector(&mut spelling, 0)), &sizes);
    }
});
