//! CSS selectors.

mod ahead;
mod items;
mod markup;

use tagsift::{ErrorKind, Options, SelectorReader, Selectors};

use crate::support::{record::utf8, selecting::select};

/// Returns the text of each match, separated by `|`. Asserts that feeding one byte at a time has
/// the same result.
fn texts(selector: &str, page: &str, options: &Options) -> String {
    let selectors = Selectors::new([selector]).unwrap();
    let [whole, bytewise] = [usize::MAX, 1]
        .map(|chunk_size| select(page.as_bytes(), &selectors, options, &[chunk_size]));
    assert_eq!(whole, bytewise);
    whole.iter().map(|found| found.text()).collect::<Vec<_>>().join("|")
}

/// Feeds `start` without calling `finish`, and returns the text of the matches emitted so far.
fn matches_before_finish(selector: &str, start: &str) -> String {
    let (mut reader, mut all) = (SelectorReader::new(&selector.parse().unwrap(), utf8()), vec![]);
    reader.feed(start.as_bytes(), |found| all.push(found.text().to_owned())).unwrap();
    all.join("|")
}

fn check(page: &str, cases: &[(&str, &str)]) {
    for (selector, expected) in cases {
        assert_eq!(texts(selector, page, &utf8()), *expected, "{selector}");
    }
}

#[test]
fn combinators_and_positions_follow_a_browsers_tree() {
    check(
        "<ul><li>a<li>b<ol><li>c</ol><li>d</ul><h2>e</h2><p>f<p>g<table><td>h<td>i</table>",
        &[
            ("li", "a|bc|c|d"),
            ("ul > li", "a|bc|d"),
            ("ul li li", "c"),
            ("h2 + p", "f"),
            ("h2 ~ p, p", "f|ghi"),
            ("li:first-child", "a|c"),
            ("ul > :nth-child(2n+1)", "a|d"),
            ("p:nth-of-type(2) td:not(:first-of-type)", "i"),
            ("table > tbody > tr > td", "h|i"),
            (":root > body > :is(h2, ul + * + p)", "e|f"),
            ("li:not(ol li)", "a|bc|d"),
        ],
    );
}

#[test]
fn attributes_match_with_each_operator_and_case() {
    check(
        "<!DOCTYPE html><X-Y class='Big\tred' id=One lang=en-GB>a</x-y><b type=TEXT title='A&amp;b' hidden>b</b>",
        &[
            ("x-Y.red.Big#One", "a"),
            (".big, #one, .re, x-z", ""),
            ("[lang|=en][class~=red]", "a"),
            ("[HIDDEN][Title='A&b']", "b"),
            ("[title^=a], [title$=''], [type=text s]", ""),
            ("[title^=a i][title*='&'][title$=b][type=text]", "b"),
        ],
    );
}

#[test]
fn only_white_space_separates_classes() {
    check("<p class='a\u{1}b\u{C}c'>x", &[(".a\\1 b", "x"), (".c", "x"), (".a, .b", "")]);
}

#[test]
fn quirks_mode_ignores_the_case_of_classes_and_ids() {
    check("<p class=Big id=One>a", &[(".big#ONE", "a"), ("[class=big]", "")]);
}

#[test]
fn text_and_attr_endings_return_values() {
    check(
        "<div id=1>a&amp;b<!---->c</x>d<b id=2>e</b>f<i></i></div>g",
        &[
            ("div::text", "a&b|cd|f"),
            ("div ::text", "a&b|cd|e|f"),
            ("div > ::text", "e"),
            ("::text", "a&b|cd|e|f|g"),
            ("div::attr(ID), i::attr(id)", "1"),
            ("div ::attr(id)", "1|2"),
            ("b::text, div, b::attr(id), div b::text", "a&bcdef|2|e"),
        ],
    );
}

#[test]
fn nothing_in_a_template_or_a_shadow_root_matches() {
    check(
        "<div><template shadowrootmode=open><p>x</template><template><p>x</template><p>a</div>",
        &[("p, div", "a|a"), ("div > :nth-child(2)", "a"), ("template, template + p", "|a")],
    );
}

#[test]
fn a_match_has_its_selector_name_and_attributes() {
    let selectors = Selectors::new(["b::text", "a"]).unwrap();
    let found = selectors.select(b"<A Href=x&lt; href=y z><b>1", utf8()).unwrap();
    assert_eq!((found[0].selector(), found[0].name()), (1, Some("a")));
    assert_eq!([found[0].depth(), found[1].depth()], [2, 3]);
    assert!(found[0].attributes().eq([("href", "x<"), ("z", "")]));
    assert_eq!((found[1].selector(), found[1].name(), found[1].attributes().len()), (0, None, 0));
}

#[test]
fn hundreds_of_selectors_run_together_on_any_thread() {
    let selectors =
        Selectors::new((0..300).map(|n| format!("div > p.c{n} ::text, i.c{n}"))).unwrap();
    let page: String = (0..300).map(|n| format!("<div><p class=c{n}>{n}</div>")).collect();
    let found = std::thread::scope(|scope| {
        scope.spawn(|| selectors.select(page.as_bytes(), utf8())).join()
    });
    let found = found.unwrap().unwrap();
    assert!(
        found
            .iter()
            .map(|matched| (matched.selector(), matched.text().parse().unwrap()))
            .eq((0..300).zip(0..300))
    );
}

#[test]
fn a_selector_error_has_its_offset_and_cause() {
    for (selector, offset, cause) in [
        ("", 0, "expected a selector"),
        ("a, , b", 3, "expected a selector"),
        ("é >", 3, "column 3: expected a selector after"),
        ("a [href=/x]", 2, "needs quotes"),
        ("a)", 1, "expected a comma"),
        ("a:not(:FOCUS)", 6, "`:focus` is not supported"),
        ("a:hover", 1, "`:hover` is not supported"),
        ("a::before", 1, "`::before` is not supported"),
        ("a:text", 1, "two colons"),
        ("a:is(b::text)", 1, "can only end"),
        ("a:nth-child(x)", 1, "malformed"),
        (":nth-child(2 of p)", 13, "not supported"),
        (":nth-last-child(2 of p)", 18, "not supported"),
        ("a:has(:not(:has(b)))", 11, "inside another"),
        ("a:contains()", 1, "malformed"),
        ("p{é}:hover", 1, "`{` is no part"),
        ("a:html", 1, "two colons"),
        ("[a=]", 0, "malformed"),
        ("svg|a", 3, "namespaces"),
        (&":is(".repeat(1000), 65, "too deeply"),
        (&"a ".repeat(200), 0, "more than 128 parts"),
    ] {
        let error = Selectors::new([selector]).unwrap_err();
        assert!(error.offset() == offset && error.to_string().contains(cause), "{error:?}");
    }
}

#[test]
fn a_selector_error_suggests_a_working_replacement() {
    let page = "<meta id=form:0:name property=og:url content=-1 title='a \"b\"'><fb:like class='md:flex md:w-1/2 3col p-1.5 2xl:p-1.5' id=42 xml:lang=fr>4 kg";
    for (selector, suggestion) in [
        ("meta[property=og:url]", r#"[property="og:url"]"#),
        ("[content ^= -1 ]", r#"[content ^="-1"]"#),
        ("[title=a \"b\"]", r#"[title="a \"b\""]"#),
        ("body > .md:flex", r".md\:flex"),
        (r".md\:w-1/2", r".md\:w-1\/2"),
        (".md:w-1/2:last-child::text", r".md\:w-1\/2"),
        ("#form:0:name", r"#form\:0\:name"),
        ("[content=-1 i]", r#"[content="-1" i]"#),
        (".2xl:p-1.5", r".\32 xl\:p-1\.5"),
        (r".2xl\:p-1\.5.md", r".\32 xl\:p-1\.5"),
        (".p-1.5", r".p-1\.5"),
        ("fb|like", r"fb\:like"),
        (":not(fb:like)", r"fb\:like"),
        ("#42", r"#\34 2"),
        ("div.3col", r".\33 col"),
        (":contains(4 kg)", r#":contains("4 kg")"#),
    ] {
        let message = Selectors::new([selector]).unwrap_err().to_string();
        assert!(message.ends_with(&format!("write `{suggestion}`")), "{message}");
        let found = Selectors::new([suggestion]).unwrap().select(page.as_bytes(), utf8()).unwrap();
        assert!(!found.is_empty(), "{suggestion}");
    }
    for (selector, end) in [
        ("[xml:lang]", r"write `xml\:lang`"),
        ("a::attr(xml:lang)", r"write `xml\:lang`"),
        ("a:hover", "is not supported"),
        (".a:eq(1)", "is not supported"),
        (".a:first-child:hover", "is not supported"),
        ("//a", "no part of a selector"),
    ] {
        let message = Selectors::new([selector]).unwrap_err().to_string();
        assert!(message.ends_with(end), "{message}");
    }
}

#[test]
fn only_what_is_matched_counts_against_the_size_limit() {
    let page = "<p>Some text".repeat(20_000);
    let run = |selector| {
        let selectors = Selectors::new([selector]).unwrap();
        let mut reader = SelectorReader::new(&selectors, utf8().size_limit(100_000));
        reader.feed(page.as_bytes(), |_| {}).map_err(|error| error.kind()).err()
    };
    assert_eq!(
        [run("p"), run("body ::text"), run("body")],
        [None, None, Some(ErrorKind::SizeLimit)]
    );
}
