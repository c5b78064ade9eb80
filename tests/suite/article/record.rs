//! The article as a part of a page's record.

use tagsift::{
    Page, PageParts, PageReader, TextFilter,
    warc::{ArchiveOptions, Entry},
};

use super::{parts, story};
use crate::support::{
    archive::{self, http, response},
    properties::read_page,
    record::utf8,
};

fn page() -> String {
    story("<html lang=EN_us>", "<p class=byline>By Ann Example and Bo Sample, 5 March 2024")
}

fn record(parts: &PageParts) -> Page {
    read_page(page().as_bytes(), &utf8(), parts, &[7]).unwrap()
}

#[test]
fn the_article_is_one_more_key_and_no_filter_changes_it() {
    let (plain, mut with_article) =
        (record(&PageParts::new()), record(&PageParts::new().article(true)));
    let article = with_article.article.take().unwrap();
    assert_eq!(with_article, plain);
    assert!(!serde_json::to_string(&plain).unwrap().contains("\"article\""));
    assert_eq!(
        (plain.language.as_deref(), article.language.as_deref()),
        (Some("EN_us"), Some("en-US"))
    );
    let filter = TextFilter::new().main(true).skip("h1, .byline".parse().unwrap());
    assert_eq!(record(&parts().text(true).filter(filter)).article, Some(article));
}

#[test]
fn a_page_with_an_article_is_stored_whole_or_not_at_all() {
    let (page, mut json) = (record(&parts()), String::new());
    page.write_json(&mut json);
    assert_eq!(json, serde_json::to_string(&page).unwrap());
    assert_eq!(serde_json::from_str::<Page>(&json).unwrap(), page);
    assert_eq!(rmp_serde::from_slice::<Page>(&rmp_serde::to_vec(&page).unwrap()).unwrap(), page);
    assert!(postcard::to_stdvec(&page).is_err());
}

#[test]
fn a_page_beyond_the_size_limit_keeps_what_its_start_states() {
    let page = page() + &format!("<p>{}", "Some words. ".repeat(30)).repeat(1000);
    let reader = PageReader::with_parts(utf8().size_limit(10_000), None, &parts());
    let record = reader.read(page.as_bytes()).unwrap();
    assert!(record.truncated);
    assert_eq!(record.article.unwrap().published, Some("2024-03-05".into()));
}

#[test]
fn a_page_without_text_reaches_the_size_limit_too() {
    for unit in ["<meta name=a content=b>", "<time datetime=2024-03-05></time>"] {
        let reader = PageReader::with_parts(utf8().size_limit(10_000), None, &parts());
        assert!(reader.read(unit.repeat(1000).as_bytes()).unwrap().truncated, "{unit}");
    }
}

#[test]
fn in_an_archive_the_content_language_header_is_the_last_resort() {
    let languages = ["<html lang=fr>", "<p>"].map(|page| {
        let bytes = response("a", &http("Content-Language: de_at, en\r\n", page.as_bytes()));
        let (entries, _) = archive::read(&bytes, &ArchiveOptions::new().parts(parts()), &[4096]);
        let [Entry::Page(archived)] = &entries[..] else { panic!("{entries:?}") };
        archived.page.article.clone().unwrap().language.unwrap()
    });
    assert_eq!(languages, ["fr", "de-AT"]);
}
