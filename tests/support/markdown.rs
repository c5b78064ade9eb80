//! Compares tagsift's rendered Markdown with the text of the original page.

use std::sync::mpsc;

use tagsift::{MarkdownReader, NoticeKind, Options, PageParts, PageReader, TextFilter, Url};

use super::{
    properties::read_page,
    record::chunks,
    rendering::{render, render_extended},
};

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

/// Whether a `base` tag may follow a link or an image in `page`.
fn has_base_after_a_link(page: &[u8]) -> bool {
    let page = String::from_utf8_lossy(page).to_ascii_lowercase();
    page.rsplit_once("<base")
        .is_some_and(|(before, _)| ["<a", "<img", "<image"].iter().any(|tag| before.contains(tag)))
}

/// How far the words of a page's Markdown can differ from those of its plain text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Difference {
    None,
    /// There may be formulas from scripts, of which the plain text has nothing.
    AddedFormulas,
    /// There may be an element that is written with other words, such as a power or a line number.
    Rewritten,
}

fn possible_difference(page: &[u8], options: &Options) -> Difference {
    let mut difference = Difference::None;
    _ = tagsift::tokenize(page, options.clone(), |event| {
        let tagsift::Event::StartTag(tag) = event else { return };
        let has_marker = tag.attributes().any(|it| match it.name() {
            "alt" => it.value().contains(['$', '\\']),
            "class" => it.value().split(' ').any(|class| class.len() > 1 && class != "language-x"),
            "href" => it.value().contains('#'),
            "src" => it.value().contains("tex") || it.value().contains("math"),
            "style" => it.value().contains('-'),
            name => name.starts_with("data-"),
        });
        let name = tag.name();
        difference = difference.max(match name {
            _ if has_marker || name.contains("math") => Difference::Rewritten,
            "button" | "mjx-container" | "rt" | "sub" | "sup" => Difference::Rewritten,
            "input" if tag.attribute("disabled").is_some() => Difference::Rewritten,
            "script"
                if tag.attribute("type").is_some_and(|it| it.to_lowercase().contains("tex")) =>
            {
                Difference::AddedFormulas
            }
            _ => Difference::None,
        });
    });
    difference
}

/// Whether `text` may have TeX between delimiters.
fn may_have_tex(text: &str) -> bool {
    [r"\(", r"\[", r"\begin{", "$$"].iter().any(|opener| text.contains(opener))
        || text.matches('$').count() > 1 && text.contains(['\\', '^', '_'])
}

/// Asserts that chunking does not change the Markdown from `MarkdownReader` or `PageReader`, and
/// that the rendered Markdown has no raw HTML and the same words as the readable text. This
/// holds with and without the extensions for formulas and footnotes. Main content starts with the
/// article's headline, instead of the lines that show it.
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
    let (filter, has_selectors) = match (choices >> 3) % 8 {
        0 => (filter.skip("li + li, .a, th".parse().expect("a selector")), true),
        1 => (filter.only("li, td, code, b".parse().expect("a selector")), true),
        _ => (filter, false),
    };
    // `read_page` uses this URL, so `to_markdown` needs the same URL and TLD to match it.
    let (options, url) = (&options.clone().tld("com"), Some("https://example.com/d/page"));
    let url = url.filter(|_| is_chosen(6));
    let (markdown, notices) = to_markdown(page, options, url, &filter, &[usize::MAX]);
    assert_eq!(
        to_markdown(page, options, url, &filter, chunk_sizes),
        (markdown.clone(), notices.clone())
    );
    // Rendering asserts that there is no raw HTML, even if the words are not compared below.
    render_extended(&markdown);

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
    for is_extended in [false, true] {
        render(&markdown_record.text, is_extended);
    }
    // A `base` applies to all links of the record, but only to the later ones of streamed Markdown.
    if is_main || !has_base_after_a_link(page) {
        assert!(url.is_none() || markdown_record.truncated || markdown_record.text == markdown);
    }
    let difference = possible_difference(page, options);
    let has_formulas = difference == Difference::AddedFormulas;
    if text_record.truncated && !notices.contains(&NoticeKind::PartialMainText)
        || difference == Difference::Rewritten
        || may_have_tex(&text_record.text)
        // In a code block, a formula is text.
        || has_formulas && markdown.contains("```")
    {
        return;
    }
    // A code block may be split inside a word, at the size limit or between two `code` elements.
    // A formula may split a word too.
    let has_code_tag = page.windows(5).any(|it| it.eq_ignore_ascii_case(b"<code"));
    let may_split_words = has_formulas
        || notices.contains(&NoticeKind::SimplifiedMarkdown)
        || has_code_tag && markdown.contains("```");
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
    let renderings = |markdown: &str| {
        let plain = (!has_formulas).then(|| render(markdown, false));
        [plain, render_extended(markdown)].into_iter().flatten().map(|it| it.text)
    };
    let headline = is_main.then(|| headline(page, options, url, parts, &markdown)).flatten();
    let Some(headline) = headline else {
        for text in renderings(&markdown) {
            assert_eq!(words(&text), words(&text_record.text), "{markdown:?}");
        }
        return;
    };
    let (heading, body) = split_heading(&markdown);
    if may_have_tex(&headline) || has_formulas && heading.contains('$') {
        return;
    }
    let wanted = fold(&headline);
    assert!(has_selectors || fold(&render(heading, false).text) == wanted, "{markdown:?}");
    // Only the headline is added, and only the lines that may show it are dropped.
    for text in renderings(body) {
        assert!(is_subsequence(&words(&text), &words(&text_record.text)), "{markdown:?}");
    }
    let is_other = |line: &&str| !wanted.contains(&fold(line)) && !fold(line).contains(&wanted);
    let other_lines = Vec::from_iter(text_record.text.lines().filter(is_other)).join("\n");
    for text in renderings(&markdown) {
        assert!(is_subsequence(&words(&other_lines), &words(&text)), "{markdown:?}");
    }
}

/// Returns the headline that the main-content `markdown` of `page` should start with. The words of
/// the `url` take part in that choice.
fn headline(
    page: &[u8],
    options: &Options,
    url: Option<&str>,
    parts: PageParts,
    markdown: &str,
) -> Option<String> {
    let url = url.map(|url| Url::parse(url).expect("an address"));
    let mut reader = PageReader::with_parts(options.clone(), url, &parts.article(true));
    let record = reader.feed(page).and_then(|()| reader.finish()).expect("a record");
    // A record drops an article that takes over half of the size limit. The Markdown keeps its
    // headline, so any first heading may be that headline.
    let (heading, _) = split_heading(markdown);
    let own = (record.truncated && !heading.is_empty()).then(|| render(heading, false).text);
    record.article.expect("an article").headline.or(own)
}

/// Splits `markdown` after the first-level heading that it starts with, which may be absent.
fn split_heading(markdown: &str) -> (&str, &str) {
    let heading = markdown.split('\n').next().filter(|line| line.starts_with("# "));
    markdown.split_at(heading.map_or(0, str::len))
}

/// Returns the letters and digits of `text`, in lower case.
fn fold(text: &str) -> String {
    text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn is_subsequence(part: &[String], whole: &[String]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|word| whole.any(|it| it == word))
}
