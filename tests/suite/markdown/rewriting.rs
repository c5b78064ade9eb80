//! Powers, indices, footnotes, ruby, permalinks and copy buttons.

use tagsift::{MarkdownReader, TextFilter};

use super::assert_markdown;
use crate::support::record::utf8;

#[test]
fn a_power_follows_a_caret() {
    assert_markdown(&[
        ("10<sup>6</sup> m<sup>-2</sup> x<sup>0.5</sup>y", "10^6 m^-2 x^0.5y"),
        ("2<sup>n + 1</sup> e<sup>2x</sup> x<sup>(k)</sup>", "2^(n + 1) e^(2x) x^(k)"),
        ("x<sup>(a)+(b)</sup> Na<sup>+</sup> e<sup>st</sup>", "x^((a)+(b)) Na^+ e^st"),
        ("10<sup>6</sup><b>5</b> x<sup>a</sup>b x<sup>a </sup>b", "10^(6)**5** x^(a)b x^a b"),
        ("2<sup>2<sup>n</sup></sup> 2<sup> <i>e</i></sup>", "2^(2^n) 2 ^*e*"),
        ("e<sup><a href=pi>π</a></sup> <a href=#a>m<sup>2</sup></a>", "e^([π](pi)) [m^2](#a)"),
        ("<code>2<sup>n</sup></code><pre>2<sup>32</sup></pre>", "`2^n`\n\n```\n2^32\n```"),
    ]);
}

#[test]
fn raised_text_that_is_no_power_stays_plain() {
    let small_print = "Terms apply. ".repeat(400);
    assert_markdown(&[
        ("1<sup>st</sup> 2<sup>ND</sup> n<sup>th</sup> XIX<sup>e</sup>", "1st 2ND nth XIXe"),
        ("A<sup>®</sup> B<sup>TM</sup> C<sup>*</sup> 4<sup>.50</sup>", "A® BTM C* 4.50"),
        ("a<sup>[citation needed]</sup> b<sup></sup> c<sup> </sup>d", "a[citation needed] b c d"),
        ("a<sup>b<div>c</div></sup>", "ab\n\nc"),
        (&format!("<sup>{small_print}</sup>"), small_print.trim_end()),
        (&format!("<sup>{}</sup>", &small_print[..130]), &small_print[..129]),
    ]);
}

#[test]
fn an_index_follows_an_underscore_unless_it_is_digits_after_a_letter() {
    assert_markdown(&[
        ("H<sub>2</sub>O x<sub>i</sub> 101<sub>2</sub>", "H2O x_i 101_2"),
        ("a<sub>n+1</sub> x<sub>i</sub>y<sub>j</sub><sup>2</sup>", "a_(n+1) x_(i)y_j^2"),
        ("log<sub>2</sub>8 <i>x</i><sub>1</sub>", "log_(2)8 *x*1"),
    ]);
}

#[test]
fn a_raised_link_to_a_fragment_is_a_marker_in_brackets() {
    assert_markdown(&[
        ("40<sup><a href=#a>1</a></sup>", "40[[1]](#a)"),
        ("40<a href=notes#a><sup>1</sup></a>", "40[[1]](notes#a)"),
        ("a<sup><a href=#a>1</a>, <a href=#b>2</a></sup>", "a[[1]](#a), [[2]](#b)"),
        ("a<sup><a href=#a>[1]</a></sup> b<sup>[<a href=#b>2</a>]</sup>", "a[[1]](#a) b[[2](#b)]"),
        ("<h2>a<sup><a href=#a>1</a></sup></h2>", "## a[1]"),
        ("a <a href=#a>↩\u{FE0E}</a> <a href=#b>↩<sup>2</sup></a>", "a"),
    ]);
    let (mut reader, mut out) =
        (MarkdownReader::new(utf8(), None, &TextFilter::new()).urls(false), String::new());
    reader.feed(b"40<sup><a href=#a>1</a></sup> 2<a href=#b><sup>3</sup></a>", &mut out).unwrap();
    reader.finish(&mut out).unwrap();
    assert_eq!(out, "40[1] 2[3]");
}

#[test]
fn a_reading_follows_its_base_in_parentheses() {
    assert_markdown(&[
        ("<ruby>図<rt>と</rt>書<rp>(<rt>しょ<rp>)</ruby>館", "図(と)書(しょ)館"),
        ("<ruby>図<rt></rt>書<rt>（しょ）</ruby>", "図書（しょ）"),
    ]);
}

#[test]
fn a_heading_has_no_permalink() {
    let pages = [
        "<h2>Tea<a href=#t>¶</a></h2>",
        "<h2><a href=/page#t># </a>Tea</h2>",
        "<h2>Tea <a href=#t>\u{200B}</a><a href=#t><span>Permalink</span></a></h2>",
        "<h2><a href=#s>Tea</a></h2>",
        "<h2 id=t><a href=/page#t>Tea</a></h2>",
        "<a href=#t><h2 id=t>Tea</h2></a>",
        "<a href=#t id=t><h2>Tea</h2></a>",
        "<h2><a href=#t>◆&nbsp;</a>Tea <button>Copy item path</button></h2>",
        "<h2>Tea</h2><span class=mw-editsection>[<a href=/edit>edit</a>]</span>",
    ];
    assert_markdown(&pages.map(|page| (page, "## Tea")));
    assert_markdown(&[
        ("<dt>f()<a href=#f> ¶</a></dt>", "f()"),
        ("<h2 id=t><a href=/page#u>Tea</a></h2>", "## [Tea](/page#u)"),
        ("<a href=#u><h2 id=t>Tea</h2></a>", "## [Tea](#u)"),
        ("<h2><a href=#t>Permalinks ++</a></h2>", "## Permalinks ++"),
        ("<a href=#a><code>#</code></a> <a href=#b>§ 3</a>", "[`#`](#a) [§ 3](#b)"),
    ]);
}

#[test]
fn a_copy_button_beside_code_is_left_out() {
    assert_markdown(&[
        ("<div><button>Copy code</button><pre>a</pre><button>Copied!</button>", "```\na\n```"),
        ("Press <button>Copy</button>", "Press Copy"),
    ]);
}
