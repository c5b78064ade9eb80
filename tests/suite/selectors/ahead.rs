//! Selectors that need lookahead, such as `:has()`, `:contains()` and `:last-child`.

use tagsift::{
    Error, ErrorKind, MarkdownReader, PageParts, PageReader, SelectorReader, Selectors, TextFilter,
    TextReader,
};

use super::{check, matches_before_finish};
use crate::support::record::utf8;

#[test]
fn positions_count_from_the_end() {
    check(
        "<dl><dt>a<dd>b<dd>c<dt>d</dl><p><b>e</b>f<p><b>g</b><x-y>h</x-y><x-z>i</x-z>",
        &[
            ("dl > :last-child", "d"),
            ("dl > :last-of-type", "c|d"),
            ("dl > :nth-last-child(2n)", "a|c"),
            ("dl > :nth-last-of-type(2)", "a|b"),
            ("b:only-child", "e"),
            ("p:last-child > :only-of-type", "g|h|i"),
            ("dd:not(:last-of-type) + *", "c"),
            (":root:last-child dt:first-child", "a"),
        ],
    );
}

#[test]
fn has_follows_each_combinator() {
    check(
        "<div>a<p>b<i></i></p></div><div>c<i></i></div><hr><div>d</div><h2>e</h2>",
        &[
            ("div:has(i)", "ab|c"),
            ("div:has(> i)", "c"),
            ("div:has(+ hr)", "c"),
            ("div:has(~ hr)", "ab|c"),
            ("div:has(~ hr + div, p > i)", "ab|c"),
            ("div:has(+ div > i) p", "b"),
            ("div:has(body i), p:has(div i), p:has(p)", ""),
            ("p:has(i:is(div *))", "b"),
            ("div:not(:has(*)) ~ *", "e"),
            (":is(div:has(p) > *, h2)", "b|e"),
        ],
    );
}

#[test]
fn empty_matches_elements_without_text_or_child_elements() {
    check(
        "<p id=a></p><p id=b> </p><p id=c><!--c--><?d?></p><p id=d><br></p><p id=e>\0</p>\
         <template id=f>x<p></template><p id=g><template shadowrootmode=open>x</template></p>",
        &[(":empty::attr(id)", "a|c|e|f|g"), ("p:not(:empty)::attr(id)", "b|d")],
    );
}

#[test]
fn contains_searches_the_text_content_case_sensitively() {
    check(
        "<p>Net <b>ma</b><!---->ss<p>net mass<p>a<i>aa</i><p>&lt;<script>é</script><template>Net",
        &[
            ("p:contains('Net mass')", "Net mass"),
            ("p:contains(mass)::text", "Net |ss|net mass"),
            ("p:contains(ssnet), b:contains(mas), i:contains(aaa)", ""),
            ("body :contains(aa)", "aaa|aa"),
            ("p:CONTAINS('<\\e9')", "<é"),
            ("p:not(:contains(et), :contains(é))", "aaa"),
            ("b:contains(''), i:has(:contains(''))", "ma"),
        ],
    );
}

#[test]
fn matches_are_in_document_order_with_endings_and_selector_lists() {
    check(
        "<ul><li id=1>a<b id=2>b</b>c<li id=3>d<b id=4>e</b></ul><h2>f</h2>",
        &[
            ("li:last-child ::text", "d|e"),
            ("li:first-child:has(b) ::attr(id)", "1|2"),
            ("li:last-child::inner-html", "d<b id=\"4\">e</b>"),
            ("h2, li:last-child, li:has(b), li", "abc|de|f"),
            ("h2::text, li:contains(a)::text, b::attr(id)", "a|2|c|4|f"),
        ],
    );
}

#[test]
fn a_match_is_buffered_only_until_the_inspected_element_closes() {
    let start = "<div><p><b>a</b><p>b<p><b>c</b>";
    for (selector, expected) in [
        ("p:has(b)", "a"),
        ("p:has(> b + i, :last-child) > :only-child", "a"),
        ("p:not(:empty, :contains(a))::text", "b"),
        ("p:has(i), b", "a"),
        ("div ::text, i:empty::text", "a|b|c"),
        ("p > b::text, p:not(:has(b))::text", "a|b"),
        ("p:has(+ p)", ""),
        ("p:has(b) + p", ""),
        ("b:last-child", ""),
    ] {
        assert_eq!(matches_before_finish(selector, start), expected, "{selector}");
    }
}

#[test]
fn buffered_elements_count_against_the_size_limit() {
    let page = "<p><b></b>".repeat(20_000);
    let run = |selector: &str| {
        let mut reader =
            SelectorReader::new(&selector.parse().unwrap(), utf8().size_limit(100_000));
        reader.feed(page.as_bytes(), |_| {}).map_err(|error| error.kind()).err()
    };
    assert_eq!(run("p:has(b)"), None);
    assert_eq!([run("i:last-child"), run("body:has(i) u")], [Some(ErrorKind::SizeLimit); 2]);
}

#[test]
fn lookahead_handles_many_siblings_and_deep_nesting() {
    let count = |selector: &str, page: &str| {
        selector.parse::<Selectors>().unwrap().select(page.as_bytes(), utf8()).unwrap().len()
    };
    assert_eq!(count("li:has(~ b)", &("<li></li>".repeat(100_000) + "<b>")), 100_000);
    let deep = "<div>".repeat(500) + "<b>x";
    assert_eq!([count("div:has(div b)", &deep), count("div:contains(x)", &deep)], [499, 500]);
}

/// Feeds `page` one byte at a time. Returns the output of `TextReader` and `MarkdownReader`, and
/// the text of the page record without and with Markdown.
fn filtered_outputs(filter: &TextFilter, page: &str, limit: usize) -> [Result<String, Error>; 4] {
    let options = utf8().size_limit(limit);
    let (mut text, mut markdown) = (String::new(), String::new());
    let mut text_reader = TextReader::new(options.clone(), filter);
    let mut markdown_reader = MarkdownReader::new(options.clone(), None, filter);
    let mut page_readers = [false, true].map(|markdown| {
        let parts = PageParts::new().filter(filter.clone()).markdown(markdown);
        PageReader::with_parts(options.clone(), None, &parts)
    });
    for byte in page.as_bytes().chunks(1) {
        _ = (text_reader.feed(byte, &mut text), markdown_reader.feed(byte, &mut markdown));
        page_readers.iter_mut().for_each(|reader| _ = reader.feed(byte));
    }
    let [record, markdown_record] =
        page_readers.map(|reader| reader.finish().map(|page| page.text));
    let text = text_reader.finish(&mut text).map(|_| text);
    [text, markdown_reader.finish(&mut markdown).map(|_| markdown), record, markdown_record]
}

#[test]
fn filters_look_ahead_too() {
    let page = "<template><p><i></template><div><p>a<i class=Ad></i><p>b<p>c</div><div>d</div>";
    let filter = |skip: &[&str], only: &str| {
        TextFilter::new().skip(Selectors::new(skip).unwrap()).only(only.parse().unwrap())
    };
    for (filter, expected) in [
        (filter(&["p:has(.ad)", "p + p + p"], "div:has(p)::text"), "b"),
        (filter(&["p:not(:last-child)"], "p"), "c"),
        (filter(&["p"], "div:contains(d) ::html"), "d"),
    ] {
        assert_eq!(filtered_outputs(&filter, page, 1 << 20).map(Result::unwrap), [expected; 4]);
        let kinds = filtered_outputs(&filter, page, 70).map(|text| text.unwrap_err().kind());
        assert_eq!(kinds, [ErrorKind::SizeLimit; 4]);
    }
}
