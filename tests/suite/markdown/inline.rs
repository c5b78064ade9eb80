//! Escapes, emphasis, code, links and images.

use super::{assert_markdown, markdown};

#[test]
fn punctuation_that_cannot_form_markup_is_not_escaped() {
    let texts = [
        "Open 9-5 (Mon. to Fri.), 2 + 2 = 4! R&D; C# and #tags",
        "file_name_here, a * b * c, _private, price* and tax*",
        "5*3",
        "~5 min or ~10 min, it`s, C:\\dir, a | b",
        "[1] and [sic], (a)[b], x<y, 1 < 2",
        "3.5 kg",
        "1234567890. and",
        "-5 degrees",
        "--",
        "====",
    ];
    for text in texts {
        assert_markdown(&[(&tagsift::escape_text(text), text)]);
    }
}

#[test]
fn text_never_becomes_markup() {
    assert_markdown(&[
        ("*a* __b__ ~c~ `d`", r"\*a\* \_\_b\_\_ \~c\~ \`d\`"),
        ("[a](b) ![c](d)", r"[a\](b) ![c\](d)"),
        ("[a]: b", r"\[a]: b"),
        ("&lt;b> &lt;1@a.b> &lt;http://a> &lt;3>", r"\<b> \<1@a.b> \<http://a> <3>"),
        ("&lt;div", r"\<div"),
        ("&lt;<b></b>a>", r"\<a>"),
        (r"&amp;lt; &amp;#35; \* \a", r"\&lt; \&#35; \\* \a"),
        ("Go!<a href=x>a</a>", r"Go\![a](x)"),
        ("<b>a*</b> *<i>b</i>", r"**a\*** \**b*"),
        (
            "<a href=x>[1]</a> <a href=x>a]</a> <a href=x>[a](b)</a>",
            r"[[1]](x) [a\]](x) [\[a\](b)](x)",
        ),
        ("<b>a ~</b>", r"**a \~**"),
        ("<a href=x><code>a]: b</code></a>", r"[a\]: b](x)"),
        ("<h1>C #</h1><h2>C#</h2>", "# C \\#\n\n## C#"),
    ]);
}

#[test]
fn text_that_would_start_a_block_is_escaped() {
    assert_markdown(&[
        ("<p># a<p>> b<p>- c<p>+ d<p>* e", "\\# a\n\n\\> b\n\n\\- c\n\n\\+ d\n\n\\* e"),
        ("<p>12. a<p>3) b", "12\\. a\n\n3\\) b"),
        ("a<br>1. b<br>2. c", "a  \n1\\. b  \n2. c"),
        ("<p>---<p>_ _ _<p>~~~<p>```", "\\---\n\n\\_ _ _\n\n\\~\\~\\~\n\n\\`\\`\\`"),
        ("a<br>==<br>--", "a  \n\\==  \n\\--"),
        ("a|b<br>:-|-", "a|b  \n\\:-|-"),
        ("<li>--", "- \\--"),
        ("<li>a|<ul><li>|-|", "- a|\n  - \\|-|"),
        ("a\\<br>b", "a\\\\  \nb"),
    ]);
}

#[test]
fn emphasis_nests_and_excludes_surrounding_whitespace() {
    assert_markdown(&[
        ("a<b> b </b>c<i> </i>d<i>&nbsp;e</i>", "a **b** c d\u{A0}*e*"),
        ("<b>a<i>b</i></b> <s>c</s> <i><em>d</em></i>", "**a*b*** ~~c~~ *d*"),
        ("<b>a</b><b>b</b><i>c</i>", "**ab***c*"),
        ("<b>a <i>b</b> c</i>", "**a *b*** *c*"),
        ("<i><b>a</b> b</i>", "***a** b*"),
        ("<b><p>a<p>b</p></b>", "**a**\n\n**b**"),
        ("<b>a<br>b<br></b>c", "**a  \nb**  \nc"),
        ("<b>a <a href=x>b</a></b>", "**a [b](x)**"),
        ("<b>a<p>b</b> c", "**a**\n\n**b** c"),
        ("<b>“水”</b>，茶", "**“水”**，茶"),
    ]);
}

#[test]
fn emphasis_that_cannot_be_written_is_dropped() {
    assert_markdown(&[
        ("a<b>\"b\"</b>c <b>d</b>", "a\"b\"c **d**"),
        ("<b>Note:</b>a", "Note:a"),
        ("<b>a.</b>€", "a.€"),
        ("<i><b>a</b>b<b>c</b></i>", "***a**bc*"),
        ("a<s><b>b</b><i>c</i></s><i>d</i>", "a**b***c*d"),
        ("a<code>b</code><i><code>c</code></i>d", "a`bc`d"),
    ]);
}

#[test]
fn inline_code_is_not_escaped() {
    assert_markdown(&[
        ("<code>*a* &lt;b></code> <kbd>c</kbd>", "`*a* <b>` `c`"),
        ("<code>a`b</code> <code>`</code>", "``a`b`` `` ` ``"),
        ("<code>a<br>b</code>", "`a`  \n`b`"),
        ("<code>a <a href=x>b</a></code>", "`a` [`b`](x)"),
    ]);
    let ticks = "`".repeat(40);
    assert_eq!(markdown(&format!("a <code>{ticks}</code>")), format!("a {ticks}"));
}

#[test]
fn urls_are_escaped_to_round_trip() {
    assert_markdown(&[
        ("<a href=' /a b\n&lt;é|` '>x</a>", "[x](/a%20b%3Cé%7C%60)"),
        (r"<a href='a(b)'>x</a><a href='a(\'>y</a>", r"[x](a(b))[y](a\(\\)"),
        ("<a href='?a&amp;b&amp;amp;'>x</a>", "[x](?a&b&amp;amp;)"),
        ("<a name=a>x</a> <a href>y</a>", "x [y]()"),
    ]);
}

#[test]
fn a_link_around_blocks_is_repeated_in_each_block() {
    assert_markdown(&[
        ("<a href=x><h3>a</h3><p>b<li>c</li></a>d", "### [a](x)\n\n[b](x)\n\n- [c](x)\n\nd"),
        ("<a href=x><p>a</a> b", "[a](x) b"),
        ("<a href=x> a </a><a href=x>b</a>", "[a](x) [b](x)"),
    ]);
}

#[test]
fn javascript_and_data_urls_are_dropped() {
    assert_markdown(&[
        ("<a href=' Java\tScript:go()'>a</a> <a href=data:,b>b</a>", "a b"),
        ("a<img src=data:,x alt=b><img alt=c><img src=' '>", "a"),
    ]);
}

#[test]
fn an_image_keeps_its_place_among_the_words() {
    assert_markdown(&[
        ("<img src=a> b <img src=c>d", "![](a) b ![](c)d"),
        ("<img src=a alt=' [b] \n *c* ]'>", r"![\[b\] \*c\* \]](a)"),
        ("<a href=x><img src=a alt=b></a>", "[![b](a)](x)"),
        ("<img src=data:,x data-src=a>", "![](a)"),
    ]);
}

#[test]
fn an_image_has_the_url_that_a_browser_would_end_up_loading() {
    let cases = [
        ("<img src=blank.gif data-src=a.jpg>", "a.jpg"),
        ("<img src=b.gif data-original=c.jpg data-lazy-src=a.jpg>", "a.jpg"),
        ("<img src=b.gif data-actualsrc=a.jpg>", "a.jpg"),
        ("<img src=a.jpg data-lazy=true data-src='/{width}.jpg' data-original=data:,/>", "a.jpg"),
        ("<img src=b.gif srcset=c.gif data-srcset='c.jpg 1x, a.jpg 1.5x'>", "a.jpg"),
        ("<img src=a.jpg srcset='b.jpg 2x'>", "a.jpg"),
        ("<img src=/i/placeholder.png srcset='a.jpg 2x'>", "a.jpg"),
        ("<img srcset='b 90w,a,1 800w, c 100w, data:,x 900w'>", "a,1"),
        ("<img srcset='a, b'>", "a"),
        ("<picture><source srcset='b 1w'><source srcset='a 3w'><img srcset='c 2w'>", "a"),
        ("<picture><source srcset=b><img src=a>", "a"),
        ("<picture><source data-srcset=a><img src=b>", "a"),
        ("<picture><source data-srcset=b></picture><source data-srcset=c><img src=a>", "a"),
    ];
    for (page, url) in cases {
        assert_markdown(&[(page, &format!("![]({url})"))]);
    }
}

#[test]
fn a_dollar_sign_is_escaped_only_where_it_would_open_a_formula() {
    assert_markdown(&[
        ("$3, $4.50 or $5-$6", "$3, $4.50 or $5-$6"),
        ("3 $ or 4 $ but not $$$", "3 $ or 4 $ but not $$$"),
        ("$a$ and $b/$c", r"\$a$ and \$b/$c"),
        ("$1 <code>a $2</code>", r"\$1 `a $2`"),
        ("$1 and $$ 2", r"\$1 and $$ 2"),
        ("a $$ or $$$<br>b $$$$", "a \\$\\$ or \\$\\$\\$  \nb \\$\\$\\$\\$"),
        ("$$<p>a<p>$$", "\\$\\$\n\na\n\n\\$\\$"),
    ]);
}

#[test]
fn text_never_becomes_a_footnote() {
    assert_markdown(&[
        ("a[^1] b^[c] d^e", r"a[\^1] b\^[c] d^e"),
        ("<img src=a alt=^1> <a href=b>^2</a> ^<a href=c>3</a>", r"![\^1](a) [\^2](b) \^[3](c)"),
    ]);
}

#[test]
fn the_markdown_never_starts_with_a_byte_order_mark() {
    assert_markdown(&[("<p>&#xFEFF; &#xFEFF;# a&#xFEFF;", "\\# a\u{FEFF}")]);
}

#[test]
fn a_bare_url_is_escaped_if_an_autolink_would_swallow_markup() {
    assert_markdown(&[
        ("http://a.b/c_d *e* <b>www.f.g</b>.", r"http://a.b/c_d \*e\* **www.f.g**."),
        ("http://a.b/&lt;c> www.d.e/_f_", r"http\://a.b/\<c> www\.d.e/\_f\_"),
        ("http://a.b<code>&lt;c></code>", r"http\://a.b`<c>`"),
        ("http://a.b<a href=c>d</a>", r"http\://a.b[d](c)"),
        ("<b>http://a.b</b>c <a href=d>http://e/_f_</a>", r"**http\://a.b**c [http://e/\_f\_](d)"),
    ]);
}
