//! Tests on a corpus of real pages.

use encoding_rs::Encoding;
use tagsift::{Options, tokenize};

use crate::{
    data,
    support::{html5ever, properties, record::utf8},
};

fn web_pages() -> Vec<(String, Vec<u8>)> {
    data::files("corpus/web", "")
}

#[test]
#[ignore = "needs corpus/web in TAGSIFT_DATA"]
fn tokens_of_real_pages_match_html5ever() {
    let pages = web_pages();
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
fn chunking_and_the_fast_path_do_not_change_the_events_of_real_pages() {
    for (_, page) in web_pages() {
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
    let pages = web_pages();
    for target in ["UTF-16", "US-ASCII", "Shift_JIS", "gb18030"] {
        let round_tripped = pages
            .iter()
            .filter(|(_, page)| {
                properties::assert_transcoding_round_trips(page, &Options::new(), target, &[1460])
            })
            .count();
        println!(
            "{target}: {round_tripped} of {} pages read back; the rest name a missing character",
            pages.len()
        );
        assert!(round_tripped > 0 && (round_tripped == pages.len() || target != "UTF-16"));
    }
}
