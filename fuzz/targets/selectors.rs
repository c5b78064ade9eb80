//! Selectors and items match what they do in `scraper`, and the same whether they stream or wait.
//! Markup reads back, and any text is compiled or refused.

#![no_main]

use tagsift_fuzz::{
    split,
    support::{
        scraper::assert_agrees,
        selecting::{both_ways_agree, compiles_or_is_refused, markup_reads_back},
    },
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split(input);
    let sizes = choices.sizes();
    let (page, spelling) = page.split_at(page.len().saturating_sub(80));
    let page = String::from_utf8_lossy(page);
    match choices.byte() % 8 {
        0 => {
            let length = usize::from(choices.byte()) % (spelling.len() + 1);
            compiles_or_is_refused(&String::from_utf8_lossy(&spelling[..length]), &page, &sizes);
        }
        1 => markup_reads_back(&page, &sizes),
        2 | 3 => both_ways_agree(&page, spelling, &sizes),
        _ => _ = assert_agrees(&page, spelling, &sizes),
    }
});
