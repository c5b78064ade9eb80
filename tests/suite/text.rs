//! Readable text.

use tagsift::Options;

use crate::support::{properties::extract, record::utf8};

fn check(options: &Options, cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        for size in [usize::MAX, 1] {
            assert_eq!(extract(page.as_bytes(), options, None, &[size]).0, *expected, "{page:?}");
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
fn what_a_reader_does_not_see_is_left_out() {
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
