//! Markdown with filters, main content extraction, URL resolution and the page record.

use tagsift::{MarkdownReader, Options, PageParts, TextFilter};

use super::filtered_markdown;
use crate::support::{markdown::to_markdown, properties::read_page, record::utf8};

/// Puts `content` between paragraphs of prose in an `article`, with a menu and a footer around the
/// article. Returns the part of the main content's Markdown that lies between the paragraphs.
fn main_content(content: &str) -> String {
    let prose = |year| {
        format!(
            "In {year} the library lent more books than ever before, and the reading room, which had \
             been shut for repairs, opened again to the town."
        )
    };
    let [before, after] = [1..4, 4..7].map(|years| years.map(prose).collect::<Vec<_>>());
    let menu: String =
        (0..12).map(|index| format!("<li><a href=/{index}>Section {index}</a>")).collect();
    let page = format!(
        "<header><img src=logo><nav><ul>{menu}</ul></nav></header><article><p>{}</p>{content}<p>{}\
         </article><hr><footer><img src=badge><a href=/p>Privacy</a> All rights reserved.</footer>",
        before.join("<p>"),
        after.join("<p>"),
    );
    let markdown = filtered_markdown(&page, &TextFilter::new().main(true));
    let between = markdown.strip_prefix(&before.join("\n\n"));
    between.and_then(|rest| rest.strip_suffix(&after.join("\n\n"))).expect(&markdown).trim().into()
}

#[test]
fn a_kept_text_block_keeps_its_list_quote_or_table() {
    let line = "The room is warm, and it has forty chairs and as many lamps, for anyone to use.";
    let cases = [
        ("<ol start=3><li>#</ol>", "3. #"),
        ("<blockquote><ul><li><i>#</i></ul></blockquote>", "> - *#*"),
        (
            "<table><th>Year<th>Loans<tr><td>1<td>40</table>",
            "| Year | Loans |\n| --- | --- |\n| 1 | 40 |",
        ),
        ("<pre>a<br><br>  b</pre>", "```\na\n\n  b\n```"),
    ];
    for (content, expected) in cases {
        assert_eq!(main_content(&content.replace('#', line)), expected.replace('#', line));
    }
}

#[test]
fn an_image_between_kept_text_blocks_is_kept() {
    let share_links = "<div class=share><a href=/s>Share</a> <a href=/t>Tweet</a></div>";
    assert_eq!(main_content("<figure><img src=a alt=b></figure><hr>"), "![b](a)\n\n---");
    assert_eq!(main_content("<a href=big><img src=a></a>"), "[![](a)](big)");
    assert_eq!(main_content(&format!("<img src=a>{share_links}")), "![](a)");
    assert_eq!(main_content(&format!("<a href=ad><img src=a></a>{share_links}")), "");
}

#[test]
fn filtered_out_elements_produce_no_markdown_structure() {
    let selectors = |list: &str| list.parse().unwrap();
    let cases = [
        (TextFilter::new().skip(selectors("nav")), "<nav><li></li><img src=a><hr></nav>b", "b"),
        (TextFilter::new().only(selectors("p")), "<li><b>a<p>b <i>c</i></p>", "b *c*"),
        (TextFilter::new().only(selectors("code")), "<pre>a<code>b\n c</code>", "```\nb\n c\n```"),
        (TextFilter::new().visible(true), "<ol><li hidden>a<li>b<img hidden src=c>", "1. b"),
        (TextFilter::new().visible(true), "a<li style=display:inline>b", "ab"),
        (
            TextFilter::new().visible(true).main(true),
            "<pre style=display:inline> <li>a",
            "```\na\n```",
        ),
        (TextFilter::new(), "<template><img src=a></template><video><img src=a></video>", ""),
    ];
    for (filter, page, expected) in cases {
        assert_eq!(filtered_markdown(page, &filter), expected, "{page}");
    }
}

#[test]
fn urls_are_resolved_once_there_is_a_base() {
    let base = Some("https://example.com/a/b");
    let cases = [
        (
            base,
            "<a href=c>x</a><img src=../d>",
            "[x](https://example.com/a/c)![](https://example.com/d)",
        ),
        (
            base,
            "<template><base href=/t/></template><base href=/e/><a href=c>x",
            "[x](https://example.com/e/c)",
        ),
        (base, "<meta charset=koi8-r><a href=?&#1095;>x", "[x](https://example.com/a/b?%DE)"),
        (base, "<a href=http://[>x", "[x](http://[)"),
        (
            None,
            "<a href=HTTP://A>x</a><base href=http://b><a href=c>y",
            "[x](HTTP://A)[y](http://b/c)",
        ),
    ];
    for (url, page, expected) in cases {
        let (markdown, _) =
            to_markdown(page.as_bytes(), &Options::new(), url, &TextFilter::new(), &[1]);
        assert_eq!(markdown, expected);
    }
}

#[test]
fn a_block_is_written_as_soon_as_it_ends() {
    let (mut reader, mut out) =
        (MarkdownReader::new(utf8(), None, &TextFilter::new()), String::new());
    let cases = [
        ("<h1>a</h1><li>b", "# a"),
        ("<li>c<table><th>d<th>e", "\n\n- b\n- c"),
        ("<h2>", "\n\n  d\n\n  e"),
    ];
    for (chunk, expected) in cases {
        reader.feed(chunk.as_bytes(), &mut out).unwrap();
        assert_eq!(std::mem::take(&mut out), expected);
    }
}

#[test]
fn markdown_changes_only_the_text_of_the_page_record() {
    let page = b"<title>T</title><h1>a</h1><a href=b>c</a>";
    let read = |parts: PageParts| read_page(page, &utf8(), &parts, &[3]).unwrap();
    let mut expected = read(PageParts::new());
    expected.text = "# a\n\n[c](https://example.com/d/b)".into();
    assert_eq!(read(PageParts::new().markdown(true)), expected);
    assert_eq!(read(PageParts::new().markdown(true).text(false)).text, "");
}
