//! Main content as Markdown starts with the headline, and separates posts.

use tagsift::{NoticeKind, PageParts, TextFilter};

use super::{ENGLISH, POST, main_filter, menu, paragraphs, thread, wrap_each};
use crate::support::{
    markdown::{assert_markdown_invariants, to_markdown},
    properties::read_page,
    record::utf8,
};

/// Returns the Markdown of `page`, which must be the same from each reader.
fn filtered_markdown(page: &str, filter: TextFilter) -> String {
    let url = Some("https://example.com/d/page");
    let (markdown, _) = to_markdown(page.as_bytes(), &utf8(), url, &filter, &[usize::MAX]);
    let parts = PageParts::new().filter(filter).markdown(true);
    for parts in [parts.clone().article(true), parts] {
        assert_eq!(read_page(page.as_bytes(), &utf8(), &parts, &[5]).unwrap().text, markdown);
    }
    markdown
}

/// Puts `start` before an article's paragraphs, and returns the Markdown before those.
fn before_prose(start: &str, filter: TextFilter) -> String {
    let lines = paragraphs(ENGLISH, 1..6);
    let markdown = filtered_markdown(&(start.to_owned() + &wrap_each(&lines, "<p>#</p>")), filter);
    markdown.strip_suffix(&lines.join("\n\n")).expect(&markdown).trim_end().into()
}

#[test]
fn the_headline_comes_first_and_once() {
    let menu = format!("<nav><ul>{}</ul></nav>", menu("Section"));
    for body in [
        "<article><h1>Loans are up</h1>",
        "<article><h2>Loans are up</h2>",
        "<article><h1><a href=/loans><b>Loans</b> are up</a></h1>",
        "<article><h1>Loans<br>are up</h1>",
        "<header><h1>Loans are up</h1></header><article>",
        "<h1>Loans are up</h1><article><h2>LOANS ARE UP!</h2>",
        "<article>",
    ] {
        let head = "<title>Loans are up | Town News</title>\
            <meta property=og:title content='Loans are up'>";
        let start = [head, &menu, body].concat();
        assert_eq!(before_prose(&start, main_filter()), "# Loans are up", "{body}");
    }
}

#[test]
fn a_heading_that_differs_from_the_headline_by_a_sign_stays() {
    for (headline, heading, expected) in [
        ("C++", "C#", "# C++\n\n## C#"),
        ("C++", "C", "# C++\n\n## C"),
        ("Why C", "Why C#", "# Why C\n\n## Why C#"),
        ("Save 5%", "Save $5", "# Save 5%\n\n## Save $5"),
        ("Why C#", "Why C#<a href=#why>#</a>", "# Why C#"),
        ("Loans are up", "Loans are up<a href=#loans>#</a>", "# Loans are up"),
    ] {
        let start =
            format!("<title>{headline}</title><article><h1>{headline}</h1><h2>{heading}</h2>");
        // A sign at the end of a heading may be escaped.
        assert_eq!(before_prose(&start, main_filter()).replace('\\', ""), expected);
    }
}

#[test]
fn the_headline_is_escaped_and_keeps_its_powers_and_code() {
    for (heading, expected) in [
        ("*Loans* [are] up", r"# \*Loans\* [are] up"),
        ("Loans reach 10<sup>6</sup> a year", "# Loans reach 10^6 a year"),
        (r"Why \(x_1\) grows", "# Why $x_1$ grows"),
        ("How <code>lend()</code> works", "# How `lend()` works"),
        ("Loans are up<a class=headerlink href=#loans>¶</a>", "# Loans are up"),
    ] {
        assert_eq!(before_prose(&format!("<article><h1>{heading}</h1>"), main_filter()), expected);
    }
}

#[test]
fn a_page_without_a_headline_gets_none() {
    assert_eq!(before_prose("<article>", main_filter()), "");
}

#[test]
fn a_headline_that_a_selector_skips_stays_out() {
    let start = "<title>Loans are up</title><article><h1>Loans are up</h1>";
    let skip = |list: &str| main_filter().skip(list.parse().unwrap());
    assert_eq!(before_prose(start, skip("h1")), "");
    assert_eq!(before_prose(start, skip("aside")), "# Loans are up");
}

#[test]
fn a_split_or_labelled_headline_stays_if_a_selector_skips_something_else() {
    let head = "<title>Loans are up</title><meta property=og:title content='Loans are up'>";
    for heading in ["Loans<br>are up", "<small>News</small> Loans are up"] {
        let start = format!("{head}<article><h1>{heading}</h1>");
        let expected = before_prose(&start, main_filter());
        assert!(expected.starts_with("# ") && expected.ends_with("Loans are up"), "{expected}");
        assert_eq!(before_prose(&start, main_filter().skip("aside".parse().unwrap())), expected);
    }
}

#[test]
fn a_line_of_the_h1_that_only_mentions_the_headline_stays() {
    let head = "<title>Library</title><meta property=og:title content=Library><article><h1>";
    let long = paragraphs(ENGLISH, 10..16).join(" ");
    for (start, line) in [("Library<br>", "The library is open on Sundays"), ("", &long)] {
        let markdown = before_prose(&format!("{head}{start}{line}</h1>"), main_filter());
        assert_eq!(markdown, format!("# Library\n\n# {line}"));
    }
}

#[test]
fn preformatted_lines_in_the_h1_are_not_a_label() {
    let page = "<title>Loans are up</title><h1><textarea>News: Loans are up\nby a third";
    let markdown = filtered_markdown(page, main_filter());
    assert!(markdown.contains("by a third"), "{markdown}");
}

#[test]
fn a_headline_that_is_lost_to_the_size_limit_is_reported() {
    let metas = "<meta name=description content='News of the town and its library'>".repeat(200);
    let page = format!("{metas}<title>Loans are up</title><p>Closed today.");
    let parts = PageParts::new().metadata(false).filter(main_filter()).markdown(true);
    for (limit, expected, notices) in [
        (100_000, "# Loans are up\n\nClosed today.", vec![]),
        (4000, "Closed today.", vec![NoticeKind::PartialMainText]),
    ] {
        let options = utf8().size_limit(limit);
        let record = read_page(page.as_bytes(), &options, &parts, &[100]).unwrap();
        assert_eq!((&*record.text, record.truncated), (expected, !notices.is_empty()));
        let streamed = to_markdown(page.as_bytes(), &options, None, &main_filter(), &[100]);
        assert_eq!(streamed, (expected.into(), notices));
    }
}

#[test]
fn the_headline_stays_when_the_article_is_too_large_for_the_record() {
    let headline = ["Loans are up"; 9].join(" ");
    let (page, options) = (format!("<title>{headline}"), utf8().size_limit(200));
    let parts = PageParts::new().metadata(false).filter(main_filter()).markdown(true).article(true);
    let record = read_page(page.as_bytes(), &options, &parts, &[7]).unwrap();
    assert_eq!((record.text, record.article.unwrap().headline), (format!("# {headline}"), None));
    assert_markdown_invariants(page.as_bytes(), &options, u8::MAX, &[7]);
}

#[test]
fn the_headline_is_the_articles_with_or_without_a_url() {
    for choices in [0b0001_0110, 0b0101_0110] {
        assert_markdown_invariants(b"<h1><dl><dt> d<a href=x rel=me>x", &utf8(), choices, &[3]);
    }
}

#[test]
fn what_opens_before_the_main_content_still_applies_to_it() {
    let lines = paragraphs(ENGLISH, 1..6);
    let content = format!("<nav><ul>{}</ul></nav>{}", menu("Part"), wrap_each(&lines, "<p>#</p>"));
    for (open, start) in [("<blockquote>", "> In year 1"), ("<i>", "*In year 1")] {
        let markdown =
            filtered_markdown(&format!("<a href=/>Home</a>{open}{content}"), main_filter());
        assert!(markdown.starts_with(start), "{markdown}");
    }
}

#[test]
fn a_formula_after_the_last_kept_line_stays_whether_or_not_text_follows() {
    let prose = wrap_each(&paragraphs(ENGLISH, 1..6), "<p>#</p>");
    for (formula, expected) in [
        ("<script type='math/tex; mode=display'>x^2</script>", "$$\nx^2\n$$"),
        ("<div><img class=math alt=x^2 src=a.png></div>", "$x^2$"),
    ] {
        for rest in ["", "<hr><img src=b.png>", "<footer><a href=/>Home</a></footer>"] {
            let markdown = filtered_markdown(&format!("{prose}{formula}{rest}"), main_filter());
            assert!(markdown.ends_with(expected), "{markdown}");
        }
    }
}

#[test]
fn a_thematic_break_separates_posts() {
    let bodies = paragraphs(ENGLISH, 1..5);
    for markup in [
        POST,
        &format!("{POST}<hr>"),
        "<article><h4 class=username>@</h4><blockquote>#</blockquote></article>",
        "<table class=post><tr><td class=author><a href=/u>@</a><td><div>#</div></table>",
    ] {
        let markdown = filtered_markdown(&thread(markup, &bodies), main_filter());
        let posts = Vec::from_iter(markdown.split("\n\n---\n\n"));
        assert!(markdown.starts_with("# Opening hours\n") && posts.len() == 4, "{markdown}");
        assert!(posts.iter().zip(&bodies).all(|(post, body)| post.contains(body)), "{markdown}");
    }
}

#[test]
fn a_button_after_a_price_is_left_out() {
    let start = "<title>Lamp</title><main><h1>Lamp</h1>\
        <div class=price>$4.50 <button>Add to cart</button></div>";
    assert_eq!(before_prose(start, main_filter()), "# Lamp\n\n$4.50");
}
