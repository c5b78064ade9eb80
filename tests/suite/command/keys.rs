//! The flags that choose the keys of a record: `--keys`, `--headers` and `--html`.

use serde_json::{Map, Value, json};
use tagsift::{
    Field, Fields, PageParts, TextFilter,
    warc::{ArchiveOptions, ArchiveReader, Entry},
};

use super::{output, run};
use crate::support::archive::{http, response};

const PAGE: &str = include_str!("../../../examples/pages/article.html");

fn archive() -> Vec<u8> {
    response("a", &http("X-Robots-Tag: noindex\r\nContent-Language: de\r\n", PAGE.as_bytes()))
}

fn record(arguments: &str, input: &[u8]) -> Map<String, Value> {
    let (status, line, stderr) = run(arguments, input);
    assert_eq!(status, 0, "{arguments}: {stderr}");
    serde_json::from_str(&line).unwrap()
}

#[test]
fn each_key_alone_has_the_same_value_as_in_the_whole_record() {
    for (command, input) in [
        ("page --main --markdown --article --each p --field a=a", PAGE.into()),
        ("warc --main --markdown --article --field a=h1 --headers --html", archive()),
    ] {
        for (key, value) in record(command, &input) {
            let alone = record(&format!("{command} --keys {key}"), &input);
            assert_eq!(alone, Map::from_iter([(key, value)]));
        }
    }
}

#[test]
fn warc_can_print_every_key_that_the_library_writes() {
    let parts = PageParts::new()
        .filter(TextFilter::new().main(true))
        .main_score(true)
        .article(true)
        .fields(Fields::new([("a", Field::First("h1"))]).unwrap());
    let (archive, options) =
        (archive(), ArchiveOptions::new().parts(parts).headers(true).html(true));
    let Some(Ok(Entry::Page(page))) = ArchiveReader::new(&archive[..], options).next() else {
        panic!("the archive has a page");
    };
    let mut printed = record("warc --main --article --field a=h1 --headers --html", &archive);
    assert_eq!(printed.remove("file"), Some(json!("-")));
    assert_eq!(Value::Object(printed), serde_json::to_value(page).unwrap());
}

#[test]
fn keys_are_printed_once_and_in_their_usual_order() {
    assert_eq!(
        output("page --keys text,title --keys text,file", "<title>a</title>b"),
        "{\"file\":\"-\",\"title\":\"a\",\"text\":\"b\"}\n"
    );
}

#[test]
fn naming_an_optional_key_requests_it() {
    let printed = record("warc --keys article,headers,html", &archive());
    assert_eq!(
        printed["article"]["headline"],
        record("page --article", PAGE.as_bytes())["article"]["headline"]
    );
    assert_eq!(printed["headers"][1], json!(["x-robots-tag", "noindex"]));
    assert_eq!(printed["html"], PAGE);
    let plain = record("warc", &archive());
    assert!(printed.keys().all(|key| !plain.contains_key(key)));
}

#[test]
fn the_parts_for_other_keys_are_not_built() {
    // Each of these parts exceeds the size limit if it is built.
    let page = "<meta name=a content=b><a href=c>words</a>".repeat(1000);
    let is_truncated = |keys| {
        let arguments = format!("page --size-limit 1000 --list a=a --keys truncated{keys}");
        record(&arguments, page.as_bytes())["truncated"] == true
    };
    assert!(!is_truncated(",url"));
    assert_eq!([",text", ",links", ",metadata", ",fields"].map(is_truncated), [true; 4]);
}

#[test]
fn a_key_that_records_cannot_have_is_a_usage_error() {
    for (arguments, message) in [
        ("warc --keys url,txt", "no such key; use file, url,"),
        ("warc --keys url,", "no such key"),
        ("page --keys record", "use `tagsift warc`"),
        ("page --keys html", "use `tagsift warc`"),
        ("warc --keys fields", "needs --field"),
        ("page --keys fields --each li --field a=b", "without --each"),
        ("page --keys items --field a=b", "needs --each"),
        ("warc --keys main_score", "needs --main"),
        ("warc --keys url --field a=b:hover", "in the selector"),
    ] {
        let (status, _, stderr) = run(arguments, "");
        assert!(status == 2 && stderr.contains(message), "{arguments}: {stderr}");
    }
}
