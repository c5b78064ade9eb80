//! Items and their fields.

use std::ops::ControlFlow;

use tagsift::{
    ErrorKind,
    Field::{self, All, First},
    ItemReader, Items,
};

use crate::support::{record::utf8, selecting::extract_items};

/// Returns the values of one field, separated by commas within an item and by `|` between items.
/// Asserts that feeding one byte at a time has the same result.
fn values(item_selector: &str, field: Field<'_>, page: &str) -> String {
    let compiled = Items::new(item_selector, [field]).unwrap();
    let [whole, bytewise] =
        [usize::MAX, 1].map(|chunk_size| extract_items(page, &compiled, &[chunk_size]));
    assert_eq!(whole, bytewise);
    whole.iter().map(|item| item.all(0).collect::<Vec<_>>().join(",")).collect::<Vec<_>>().join("|")
}

fn check(item_selector: &str, page: &str, cases: &[(Field<'_>, &str)]) {
    for &(field, expected) in cases {
        assert_eq!(values(item_selector, field, page), expected, "{field:?}");
    }
}

#[test]
fn a_missing_field_does_not_shift_other_values() {
    let compiled = Items::new("li", [First("b"), First("i::text"), All("a::attr(href)")]).unwrap();
    let page = b"<li><b>Tea</b><li><b></b><i>4</i><a>x</a><a href=/c></a><a href=/d></a>";
    let found = compiled.extract(page, utf8()).unwrap();
    assert_eq!(format!("{found:?}"), r#"[Item(["Tea"], [], []), Item([""], ["4"], ["/c", "/d"])]"#);
    assert_eq!([1, 3, usize::MAX].map(|field| found[0].first(field)), [None; 3]);
    assert_eq!(Items::new("li", []).unwrap().extract(page, utf8()).unwrap().len(), 2);
}

#[test]
fn a_field_is_relative_to_its_item() {
    check(
        "p",
        "<div><p id=1><b id=2>a<i>b</i></b>c<i>d</i><p class=x>e</div>",
        &[
            (All("i"), "b,d|"),
            (All("div i, p i, p"), "|"),
            (All("i:is(div b *)"), "b|"),
            (All("> i, >b"), "ab,d|"),
            (All(":scope > :last-child"), "d|"),
            (All(":scope"), "abcd|e"),
            (All(":scope.x::html"), "|<p class=\"x\">e</p>"),
            (All(":scope:has(b)::text"), "c|"),
            (All("::text"), "a,b,c,d|e"),
            (All("::attr(id)"), "1,2|"),
            (All("i, b i, i:only-child"), "b,d|"),
            (First("::text"), "a|e"),
            (First("> i, b i::html, :scope::text"), "<i>b</i>|e"),
        ],
    );
}

#[test]
fn a_field_can_be_a_sibling() {
    check(
        "dt",
        "<dl><dt>a<dd>1<dd>2<dt>b<dt>c<dd><b>3</b></dl><dd>4",
        &[
            (First("+ dd"), "1||3"),
            (First("~ dd b"), "3|3|3"),
            (All(":scope ~ dd"), "1,2,3|3|3"),
            (All(":scope:last-of-type"), "||c"),
        ],
    );
}

#[test]
fn items_nest_and_look_ahead() {
    let page = "<ul><li><b>1</b><ul><li><b>2</b><li><i><b>3</b></i></ul><b>4</b><li>5</ul>";
    check(
        "li",
        page,
        &[(All("b"), "1,2,3,4|2|3|"), (All("> b"), "1,4|2||"), (First("* b"), "2||3|")],
    );
    check("li:has(> b), li:contains('5')", page, &[(First("::text"), "1|2|5")]);
    check("ul *", page, &[(First(":scope::text"), "|1|||2|||3|4|5")]);
}

#[test]
fn an_item_is_emitted_when_it_closes_and_the_callback_can_break() {
    let is_emitted_early = |item_selector, field| {
        let mut reader =
            ItemReader::new(&Items::new(item_selector, [First(field)]).unwrap(), utf8());
        let flow = reader.feed(b"<ul><li><b>a</b><li><b>b</b><li>", |item| {
            assert_eq!(item.first(0), Some("a"));
            ControlFlow::Break(())
        });
        flow.unwrap().is_break()
    };
    assert!(is_emitted_early("li", "b") && is_emitted_early("li:has(b)", "> :last-child"));
    assert!(!is_emitted_early("li", "+ li") && !is_emitted_early("li:not(:last-child)", "b"));
}

#[test]
fn many_sibling_or_nested_items_share_the_matching_work() {
    let (siblings, deep) = ("<li></li>".repeat(100_000), "<div>".repeat(500));
    for (item_selector, field, page, count) in [
        ("li", All("~ li + * ~ b"), siblings + "<i></i><i></i><b>x", 99_999),
        ("div", First("div b"), deep + &"<b>x</b>".repeat(100_000), 499),
    ] {
        let found =
            Items::new(item_selector, [field]).unwrap().extract(page.as_bytes(), utf8()).unwrap();
        assert_eq!(found.iter().filter(|item| item.all(0).eq(["x"])).count(), count);
    }
}

#[test]
fn an_items_values_count_against_the_size_limit() {
    let run = |item_selector, field, page: &str| {
        let found = Items::new(item_selector, [field])
            .unwrap()
            .extract(page.as_bytes(), utf8().size_limit(100_000));
        found.map(|found| found.len()).map_err(|error| error.kind())
    };
    let (list, deep) = ("<li>text".repeat(500), "<div>".repeat(500) + &"text".repeat(100));
    assert_eq!(run("li", First(":scope"), &list.repeat(100)), Ok(50_000));
    assert_eq!(
        [run("li", First("~ li"), &list), run("body", First("div"), &deep)],
        [Ok(500), Ok(1)]
    );
    assert_eq!(
        [run("li", All("~ li"), &list), run("body", All("div"), &deep)],
        [Err(ErrorKind::SizeLimit); 2]
    );
}

#[test]
fn an_error_reports_the_index_of_the_invalid_selector() {
    for (item_selector, field, index, cause) in [
        ("a, li::text", "b", 0, "column 4: an item is an element"),
        ("> li", "b", 0, "expected a selector"),
        ("li", "b, >", 1, "expected a selector"),
        ("li", "ul :scope b", 1, "`:scope` can only start"),
        ("li", "> :scope", 1, "`:scope` can only start"),
        ("li", "b:not(:scope > *)", 1, "`:scope` can only start"),
        ("li", &"b ".repeat(128), 1, "more than 128 parts"),
    ] {
        let error = Items::new(item_selector, [First(field)]).unwrap_err();
        assert!(error.selector() == index && error.to_string().contains(cause), "{error}");
    }
    let (longest, page) = ("> b ".repeat(127), format!("<li>{}x", "<b>".repeat(127)));
    assert_eq!(values("li", First(&longest), &page), "x");
}
