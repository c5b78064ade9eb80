//! Repair of encoding labels that the page's bytes contradict.

use encoding_rs::{Encoding, GBK, KOI8_R, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use tagsift::{Event, Options, tokenize};

use crate::{
    data,
    encodings::{decoding_trace, with_http_charset},
    support::record::record_events,
};

const RUSSIAN: &str = "Городская библиотека открыта до шести часов вечера.";
const CZECH: &str = "Městská knihovna je otevřená každý všední den, čtěte řádně.";

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into()
}

#[test]
fn a_label_is_overruled_only_if_it_is_clearly_wrong() {
    let with_meta = |label: &str, text: &str| format!("<meta charset={label}>{text}");
    for (label, text, encoding, expected) in [
        ("latin1", "été".into(), UTF_8, "repair UTF-8"),
        ("gbk", "©".into(), UTF_8, "repair UTF-8"),
        ("", with_meta("gb2312", "图书馆"), UTF_8, "repair UTF-8"),
        ("", format!("<title>é</title>{}", with_meta("koi8-r", "")), UTF_8, "repair UTF-8"),
        ("utf-8", "La bibliothèque est fermée".into(), WINDOWS_1252, "repair windows-1252"),
        ("utf-8", with_meta("koi8-r", "я."), KOI8_R, "repair KOI8-R"),
        ("utf-8", format!("я{}", with_meta("koi8-r", "")), KOI8_R, "repair KOI8-R"),
        ("utf-8", "<?xml encoding='koi8-r'?>я.".into(), KOI8_R, "repair KOI8-R"),
        ("utf-8", with_meta("latin1", RUSSIAN), WINDOWS_1251, "repair windows-1251"),
        ("latin1", with_meta("utf-8", "图书馆每天开放到下午六点，星期天休息。"), GBK, "repair GBK"),
        ("latin1", with_meta("cp1250", CZECH), WINDOWS_1250, "repair windows-1250"),
        (
            "latin1",
            with_meta("koi8-r", "La bibliothèque est fermée"),
            WINDOWS_1252,
            "http windows-1252",
        ),
        ("latin1", "«»§ ··················".into(), WINDOWS_1252, "http windows-1252"),
        ("gbk", "目录小说".into(), GBK, "http GBK"),
        ("cp1251", "Лё".into(), WINDOWS_1251, "http windows-1251"),
        ("koi8-r", RUSSIAN.into(), WINDOWS_1251, "http KOI8-R"),
        ("", with_meta("utf-8", RUSSIAN), UTF_8, "meta UTF-8"),
        ("gbk", "plain".into(), UTF_8, "http GBK"),
    ] {
        let trace =
            decoding_trace(&encode(&text, encoding), &with_http_charset(label).repair(true));
        assert!(trace.contains(&format!("[{expected}]")), "{label}, {text}: {trace}");
    }
}

#[test]
fn one_stray_byte_does_not_decide_a_long_page() {
    let page = [&b"<!--\xA9 -->"[..], &b"<br>".repeat(300), "я".as_bytes()].concat();
    assert_eq!(
        decoding_trace(&page, &with_http_charset("utf-8").repair(true).hold_window(1024)),
        "[http UTF-8]я"
    );
}

#[test]
fn an_override_or_a_bom_is_never_overruled() {
    let options = Options::new().repair(true);
    assert_eq!(
        decoding_trace("é".as_bytes(), &options.clone().encoding("latin1")),
        "[override windows-1252]Ã©"
    );
    assert_eq!(decoding_trace(b"\xEF\xBB\xBF\xE9.", &options), "[bom UTF-8]\u{FFFD}.");
}

#[test]
fn a_stale_meta_after_the_window_changes_nothing() {
    let page = format!("é{}<meta charset=gbk>é", "<br>".repeat(300));
    let options = Options::new().hold_window(1024).repair(true);
    assert_eq!(decoding_trace(page.as_bytes(), &options), "[guess UTF-8?]é[repair UTF-8]é");
}

#[test]
fn without_repair_a_wrong_label_is_obeyed_with_a_notice() {
    assert_eq!(
        decoding_trace("é".as_bytes(), &with_http_charset("latin1")),
        "[http windows-1252]Ã©[not windows-1252]"
    );
    assert_eq!(decoding_trace(b"\xE9.", &with_http_charset("latin1")), "[http windows-1252]é.");
    let recording = record_events("<meta charset=gbk>图书馆", &Options::new());
    let Some(Event::Notice(notice)) = recording.events().last() else { panic!() };
    assert!(
        notice.to_string().contains("looks like UTF-8, but was read as GBK, as a META tag says")
    );
}

/// Whether `page`, served as `label` with repair on, decodes to the same text as it does in
/// `true_encoding`.
fn decodes_correctly(page: &[u8], label: &str, true_encoding: &'static Encoding) -> bool {
    let read_as =
        tokenize(page, with_http_charset(label).repair(true), |_| {}).unwrap().encoding().name();
    let read_as = Encoding::for_label(read_as.as_bytes()).unwrap();
    read_as == true_encoding || read_as.decode(page).0 == true_encoding.decode(page).0
}

/// docs/encodings.md quotes these counts.
#[test]
#[ignore = "needs corpus/web, sites, stale and legacy in TAGSIFT_DATA"]
fn real_pages_are_repaired_and_not_harmed() {
    let folders = ["corpus/web", "corpus/sites", "corpus/stale"];
    let texts = folders.iter().flat_map(|folder| data::files(folder, ""));
    let texts: Vec<_> = texts
        .filter_map(|file| String::from_utf8(file.1).ok())
        .filter(|text| !text.is_ascii())
        .collect();
    let mut legacy = Vec::new();
    for folder in data::folders("corpus/legacy") {
        let encoding = Encoding::for_label(folder.as_bytes()).unwrap();
        let pages = data::files(&format!("corpus/legacy/{folder}"), "")
            .into_iter()
            .map(|file| (file.1, encoding));
        legacy.extend(
            pages.filter(|(page, _)| !encoding.name().starts_with("UTF") && !page.is_ascii()),
        );
    }
    let utf8: Vec<_> = texts.iter().map(|text| (text.clone().into_bytes(), UTF_8)).collect();
    // The same pages in windows-1252, with references for the characters that it cannot encode.
    let western: Vec<_> = texts
        .iter()
        .map(|text| (encode(text.trim_start_matches('\u{FEFF}'), WINDOWS_1252), WINDOWS_1252))
        .collect();

    let rows = [
        ("true labels, UTF-8", &utf8, &[""][..], 1.0),
        ("true labels, legacy", &legacy, &[""], 1.0),
        ("true labels, windows-1252", &western, &[""], 1.0),
        (
            "UTF-8 served as legacy",
            &utf8,
            &["iso-8859-1", "windows-1251", "gbk", "shift_jis"],
            0.998,
        ),
        ("legacy served as UTF-8", &legacy, &["utf-8"], 0.98),
        ("legacy served as ISO-8859-1", &legacy, &["iso-8859-1"], 0.95),
    ];
    for (name, pages, labels, min_accuracy) in rows {
        let trials = pages.iter().flat_map(|page| labels.iter().map(move |label| (page, label)));
        let correct = trials.filter(|&(&(ref page, encoding), label)| {
            decodes_correctly(
                page,
                if label.is_empty() { encoding.name() } else { label },
                encoding,
            )
        });
        let (correct, total) = (correct.count(), pages.len() * labels.len());
        println!("{name}: {correct} of {total}");
        assert!(correct as f64 >= min_accuracy * total as f64, "{name}");
    }
}
