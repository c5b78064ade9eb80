//! Named fields and items in the page record, and their serialized forms.

use serde_json::{Value, json};
use tagsift::{
    Field::{self, All, First},
    Fields, Items, Options, Page, PageParts,
    warc::{ArchiveOptions, ArchiveReader, ArchivedPage, Entry},
};

use crate::support::{
    archive::{http, response},
    properties::read_page,
};

const MENU: &str =
    "<html lang=en><h1>Menu</h1><ul><li><a href=/t><b>Tea</b></a><li><b>Cake</b></ul><h1>No</h1>";

fn with_fields(fields: &[(&str, Field<'_>)]) -> PageParts {
    PageParts::new().fields(Fields::new(fields.iter().copied()).unwrap())
}

fn with_both() -> PageParts {
    let fields = [("z", First("b")), ("none", First("i")), ("a", All("a::attr(href)"))];
    with_fields(&fields).items(Items::named("li", fields).unwrap())
}

/// Returns the record of `page`. Asserts that feeding it in small chunks has the same result.
fn read(page: &str, limit: usize, parts: &PageParts) -> Page {
    let options = Options::new().size_limit(limit);
    let [whole, chunked] =
        [usize::MAX, 7].map(|size| read_page(page.as_bytes(), &options, parts, &[size]));
    assert_eq!(whole, chunked);
    whole.unwrap()
}

#[test]
fn fields_are_matched_against_the_whole_page() {
    for (field, expected) in [
        (First("h1"), json!("Menu")),
        (First("html::attr(lang)"), json!("en")),
        (First("li:last-child::html"), json!("<li><b>Cake</b></li>")),
        (First("table"), Value::Null),
        (All("h1, a::attr(href)"), json!(["Menu", "/t", "No"])),
        (All("li:has(a) ::text"), json!(["Tea"])),
        (All("table"), json!([])),
    ] {
        let page = read(MENU, usize::MAX, &with_fields(&[("x", field)]));
        assert_eq!(json!(page.fields), json!({"x": expected}), "{field:?}");
        assert!(!page.truncated && page.items.is_none());
    }
}

#[test]
fn fields_obey_quirks_mode() {
    let parts = with_fields(&[("x", First(".price"))]);
    let found = |doctype| {
        let page = read(&format!("{doctype}<p class=PRICE>4"), usize::MAX, &parts);
        page.fields.unwrap().first("x").is_some()
    };
    assert_eq!([found(""), found("<!DOCTYPE html>")], [true, false]);
}

#[test]
fn unnamed_fields_of_items_are_numbered() {
    let parts = PageParts::new().items(Items::new("li", [First("b"), All("i")]).unwrap());
    let expected = json!([{"0": "Tea", "1": []}, {"0": "Cake", "1": []}]);
    assert_eq!(json!(read(MENU, usize::MAX, &parts).items), expected);
}

#[test]
fn an_error_names_the_field() {
    for (fields, expected) in [
        ([("a", First("p")), ("b", All("p:hover"))], "b: in the selector \"p:hover\""),
        ([("a", First("p")), ("a", All("b"))], "the name \"a\" is given twice"),
    ] {
        let errors = [Fields::new(fields).unwrap_err(), Items::named("li", fields).unwrap_err()];
        assert_eq!(errors.each_ref().map(|error| error.selector()), [1, 2]);
        assert!(errors.iter().all(|error| error.to_string().starts_with(expected)), "{errors:?}");
    }
}

#[test]
fn values_beyond_the_size_limit_are_left_out_and_the_record_is_marked() {
    const LIMIT: usize = 100_000;
    let items = PageParts::new().items(Items::named("p", [("x", All("b"))]).unwrap());
    let fields = with_fields(&[("x", All("b, div")), ("name", First("h1"))]);
    let many = "<p><b>some words</b>".repeat(20_000);
    for (content, parts) in [
        (many.clone(), &items),
        (many, &fields),
        (format!("<p><b>{}", "long ".repeat(LIMIT)), &items),
        (format!("<p><b>{}", "long ".repeat(LIMIT)), &fields),
        ("<div>nested ".repeat(400), &fields),
    ] {
        let page = read(
            &format!("<title>T</title><h1>Menu</h1><a href=/>Home</a>{content}"),
            LIMIT,
            parts,
        );
        let printed = json!(page).to_string();
        assert!(
            page.truncated && printed.len() < LIMIT * 11 / 10,
            "{content:.20}: {}",
            printed.len()
        );
        assert!(page.title.is_some() && page.links.len() == 1 && page.text.starts_with("Menu"));
        assert!(page.fields.is_none_or(|fields| fields.first("name") == Some("Menu")));
    }
}

#[test]
fn a_field_that_exceeds_the_size_limit_leaves_the_complete_values_of_the_others() {
    let page = format!("<div><h1>Menu</h1><i>1</i><i>2{}", "<p>word word word".repeat(20_000));
    for large in ["body", "div::html", "div:has(b)", "p:last-child"] {
        let fields = [("large", First(large)), ("name", First("h1")), ("list", All("i, p"))];
        let page = read(&page, 100_000, &with_fields(&fields).text(false));
        // The second `i` is still open at the limit, so the list ends before it.
        let expected = json!({"large": null, "name": "Menu", "list": ["1"]});
        assert_eq!((json!(page.fields), page.truncated), (expected, true), "{large}");
    }
}

#[test]
fn a_long_list_does_not_displace_a_later_single_value() {
    let page = format!("{}<h1>Menu</h1>", "<p>word".repeat(1000));
    let page = read(&page, 1000, &with_fields(&[("list", All("p")), ("name", First("h1"))]));
    assert!(page.truncated);
    assert_eq!(page.fields.unwrap().first("name"), Some("Menu"));
}

#[test]
fn matches_after_a_first_value_do_not_count_against_the_size_limit() {
    let fields = [("element", First("p")), ("own", First("p::text")), ("later", First("h2"))];
    let page = format!("<p>Tea<p>{}<h2>End", "long ".repeat(50_000));
    let page = read(&page, 1000, &with_fields(&fields).text(false));
    assert_eq!(json!(page.fields), json!({"element": "Tea", "own": "Tea", "later": "End"}));
    assert!(!page.truncated);
}

#[test]
fn an_archive_goes_on_after_a_page_whose_fields_exceed_the_size_limit() {
    let bodies = ["<p>Tea".into(), format!("<p>{}", "long ".repeat(50_000)), "<p>Cake".into()];
    let archive = bodies.map(|body: String| response("a", &http("", body.as_bytes()))).concat();
    for threads in [1, 2] {
        let options = ArchiveOptions::new()
            .options(Options::new().size_limit(1000))
            .parts(with_fields(&[("x", First("p"))]).text(false))
            .threads(threads);
        let job = |found: &ArchivedPage| json!([found.page.fields, found.page.truncated]);
        let entries =
            ArchiveReader::with_borrowing_job(&*archive, options, job).map(Result::unwrap);
        let expected = [
            json!([{"x": "Tea"}, false]),
            json!([{"x": null}, true]),
            json!([{"x": "Cake"}, false]),
        ];
        assert_eq!(entries.collect::<Vec<_>>(), expected.map(Entry::Page));
    }
}

#[test]
fn json_has_fields_and_items_only_if_they_were_requested() {
    let both = r#","fields":{"z":"Tea","none":null,"a":["/t"]},"items":[{"z":"Tea","none":null,"a":["/t"]},{"z":"Cake","none":null,"a":[]}]"#;
    for (parts, keys) in
        [(PageParts::new(), ""), (with_fields(&[]), r#","fields":{}"#), (with_both(), both)]
    {
        let mut found = ArchivedPage::default();
        found.page = read(MENU, usize::MAX, &parts);
        let mut written = String::new();
        found.page.write_json(&mut written);
        assert!(written.ends_with(&format!(r#""notices":[]{keys}}}"#)), "{written}");
        assert_eq!(written, serde_json::to_string(&found.page).unwrap());
        assert_eq!(serde_json::from_str::<Page>(&written).unwrap(), found.page);
        // A `Value` sorts the keys.
        assert_eq!(serde_json::from_value::<ArchivedPage>(json!(found)).unwrap(), found);
    }
}

#[test]
fn a_page_in_a_positional_format_keeps_the_layout_of_earlier_releases() {
    let page = read(MENU, usize::MAX, &PageParts::new());
    let Page { url, encoding, title, language, canonical, robots, metadata, json_ld, .. } = &page;
    let Page { text, links, truncated, notices, .. } = &page;
    let old = (
        url, encoding, title, language, canonical, robots, metadata, json_ld, text, links,
        truncated, notices,
    );
    let (stored, pages) = (postcard::to_stdvec(&[old, old]).unwrap(), [page.clone(), page.clone()]);
    assert_eq!(postcard::from_bytes::<[Page; 2]>(&stored).unwrap(), pages);
    assert_eq!(postcard::to_stdvec(&pages).unwrap(), stored);
}

#[test]
fn fields_and_items_need_a_binary_format_with_keys() {
    let mut page = read(MENU, usize::MAX, &with_both());
    for fields in [page.fields.clone(), None] {
        page.fields = fields;
        assert!(postcard::to_stdvec(&page).is_err());
        assert_eq!(
            rmp_serde::from_slice::<Page>(&rmp_serde::to_vec(&page).unwrap()).unwrap(),
            page
        );
    }
}
