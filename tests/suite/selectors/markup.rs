//! The endings `::html` and `::inner-html`.

use tagsift::{ErrorKind, Selectors};

use super::{check, matches_before_finish, texts};
use crate::support::record::utf8;

/// Asserts that the content of each page's body is serialized as expected.
fn check_bodies(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(texts("body::inner-html", &format!("<body>{page}"), &utf8()), *expected);
    }
}

#[test]
fn markup_is_the_standards_serialization() {
    check_bodies(&[
        ("<P Title='a\"b' id=1 id=2 hidden>x", r#"<p title="a&quot;b" id="1" hidden="">x</p>"#),
        (
            "<i title='<&>&nbsp;'>\"<&>&nbsp;¡</i>",
            r#"<i title="&lt;&amp;&gt;&nbsp;">"&lt;&amp;&gt;&nbsp;¡</i>"#,
        ),
        ("<br/></br><image src=a><wbr>", r#"<br><br><img src="a"><wbr>"#),
        ("<table><td>1", "<table><tbody><tr><td>1</td></tr></tbody></table>"),
        ("<p><b id=1>x<p>y", r#"<p><b id="1">x</b></p><p><b id="1">y</b></p>"#),
        ("<script>a<b&amp;</script><xmp>&<</xmp>", "<script>a<b&amp;</script><xmp>&<</xmp>"),
        ("<textarea><b>&amp;</textarea>", "<textarea>&lt;b&gt;&amp;</textarea>"),
        ("<svg><link/><style><![CDATA[<]]></svg>", "<svg><link></link><style>&lt;</style></svg>"),
        ("<!--a--><!b><?c d?><?e>", "<!--a--><!--b--><?c d?><?e ?>"),
        ("<template><p>a</template>", "<template><p>a</p></template>"),
        ("<p><template shadowrootmode=open><b>a</b><!--b--></template>c", "<p>c</p>"),
    ]);
}

#[test]
fn noscript_is_written_as_it_was_read() {
    let page = "<body><noscript><b>&lt;</noscript>";
    let written = |scripting| texts("noscript::inner-html", page, &utf8().scripting(scripting));
    assert_eq!([written(true), written(false)], ["<b>&lt;", "<b>&lt;</b>"]);
}

#[test]
fn markup_round_trips_where_the_standard_serialization_would_not() {
    check_bodies(&[
        ("<pre>\n\na</pre><pre>\nb</pre>", "<pre>\n\na</pre><pre>b</pre>"),
        ("<textarea>\n\n</textarea><p>\n", "<textarea>\n\n</textarea><p>\n</p>"),
        ("<p title=&#13;>&#13;", "<p title=\"&#xD;\">&#xD;</p>"),
        ("<div><plaintext></div>", "<div><plaintext></div>"),
    ]);
    check("<pre>\n\na</pre>", &[("pre::inner-html", "\na")]);
    check("<p><b></p><plaintext><i>", &[("plaintext b::html", "<b>&lt;i&gt;</b>")]);
}

#[test]
fn xhtml_is_written_to_be_read_as_xhtml() {
    let page = "<div><plaintext>a</plaintext><script><![CDATA[<]]></script><b/></div>";
    let expected = "<plaintext>a</plaintext><script>&lt;</script><b></b>";
    assert_eq!(texts("div::inner-html", page, &utf8().xhtml(true)), expected);
}

#[test]
fn markup_matches_nest_and_combine_with_other_endings() {
    check(
        "<div id=1>a<div>b</div><hr></div>",
        &[
            ("div::html", "<div id=\"1\">a<div>b</div><hr></div>|<div>b</div>"),
            ("div::INNER-HTML, hr::inner-html", "a<div>b</div><hr>|b|"),
            ("div *::html", "<div>b</div>|<hr>"),
            ("div div ::html, div, div::attr(id)", "ab|1|<div>b</div>|b"),
        ],
    );
    let found = Selectors::new(["b::html, b::text"]).unwrap().select(b"<b>a", utf8()).unwrap();
    assert!(
        found
            .iter()
            .map(|matched| (matched.is_markup(), matched.name()))
            .eq([(true, None), (false, None)])
    );
}

#[test]
fn markup_streams_and_counts_against_the_size_limit() {
    assert_eq!(matches_before_finish("p::html", "<div><p>a<p>b"), "<p>a</p>");
    for piece in ["text ", "<br>", "<!---->"] {
        let page = format!("<p>{}", piece.repeat(100)).repeat(1000);
        let run = |selector: &str| {
            let options = utf8().size_limit(100_000);
            selector.parse::<Selectors>().unwrap().select(page.as_bytes(), options)
        };
        assert_eq!(run("p::html").unwrap().len(), 1000);
        assert_eq!(run("body::html").unwrap_err().kind(), ErrorKind::SizeLimit);
    }
}
