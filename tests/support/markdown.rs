//! Renders tagsift's Markdown with a CommonMark parser and compares the result with the text of the
//! original page.

use std::sync::mpsc;

use pulldown_cmark::{Event, Options as Extensions, Parser, Tag, TagEnd};
use tagsift::{MarkdownReader, NoticeKind, Options, PageParts, TextFilter, Url};

use super::{properties::read_page, record::chunks};

/// Returns the Markdown of `page` and the notices from the conversion.
pub fn to_markdown(
    page: &[u8],
    options: &Options,
    url: Option<&str>,
    filter: &TextFilter,
    chunk_sizes: &[usize],
) -> (String, Vec<NoticeKind>) {
    let (sender, notices) = mpsc::channel();
    let url = url.map(|url| Url::parse(url).expect("an address"));
    let mut reader = MarkdownReader::new(options.clone(), url, filter)
        .on_notice(move |notice| _ = sender.send(notice.kind()));
    let mut markdown = String::new();
    chunks(page, chunk_sizes).into_iter().for_each(|chunk| _ = reader.feed(chunk, &mut markdown));
    _ = reader.finish(&mut markdown);
    (markdown, notices.try_iter().collect())
}

/// Returns the text of the rendered `markdown`. Panics on any raw HTML other than `<br>` in a table
/// cell, and on a `javascript:` or `data:` URL.
pub fn render_to_text(markdown: &str) -> String {
    let (mut text, mut is_in_cell, mut is_in_image) = (String::new(), false, false);
    for event in
        Parser::new_ext(markdown, Extensions::ENABLE_TABLES | Extensions::ENABLE_STRIKETHROUGH)
    {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if Url::parse(&dest_url)
                    .is_ok_and(|url| ["javascript", "data"].contains(&url.scheme())) =>
            {
                panic!("{dest_url:?} in {markdown:?}")
            }
            Event::Start(Tag::Image { .. }) => is_in_image = true,
            Event::End(TagEnd::Image) => is_in_image = false,
            Event::Text(_) if is_in_image => {}
            Event::Text(piece) | Event::Code(piece) => text.push_str(&piece),
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. })
            | Event::End(
                TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link,
            ) => {}
            Event::Html(html) | Event::InlineHtml(html) => {
                assert!(is_in_cell && &*html == "<br>", "{html:?} in {markdown:?}");
                text.push('\n');
            }
            _ => {
                is_in_cell = event == Event::Start(Tag::TableCell);
                text.push('\n');
            }
        }
    }
    text
}

/// Whether a `base` tag may follow a link or an image in `page`.
fn has_base_after_a_link(page: &[u8]) -> bool {
    let page = String::from_utf8_lossy(page).to_ascii_lowercase();
    page.rsplit_once("<base")
        .is_some_and(|(before, _)| ["<a", "<img", "<image"].iter().any(|tag| before.contains(tag)))
}

/// Whether `page` may have an element that Markdown writes with other words than the plain text,
/// such as a power or a line number.
fn may_be_rewritten(page: &[u8], options: &Options) -> bool {
    let mut is_found = false;
    _ = tagsift::tokenize(page, options.clone(), |event| {
        if let tagsift::Event::Text(text) = event {
            is_found |= text.as_str().contains(['$', '\\']);
        }
        let tagsift::Event::StartTag(tag) = event else { return };
        is_found |= ["button", "input", "math", "m:math", "rt", "script", "sub", "sup"]
            .contains(&tag.name());
        is_found |= tag.attributes().any(|it| match it.name() {
            "class" => it.value().split(' ').any(|class| class.len() > 1 && class != "language-x"),
            "alt" => it.value().contains('$') || tag.attribute("src").is_some_and(|it| it.len() > 5),
            "href" => it.value().contains('#'),
            "style" => it.value().contains('-'),
            name => name.starts_with("data-"),
        });
    });
    is_found
}

/// Asserts that chunking does not change the Markdown from `MarkdownReader` or `PageReader`, and
/// that the rendered Markdown has no raw HTML and the same words as the readable text.
///
/// The bits of `choices` select the filters and whether links are resolved.
pub fn assert_markdown_invariants(
    page: &[u8],
    options: &Options,
    choices: u8,
    chunk_sizes: &[usize],
) {
    let is_chosen = |bit: u8| choices >> bit & 1 == 1;
    let is_main = is_chosen(1) && is_chosen(2);
    let filter = TextFilter::new().visible(is_chosen(0)).main(is_main);
    let filter = match (choices >> 3) % 8 {
        0 => filter.skip("li + li, .a, th".parse().expect("a selector")),
        1 => filter.only("li, td, code, b".parse().expect("a selector")),
        _ => filter,
    };
    // `read_page` uses this URL, so `to_markdown` needs the same URL and TLD to match it.
    let (options, url) = (&options.clone().tld("com"), Some("https://example.com/d/page"));
    let url = url.filter(|_| is_chosen(6));
    let (markdown, notices) = to_markdown(page, options, url, &filter, &[usize::MAX]);
    assert_eq!(
        to_markdown(page, options, url, &filter, chunk_sizes),
        (markdown.clone(), notices.clone())
    );
    let rendered = render_to_text(&markdown);

    let parts = PageParts::new().links(false).metadata(false).filter(filter);
    let markdown_record = read_page(page, options, &parts.clone().markdown(true), chunk_sizes);
    assert_eq!(
        read_page(page, options, &parts.clone().markdown(true), &[usize::MAX]),
        markdown_record
    );
    let (Ok(markdown_record), Ok(text_record)) =
        (markdown_record, read_page(page, options, &parts, chunk_sizes))
    else {
        return;
    };
    render_to_text(&markdown_record.text);
    // A `base` applies to all links of the record, but only to the later ones of streamed Markdown.
    if is_main || !has_base_after_a_link(page) {
        assert!(url.is_none() || markdown_record.truncated || markdown_record.text == markdown);
    }
    if text_record.truncated && !notices.contains(&NoticeKind::PartialMainText)
        || may_be_rewritten(page, options)
    {
        return;
    }
    // A code block may be split inside a word, at the size limit or between two `code` elements.
    let code_tags = page.windows(5).filter(|it| it.eq_ignore_ascii_case(b"<code")).count();
    let may_split_words = notices.contains(&NoticeKind::SimplifiedMarkdown)
        || code_tags > 1 && markdown.contains("```");
    let words = |text: &str| {
        let text = text.replace('\u{FEFF}', " ");
        let words = text.split_whitespace();
        let mut words: Vec<String> = match may_split_words {
            true => words.flat_map(str::chars).map(String::from).collect(),
            false => words.map(String::from).collect(),
        };
        // Text in a table but outside its cells is moved before the table, so ignore word order.
        if markdown.contains("| --- |") {
            words.sort();
        }
        words
    };
    assert_eq!(words(&rendered), words(&text_record.text), "{markdown:?}");
}
