//! The page record: the `Page` that `PageReader` returns.

use serde_json::Value;
use tagsift::{Options, Page, PageParts, Selectors, TextFilter};

use crate::support::properties::read_page;

/// Returns the record of `page`. Asserts that feeding one byte at a time has the same result.
fn read_with(page: &str, options: &Options, parts: &PageParts) -> Page {
    let [whole, bytewise] =
        [usize::MAX, 1].map(|chunk_size| read_page(page.as_bytes(), options, parts, &[chunk_size]));
    assert_eq!(whole, bytewise);
    whole.unwrap()
}

fn read(page: &str) -> Page {
    read_with(page, &Options::new(), &PageParts::new())
}

fn links(page: &Page) -> String {
    let links = page
        .links
        .iter()
        .map(|link| format!("{} {}", link.url.replace("https://example.com", ""), link.text));
    links.collect::<Vec<_>>().join("|")
}

#[test]
fn meta_property_is_split_into_keys_but_meta_name_is_not() {
    let page = read("<meta name='a b' property=' og:title\ndc:title OG:title' content=Tea>");
    assert!(page.metadata.keys().eq(["a b", "dc:title", "og:title"]));
    assert!(page.metadata.values().all(|values| values == &["Tea"]));
}

#[test]
fn the_record_has_the_page_metadata() {
    let page = read(
        "<template><title>No</title><meta name=a content=no></template><title> Le\n café </title><title>No</title>\
         <link rel='alternate Canonical' href=c><link rel=canonical href=no><base href=/b/>\
         <meta name=ROBOTS content='NoIndex nofollow, max-snippet: 5,noindex'><meta name=empty>\
         <meta property=og:image content=a.png><meta name=OG:Image property=og:image content=b.png>\
         <script type='Application/LD+JSON; a=b'>{\"a\":\"&amp;\"}</script><script>no</script><p>Thé<html lang=fr>",
    );
    assert_eq!(
        (page.title.as_deref(), page.language.as_deref(), &*page.text),
        (Some("Le café"), Some("fr"), "Thé")
    );
    assert_eq!(page.canonical.as_deref(), Some("https://example.com/b/c"));
    assert_eq!(page.robots, ["noindex", "nofollow", "max-snippet: 5"]);
    assert!(
        page.metadata.keys().eq(["og:image", "robots"])
            && page.metadata["og:image"] == ["a.png", "b.png"]
    );
    assert_eq!(page.json_ld, ["{\"a\":\"&amp;\"}"]);
    assert_eq!(
        read("<meta http-equiv=Content-Language content=de>").language.as_deref(),
        Some("de")
    );
}

#[test]
fn a_robots_directive_is_not_absorbed_into_the_value_of_another() {
    let page = read(
        "<meta name=robots content='max-snippet: 20 noindex unavailable_after: 1 Nov 2030, 15:00 PST nofollow'>",
    );
    assert_eq!(
        page.robots,
        ["max-snippet: 20", "noindex", "unavailable_after: 1 nov 2030 15:00 pst", "nofollow"]
    );
    let page = read("<meta name=robots content='max-image-preview\t: none, noindex :x'>");
    assert_eq!(page.robots, ["max-image-preview: none", "noindex", ":x"]);
}

#[test]
fn any_white_space_separates_robots_directives() {
    for separator in ["\t", "\n", "&#12;", "&#13;&#10;"] {
        let page = read(&format!("<meta name=robots content='noindex{separator}nofollow'>"));
        assert_eq!(page.robots, ["noindex", "nofollow"], "{separator:?}");
    }
}

#[test]
fn link_text_comes_from_the_content_or_from_image_alt_text() {
    for (page, expected) in [
        (
            "<a href=/a> One <b>two</b><div>three</div><script>x</script></a>four",
            "/a One two three",
        ),
        (
            "<a href=/a><img alt=' Town  library'><img alt=no></a><a href=/b><img alt=no>Text",
            "/a Town library|/b Text",
        ),
        ("<img src=/a alt=Hall><area href=/b alt=Door>", "/a Hall|/b Door"),
        ("<a href=/a><template><img alt=no></template></a>", "/a "),
        ("<a href=/a ping=/p>One<a href=/b>Two", "/a One|/p |/b Two"),
        ("<a href=/a>One<table><td><a href=/b>Two</a></table></a>", "/a One Two|/b Two"),
        ("<a href=/a>One<div>Two</a>Three</div>", "/a One Two"),
        ("<p><a href=/a>One<p>Two", "/a One|/a Two"),
        ("<noscript><a href=/a>One</a><a href=/b><img alt=Two></noscript>x", "/a One|/b Two"),
        ("<iframe srcdoc='<noscript><a href=/a><pre>One</noscript>x'></iframe>", "/a One"),
        ("<noscript><a href=/a><template><img alt=no></template></a>", "/a "),
        ("<a href=/a>One<noscript>no<img alt=no></noscript></a>", "/a One"),
        (
            "<noscript><a href=/a><img alt=' '><img alt=One></a><a href=/b>Two<p>x</a>y",
            "/a One|/b Two x",
        ),
        (
            "<noscript><a href=/a>One <iframe srcdoc='<a href=/b>Two'></iframe> x</a>",
            "/a One x|/b Two",
        ),
        (
            "<iframe srcdoc='<base href=i/><a href=a>One'></iframe><a href=b>Two</a><base href=/late/>",
            "/late/i/a One|/late/b Two",
        ),
    ] {
        assert_eq!(links(&read(page)), expected, "{page}");
    }
    let long = "word ".repeat(2000);
    assert_eq!(read(&format!("<noscript><a href=/a>{long}")).links[0].text, long.trim_end());
    let link = &read("<noscript><a href=x rel=me hreflang=de type=text/html charset=l1>").links[0];
    assert_eq!(
        [&link.rel, &link.hreflang, &link.media_type, &link.charset]
            .map(|field| field.as_deref().unwrap()),
        ["me", "de", "text/html", "l1"]
    );
    assert!(link.noscript && link.resolved);
}

#[test]
fn labels_are_repaired_unless_the_caller_says_not_to() {
    let page = "<meta charset=latin1>é";
    assert_eq!((&*read(page).encoding, &*read(page).text), ("UTF-8", "é"));
    let obeyed = read_with(page, &Options::new().repair(false), &PageParts::new());
    assert!(obeyed.text == "Ã©" && obeyed.notices[0].contains("looks like UTF-8"));
}

#[test]
fn a_file_that_is_not_html_gets_a_notice() {
    assert_eq!(read("%PDF-1.4").notices, ["this is not HTML: it is a PDF document"]);
    assert!(read("<p>%PDF-1.4").notices.is_empty());
}

#[test]
fn each_part_can_be_turned_off_and_a_filter_affects_only_the_text() {
    let page =
        "<title>T</title><base href=/b/><link rel=canonical href=c><nav><a href=/a>A</a></nav>B";
    let with = |parts| {
        let page = read_with(page, &Options::new(), &parts);
        format!(
            "{:?}, {:?}, {}",
            page.title.zip(page.canonical.map(|url| url[19..].to_owned())),
            page.text,
            page.links.last().map_or("", |link| &link.text)
        )
    };
    assert_eq!(with(PageParts::new().text(false)), "Some((\"T\", \"/b/c\")), \"\", A");
    assert_eq!(with(PageParts::new().links(false)), "Some((\"T\", \"/b/c\")), \"A\\nB\", ");
    let filter = TextFilter::new().skip(Selectors::new(["nav"]).unwrap());
    assert_eq!(with(PageParts::new().metadata(false).filter(filter)), "None, \"B\", A");
}

#[test]
fn a_record_is_truncated_at_the_size_limit_and_flagged() {
    const LIMIT: usize = 20_000;
    for page in [
        "word ".repeat(LIMIT),
        format!("<a href=x>{}", "word ".repeat(LIMIT)),
        format!("<title>{}", "word ".repeat(LIMIT)),
        format!("<script type=application/ld+json>{}", "1".repeat(LIMIT)),
        format!("<base href=/{}/>{}", "b".repeat(5000), "<a href=x></a>".repeat(50)),
        format!("<link rel=canonical href=/{}>", "{".repeat(8000)),
        "<a href=x>y</a>".repeat(LIMIT),
        "<a href=x><object>some words".repeat(2000),
        (0..5000).map(|number| format!("<meta name=n{number} content=c>")).collect(),
    ] {
        let record = read_with(&page, &Options::new().size_limit(LIMIT), &PageParts::new());
        let printed = serde_json::to_string(&record).unwrap();
        assert!(record.truncated && printed.len() < LIMIT + 500, "{page:.40}: {}", printed.len());
        assert!(!read(&page[..40]).truncated);
    }
}

#[test]
fn a_record_round_trips_through_json_and_missing_fields_have_defaults() {
    let page = read("<title>T</title><a href=/a type=b>c");
    assert_eq!(serde_json::from_str::<Page>(&serde_json::to_string(&page).unwrap()).unwrap(), page);
    let stored = r#"{"file":"a.html","title":"T","links":[{"url":"/a","element":"a","type":"b"}]}"#;
    let stored: Page = serde_json::from_str(stored).unwrap();
    assert_eq!((stored.title, stored.links[0].media_type.as_deref()), (page.title, Some("b")));
}

#[test]
fn json_from_an_earlier_release_deserializes_without_loss() {
    let stored = include_str!("../stored/ad82713.json");
    let page: Page = serde_json::from_str(stored).unwrap();
    assert_eq!((page.title.as_deref(), page.links.len()), (Some("Le café"), 2));

    let mut direct_json = String::new();
    page.write_json(&mut direct_json);
    for written in [serde_json::to_string(&page).unwrap(), direct_json] {
        let [stored, written] = [stored, &written].map(|json| serde_json::from_str(json).unwrap());
        assert!(json_contains(&written, &stored), "{written}");
    }
}

/// Whether `new` equals `old`, ignoring object keys that only `new` has.
pub fn json_contains(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| json_contains(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| json_contains(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn write_json_matches_serde_but_escapes_more_control_characters() {
    let mut page = read(
        "<html lang=fr><title>T</title><meta name=robots content='none, noarchive'><meta name=a content=b>\
         <script type=application/ld+json>{}</script><link rel=canonical href=c><img src=d>\
         <noscript><a href=//[ hreflang=de type=a/b charset=gbk>é</a></noscript>",
    );
    // The last three have the same final bytes as U+2028 and U+2029.
    for character in
        ('\0'..='\u{100}').chain("\u{2028}\u{2029}’😀\u{3028}\u{4029}\u{10028}".chars())
    {
        for before in 0..40 {
            page.text = format!("{}{character}{}", "a".repeat(before), "é".repeat(before % 11));
            let mut expected = serde_json::to_string(&page).unwrap();
            if matches!(character, '\u{7F}'..='\u{9F}' | '\u{2028}' | '\u{2029}') {
                expected = expected.replace(character, &format!("\\u{:04x}", u32::from(character)));
            }
            let mut written = String::new();
            page.write_json(&mut written);
            assert_eq!(written, expected);
        }
    }
}
