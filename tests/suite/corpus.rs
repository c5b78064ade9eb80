//! Real pages.

use encoding_rs::Encoding;
use tagsift::{Options, tokenize};

use crate::{
    data,
    support::{html5ever, properties, record::utf8},
};

fn web() -> Vec<(String, Vec<u8>)> {
    data::files("corpus/web", "")
}

#[test]
#[ignore = "needs corpus/web in TAGSIFT_DATA"]
fn every_page_gives_html5evers_tokens() {
    let pages = web();
    for (name, page) in &pages {
        let label = tokenize(page, Options::new(), |_| {}).unwrap().encoding().name();
        let (text, ..) = Encoding::for_label(label.as_bytes()).unwrap().decode(page);
        for scripting in [true, false] {
            assert_eq!(html5ever::first_difference(&text, scripting), None, "{name}");
        }
    }
    println!("{} pages agree, with scripting on and off", pages.len());
}

#[test]
#[ignore = "needs corpus/web in TAGSIFT_DATA"]
fn neither_chunks_nor_the_fast_path_show_in_any_page() {
    for (_, page) in web() {
        properties::assert_chunking_invariant(
            &page,
            &tagsift::internals::without_fast_path(Options::new()),
            &[1460, 7],
        );
        properties::assert_paths_agree(&page[..page.len().min(32 << 10)], &utf8(), &[16 << 10]);
    }
}

#[test]
#[ignore = "needs corpus/web in TAGSIFT_DATA"]
fn every_page_reads_back_after_transcoding() {
    let pages = web();
    for target in ["UTF-16", "US-ASCII", "Shift_JIS", "gb18030"] {
        let whole = pages
            .iter()
            .filter(|(_, page)| {
                properties::assert_transcoding_round_trips(page, &Options::new(), target, &[1460])
            })
            .count();
        println!(
            "{target}: {whole} of {} pages read back; the rest name a missing character",
            pages.len()
        );
        assert!(whole > 0 && (whole == pages.len() || target != "UTF-16"));
    }
}
