//! Readable text.

use tagsift::{Options, Selectors, TextFilter};

use crate::support::{
    properties::{filtered_text, text_and_links},
    record::utf8,
};

fn check(options: &Options, cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        for chunk_size in [usize::MAX, 1] {
            assert_eq!(
                text_and_links(page.as_bytes(), options, None, &[chunk_size]).0,
                *expected,
                "{page:?}"
            );
        }
    }
}

#[test]
fn white_space_collapses_and_blocks_break_lines() {
    check(
        &utf8(),
        &[
            (" a \t\r\n b&#32; <b> c</b>d\0e&nbsp;f ", "a b cde\u{A0}f"),
            ("<h1>a</h1> <div><p>b</p></div>c<br>d<hr>e", "a\nb\nc\nd\ne"),
            ("un</div>believ</li>able</p>x", "unbelievable\nx"),
            ("<ul><li>a<li>b</ul>", "a\nb"),
            ("<table><tr><th>a<td>b<tr><td>c</table>", "a b\nc"),
            ("a\x01 \x02  b", "a\x01 \x02 b"),
        ],
    );
}

#[test]
fn preformatted_text_keeps_its_white_space() {
    check(
        &utf8(),
        &[
            ("a<pre>\r\n b  <b>c\n\n</b></pre> d  e", "a\n b  c\n\nd e"),
            (
                "<listing><pre>a</pre>b  c</listing><pre><div><pre></div>d  e</pre>f  g",
                "a\nb  c\nd  e\nf g",
            ),
            ("<div><pre>a  b</div>c  d", "a  b\nc d"),
            ("<pre>\n\na</pre>", "\na"),
            ("<textarea>\na  b</textarea><xmp><i>  c</xmp><style>d</style>", "a  b\n<i>  c"),
        ],
    );
}

#[test]
fn the_title_is_the_first_html_one() {
    check(
        &utf8(),
        &[
            ("<title> a  &amp; b </title>c<title>d&lt;</title>e", "a & b\nce"),
            ("<svg><title>icon</title></svg><title>a</title>", "a"),
            ("<template><title>a</title></template><title>b</title>", "b"),
        ],
    );
}

#[test]
fn text_that_is_not_rendered_is_skipped() {
    check(
        &utf8(),
        &[
            (
                "a<script>x</script><style>x</style><noscript><p>x</noscript><iframe>x</iframe>b",
                "ab",
            ),
            ("a<template><p>x<template>x</template>x</template>b", "ab"),
            (
                "<svg><style>x</style><script>x</script><desc><p>x</p>x</desc><title/><text>a</text><text>b</text>",
                "a b",
            ),
            ("<title>a</title><frameset></frameset><script>x</script>x", "a"),
            ("a<frameset>b", "ab"),
            ("<svg><title>x</svg>a", "a"),
            ("<a><svg><style>x</a>a<svg><style>x<b>b", "ab"),
            ("<math><mi>a</mi><annotation>x</annotation></math>", "a"),
        ],
    );
    check(&utf8().scripting(false), &[("<noscript><b>a</b></noscript>", "a")]);
}

#[test]
fn fallback_content_is_skipped_and_form_controls_are_separated() {
    check(
        &utf8(),
        &[
            ("a<video><p>x</p></video><audio>x</audio><datalist><option>x</datalist>b", "ab"),
            ("<ruby>図<rp>(<rt>と<rp>)</ruby>書", "図と書"),
            ("<div><template shadowrootmode=open>a<template>x</template></template></div>", "a"),
            ("<p><template shadowrootmode=open><title>x</title></template><title>a</title>", "a"),
            ("<button>a</button><button>b</button>c<span hidden>d</span>", "a b cd"),
            ("<table><td><pre>a</td><td>b  c</table>", "a\nb c"),
            ("<pre>a</div></li>  b", "a  b"),
        ],
    );
}

fn check_filter(filter: &TextFilter, cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        for chunk_size in [usize::MAX, 1] {
            assert_eq!(
                filtered_text(page.as_bytes(), &utf8(), filter, &[chunk_size]),
                *expected,
                "{page:?}"
            );
        }
    }
}

#[test]
fn visible_text_obeys_attributes_and_styles() {
    check_filter(
        &TextFilter::new().visible(true),
        &[
            ("a<div hidden>x</div><i popover>x</i>b<ul><li hidden>x<li>c", "ab\nc"),
            ("<p hidden style='display:block'>a<p><b hidden>x<p>x</b>b", "a\nb"),
            ("a<i style='color:red; DISPLAY /**/ : None !important; display:inline'>x</i>b", "ab"),
            (
                "<i style='display:none;display:inline'>a</i><i style='display:none;display:x'>x</i>",
                "a",
            ),
            (
                "<i style='--display:none;content:\";display:none;\"'>a</i><i style='d\\69splay:none'>x",
                "a",
            ),
            ("<p style=visibility:hidden>x<b style=visibility:visible>a</b><b>x", "a"),
            (
                "a<b style=float:left>b</b>c<b style=position:fixed>d</b><div style=display:inline>e</div>f",
                "a\nb\nc\nd\nef",
            ),
            ("<i style='display:none;display:inline flex'>a", "a"),
            ("<p style=display:flex><b>a<i>b</i></b><b>c</b>", "ab\nc"),
            (
                "<details>x<summary>a</summary><summary>x</summary><details><summary>x</details></details><details open>b",
                "a\nb",
            ),
            ("a<dialog>x</dialog><textarea>x</textarea><canvas>x</canvas>b<dialog open>c", "ab\nc"),
        ],
    );
}

#[test]
fn selectors_choose_what_is_kept() {
    let selectors = |list| Selectors::new([list]).unwrap();
    check_filter(
        &TextFilter::new().skip(selectors("rt, .Ad")),
        &[
            ("<title>T</title><ruby>図<rt>と</ruby>書<div class=ad>x<p>x</div>b", "T\n図書\nb"),
            ("<p><template shadowrootmode=open>a<b class=ad>x</b></template>", "a"),
        ],
    );
    check_filter(
        &TextFilter::new().only(selectors("main ::text, b::attr(id)")).skip(selectors("aside")),
        &[(
            "<title>x</title>x<main>a<b>b</b><aside><b>x</b></aside></main>x<b>c</b>x<b>d",
            "ab\nc\nd",
        )],
    );
}
