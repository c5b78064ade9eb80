//! Markdown for input that is too long to buffer, and for input that could expand excessively.

use tagsift::{MarkdownReader, NoticeKind, PageParts, TextFilter};

use super::{UNFILTERED, markdown};
use crate::support::{
    markdown::{assert_markdown_invariants, to_markdown},
    properties::read_page,
    record::utf8,
};

/// The number of buffered bytes at which a paragraph is flushed even in the middle of a word.
const MAX_PARAGRAPH_BUFFER: usize = 128 << 10;

fn markdown_with_limit(page: &str, limit: usize, filter: &TextFilter) -> (String, Vec<NoticeKind>) {
    to_markdown(page.as_bytes(), &utf8().size_limit(limit), None, filter, &[7])
}

#[test]
fn a_long_paragraph_streams_without_being_split() {
    let page = "some <b>bold</b> <a href=x>link</a> file_name<br>".repeat(5000);
    assert_eq!(markdown(&page), ["some **bold** [link](x) file_name"; 5000].join("  \n"));
    for page in [page, "水".repeat(100_000)] {
        let (mut reader, mut out) =
            (MarkdownReader::new(utf8(), None, &TextFilter::new()), String::new());
        reader.feed(page.as_bytes(), &mut out).unwrap();
        assert!(out.len() > markdown(&page).len() * 3 / 4);
    }
}

#[test]
fn no_markup_forms_across_the_flush_boundary_of_a_long_paragraph() {
    let suffixes = [
        "*a*",
        "_a_ ",
        "`a`",
        "[a](b)",
        "&lt;a>",
        "&amp;lt;",
        "\\*",
        "!<a href=x>a</a>",
        "<b>ab</b>",
        "<code>ab</code>",
        "<i><b>a</b>b</i>",
        "<a href=x><s>ab</s></a>",
        "<br>1. a",
        "<br>==",
        "<br>a|<br>|-|",
        " #",
    ];
    for (index, suffix) in suffixes.into_iter().enumerate() {
        // Try several lengths so that each suffix straddles the flush boundary, however much else
        // is buffered with the text.
        for slack in (0..8).flat_map(|offset| [64 + offset, 128 + offset]) {
            let start = ["", "<h1>"][(index + slack) % 2];
            let page = format!("{start}{}{suffix}", ".".repeat(MAX_PARAGRAPH_BUFFER - slack));
            assert_markdown_invariants(page.as_bytes(), &utf8(), UNFILTERED, &[50_001]);
        }
    }
}

#[test]
fn a_table_or_code_block_over_the_limit_is_simplified_with_a_notice() {
    let (filter, notices) = (TextFilter::new(), vec![NoticeKind::SimplifiedMarkdown]);
    let table = format!("<table>{}", "<tr><td>a<td>b".repeat(20));
    assert_eq!(
        markdown_with_limit(&table, 200, &filter),
        (["a\n\nb"; 20].join("\n\n"), notices.clone())
    );
    assert_eq!(markdown_with_limit(&table, 9000, &filter), (markdown(&table), vec![]));
    let code = "```c\nabcdefgh\nabcdefgh\n```";
    let page = format!("<pre class=lang-c>{}", "abcdefgh\n".repeat(4));
    assert_eq!(markdown_with_limit(&page, 20, &filter), ([code; 2].join("\n\n"), notices));
}

#[test]
fn empty_line_elements_count_against_the_limit_of_a_code_block() {
    let convert = |line: &str| {
        let page = format!("<pre><code>a</code>{}", line.repeat(30));
        markdown_with_limit(&page, 20, &TextFilter::new())
    };
    assert_eq!(convert("<code></code>"), convert("\n"));
    assert_eq!(convert("\n").1, [NoticeKind::SimplifiedMarkdown]);
}

#[test]
fn a_table_is_measured_by_what_it_expands_to() {
    let notices = |page: String, limit| markdown_with_limit(&page, limit, &TextFilter::new()).1;
    let table = |code: String| format!("<table><tr><td>a<td>b<tr><td><pre>{code}");
    assert_eq!(notices(table("x ".repeat(500)), 2000), []);
    assert_eq!(notices(table("x\n".repeat(500)), 2000), [NoticeKind::SimplifiedMarkdown]);
    let bars = format!("<table><td>a<td><script type=math/tex>{}</script>", "|".repeat(500));
    assert_eq!(notices(bars, 2000), [NoticeKind::SimplifiedMarkdown]);
    assert_eq!(notices(table("x".repeat(1 << 20)), 1 << 25), [NoticeKind::SimplifiedMarkdown]);
}

#[test]
fn a_record_stops_writing_a_buffered_table_at_the_limit() {
    const LIMIT: usize = 1 << 20;
    let start = format!("{}<a href=/{}><table><td>", "<blockquote>".repeat(32), "x".repeat(100));
    for rest in ["<p>a".repeat(15_000) + "<h1>", "<tr><td>a<td>b".repeat(5000)] {
        let (page, parts) = (start.clone() + &rest, PageParts::new().markdown(true).links(false));
        let record = read_page(page.as_bytes(), &utf8().size_limit(LIMIT), &parts, &[999]).unwrap();
        assert!(record.truncated && record.text.capacity() < 3 * LIMIT);
    }
}

#[test]
fn code_that_would_be_mostly_line_prefixes_is_written_outside_its_containers() {
    let page = |lines| format!("<blockquote><li>a<pre>b{}c</pre>d", "\n".repeat(lines));
    let convert = |lines| markdown_with_limit(&page(lines), 1 << 25, &TextFilter::new());
    let inside = format!("> - a\n>\n>   ```\n>   b{}\n>   c\n>   ```\n>\n>   d", "\n>".repeat(999));
    assert_eq!(convert(1000), (inside, vec![]));
    let outside = format!("> - a\n\n```\nb{}c\n```\n\n> - d", "\n".repeat(400_000));
    assert_eq!(convert(400_000), (outside, vec![NoticeKind::SimplifiedMarkdown]));

    let code = format!("<pre>a{}b</pre>", "\n".repeat(10_000));
    let page = "<blockquote>".repeat(32) + &code.repeat(100);
    assert!(markdown(&page).len() < 3 * page.len());
}

#[test]
fn main_content_whose_structure_exceeds_the_limit_is_plain_text() {
    let page = format!("{}<li>The only *line*", "<img src=a>".repeat(200));
    let expected = (r"The only \*line\*".into(), vec![NoticeKind::SimplifiedMarkdown]);
    assert_eq!(markdown_with_limit(&page, 2000, &TextFilter::new().main(true)), expected);
}

#[test]
fn a_truncated_page_record_has_no_html() {
    let stars = "*.".repeat(400);
    let cases = [
        (format!("a <code>&lt;script>{}</code>", "b".repeat(1200)), "a "),
        (format!("<table><th>a<br>{stars}<th>b"), "| a"),
        (format!("<table><th>[a<th>](b){stars}"), "| "),
    ];
    for (page, expected) in cases {
        let parts = PageParts::new().markdown(true);
        let record = read_page(page.as_bytes(), &utf8().size_limit(1100), &parts, &[9]).unwrap();
        assert_eq!((&*record.text, record.truncated), (expected, true));
    }
}

#[test]
fn a_long_base_is_applied_only_to_the_first_links() {
    let base = format!("http://a/{}/", "b".repeat(8000));
    let page = format!("<base href={base}>{}<a href=//c>y", "<a href=a>x</a> ".repeat(20_000));
    let (markdown, notices) = markdown_with_limit(&page, 1 << 25, &TextFilter::new());
    assert!(markdown.starts_with(&format!("[x]({base}a) ")));
    assert!(markdown.ends_with(" [x](a) [y](http://c/)") && markdown.len() < 2 * page.len());
    assert_eq!(notices, [NoticeKind::SimplifiedMarkdown]);
    assert_markdown_invariants(page.as_bytes(), &utf8(), UNFILTERED, &[1000]);
}

#[test]
fn output_is_linear_in_the_page() {
    let pages = [
        "<blockquote>x".repeat(5000),
        "<ol start=999><li>x".repeat(5000),
        format!("<table>{}", "<tr><td colspan=1000 rowspan=65534>x".repeat(2000)),
        format!("<table>{}{}", "<td>x".repeat(5000), "<tr><td>x".repeat(5000)),
        format!("<a href={}>{}", "x".repeat(20_000), "<p>x</p>".repeat(5000)),
        format!("<picture><source srcset={}>{}", "x".repeat(2000), "<img>".repeat(500)),
        format!("<picture><source data-srcset={}>{}", "x".repeat(2000), "<img>".repeat(500)),
    ];
    for page in pages {
        assert!(markdown(&page).len() < 12 * page.len(), "{}", &page[..40]);
        assert_markdown_invariants(page.as_bytes(), &utf8(), UNFILTERED, &[1000]);
    }
}

#[test]
fn a_formula_that_is_too_deep_or_too_large_is_its_text_with_a_notice() {
    let letters = "x".repeat(2000);
    for (content, limit, text) in [
        (format!("{}<mi>x</mi>", "<msqrt>".repeat(200)), 1 << 20, "x"),
        ("<mi>x</mi>".repeat(2000), 5000, &letters),
        (format!("<mi>{letters}</mi>"), 1000, &letters),
    ] {
        let page = format!("<math>{content}</math> <math><mi>y</mi></math>");
        let expected = (format!("{text} $y$"), vec![NoticeKind::SimplifiedMarkdown]);
        assert_eq!(markdown_with_limit(&page, limit, &TextFilter::new()), expected);
    }
}
