//! Main content extraction.

mod confidence;
mod exclusions;
mod markdown;
mod structures;

use std::sync::mpsc;

use tagsift::{NoticeKind, Options, PageParts, Selectors, TextFilter, TextReader};

use crate::support::{
    properties::{assert_main_content_invariants, filtered_text, read_page},
    record::utf8,
};

const ARTICLE: &str = include_str!("../../../examples/pages/article.html");

const ENGLISH: &str = "In year # the library lent more books than ever before, and the reading room, \
    which had been shut for repairs, opened again to the town.";

fn main_filter() -> TextFilter {
    TextFilter::new().main(true)
}

fn main_text(page: &str) -> String {
    filtered_text(page.as_bytes(), &utf8(), &main_filter(), &[usize::MAX])
}

/// Returns one paragraph for each of `numbers`, by substituting the number for `#` in `sentence`.
fn paragraphs(sentence: &str, numbers: std::ops::Range<usize>) -> Vec<String> {
    numbers.map(|number| sentence.replace('#', &number.to_string())).collect()
}

/// Substitutes each of `lines` for the `#` in `markup`, and concatenates the results.
fn wrap_each(lines: &[String], markup: &str) -> String {
    lines.iter().map(|line| markup.replace('#', line)).collect()
}

fn menu(word: &str) -> String {
    wrap_each(&paragraphs(&format!("{word} #"), 0..12), "<li><a href=/a>#</a>")
}

/// A page with `content` in an `article`, between a menu and a footer.
fn page_with(content: &str) -> String {
    format!(
        "<title>Library</title><header><nav><ul>{}</ul></nav></header><article>{content}</article>\
         <footer><a href=/p>Privacy</a> All rights reserved.</footer>",
        menu("Section")
    )
}

/// Puts `markup` between paragraphs of prose, and returns the main text between those.
fn between_prose(markup: &str) -> String {
    let (above, below) = (paragraphs(ENGLISH, 1..5), paragraphs(ENGLISH, 5..9));
    let content = [wrap_each(&above, "<p>#</p>"), markup.into(), wrap_each(&below, "<p>#</p>")];
    let text = main_text(&page_with(&content.concat()));
    let rest = text.strip_prefix(&above.join("\n"));
    rest.and_then(|rest| rest.strip_suffix(&below.join("\n"))).expect(&text).trim().into()
}

/// A page whose story has doubtful lines before and after it.
pub(crate) fn short_story() -> String {
    format!(
        "<title>Loans are up</title><nav><a href=/>Home</a></nav><div><h1>Loans are up</h1>\
         <p>By Ann Example<p>5 March 2024{}<div>Photograph: the town's archive</div>\
         <div>This story was corrected on Tuesday.</div><div>Filed under <a href=/b>Books</a></div>\
         <div>Ann Example writes about books and schools. <a href=/a>More from her</a></div>\
         <div><a href=/n>Next: the ferry</a></div></div>",
        wrap_each(&paragraphs(ENGLISH, 1..4), "<p>#</p>")
    )
}

/// A forum thread with one post for each of `bodies`. `markup` is that of a post, with `@` for its
/// author and `#` for its body.
fn thread(markup: &str, bodies: &[String]) -> String {
    let post = |(index, body)| markup.replace('@', &format!("reader{index}")).replace('#', body);
    format!(
        "<title>Opening hours - Forum</title><nav><ul>{}</ul></nav><div class=thread>\
         <h1>Opening hours</h1>{}</div><footer><a href=/p>Privacy</a></footer>",
        menu("Board"),
        String::from_iter(bodies.iter().map(String::as_str).enumerate().map(post))
    )
}

const POST: &str = "<div class=post><div class=author><a href=/u>@</a></div>\
    <div class=content>#</div><ul class=buttons><li><a href=/q>Quote</a></ul></div>";

#[test]
fn an_article_is_extracted_without_its_menu_banner_teasers_and_comments() {
    let text = main_text(ARTICLE);
    for expected in ["opened again on Monday", "What has changed", "2024 41,300", "until nine"] {
        assert!(text.contains(expected), "{expected:?} in {text}");
    }
    for unexpected in ["Town News", "Sport", "cookies", "ferry", "my grandmother", "Privacy"] {
        assert!(!text.contains(unexpected), "{unexpected:?} in {text}");
    }
}

#[test]
fn extraction_works_in_any_language_and_without_class_names() {
    let languages = [
        ("Section", ENGLISH),
        (
            "Раздел",
            "В # году библиотека выдала больше книг, чем когда-либо прежде, а читальный зал, \
             закрытый на ремонт, снова открылся для горожан.",
        ),
        (
            "栏目",
            "第#年，图书馆借出的书比以往任何时候都多，因维修而关闭的阅览室也重新向全镇居民开放了。",
        ),
        (
            "قسم",
            "في العام # أعارت المكتبة كتبا أكثر من أي وقت مضى، وفتحت قاعة القراءة التي أغلقت \
             للإصلاح أبوابها من جديد لأهل البلدة.",
        ),
        (
            "หมวด",
            "ในปีที่ # ห้องสมุดให้ยืมหนังสือมากกว่าที่เคยมีมา \
             และห้องอ่านหนังสือซึ่งปิดซ่อมแซมได้เปิดให้ชาวเมืองใช้อีกครั้งหนึ่ง",
        ),
    ];
    for (word, sentence) in languages {
        let (menu, lines) = (menu(word), paragraphs(sentence, 1..7));
        for markup in ["<p>#</p>", "#<br><br>"] {
            let page = format!(
                "<table><tr><td><ul>{menu}</ul><td><div>{}</div></table><div>© 2003 {word}</div>",
                wrap_each(&lines, markup)
            );
            assert_eq!(main_text(&page), lines.join("\n"), "{markup}");
        }
    }
}

#[test]
fn a_page_with_only_boilerplate_keeps_the_best_of_it() {
    for (page, text) in [
        ("<p>Closed today.", "Closed today."),
        ("<nav class=menu hidden><a href=/>Home</a></nav>", "Home"),
        ("<p>&nbsp;<footer>©</footer>", "©"),
        ("<title>Only a title</title><script>a</script>", ""),
        ("", ""),
    ] {
        assert_eq!(main_text(page), text, "{page:?}");
    }
}

#[test]
fn the_other_filters_are_applied_first() {
    let (one, other) = (paragraphs(ENGLISH, 1..5), paragraphs(ENGLISH, 5..9));
    let page = page_with(&(wrap_each(&one, "<p>#</p>") + &wrap_each(&other, "<p hidden>#</p>")));
    let text = |filter| filtered_text(page.as_bytes(), &utf8(), &filter, &[7]);
    let list = |list| Selectors::new([list]).unwrap();
    assert_eq!(text(main_filter().visible(true)), one.join("\n"));
    assert_eq!(text(main_filter().skip(list("p:not([hidden])"))), other.join("\n"));
    assert_eq!(text(main_filter().only(list("footer"))), "Privacy All rights reserved.");
}

#[test]
fn only_the_text_of_the_page_record_changes() {
    let read = |parts| read_page(ARTICLE.as_bytes(), &utf8(), &parts, &[100]).unwrap();
    let mut whole = read(PageParts::new());
    assert!(whole.title.is_some() && whole.links.len() > 10);
    whole.text = main_text(ARTICLE);
    assert_eq!(read(PageParts::new().filter(main_filter())), whole);
}

#[test]
fn an_error_inside_elements_without_text_keeps_the_text_before_it() {
    for (start, text) in [("<div><p>", ""), ("<p>Closed today.<div><p>", "Closed today.")] {
        let page = format!("{start}<a href={}>", "a".repeat(2000));
        let options = utf8().size_limit(1000);
        assert_eq!(filtered_text(page.as_bytes(), &options, &main_filter(), &[100]), text);
    }
}

#[test]
fn a_line_that_is_cut_at_the_size_limit_is_kept_if_only_blank_lines_precede_it() {
    let line = "word ".repeat(1000);
    let page = format!("<pre>  </pre><p>{line}");
    let text = filtered_text(page.as_bytes(), &utf8().size_limit(2001), &main_filter(), &[100]);
    assert!((100..1500).contains(&text.len()) && line.starts_with(&text), "{text:?}");
    assert_main_content_invariants(page.as_bytes(), &utf8(), 2001, &[7]);
}

#[test]
fn at_the_size_limit_whole_text_blocks_are_chosen_from_the_buffered_prefix() {
    let lines = paragraphs(ENGLISH, 0..1000);
    let page = page_with(&wrap_each(&lines, "<p>#</p>"));
    let read = |options: Options| {
        let (sender, notices) = mpsc::channel();
        let mut reader = TextReader::new(options.clone(), &main_filter())
            .on_notice(move |notice| sender.send(notice.kind()).unwrap());
        let mut text = String::new();
        reader.feed(page.as_bytes(), &mut text).unwrap();
        reader.finish(&mut text).unwrap();
        let parts = PageParts::new().filter(main_filter());
        let record = read_page(page.as_bytes(), &options, &parts, &[999]).unwrap();
        assert_eq!(record.text, text);
        (text, Vec::from_iter(notices), record.truncated)
    };
    assert_eq!(read(utf8()), (lines.join("\n"), vec![], false));
    let (text, notices, is_truncated) = read(utf8().size_limit(50_000));
    let count = text.lines().count();
    assert!(count > 50 && text.len() < 50_000 && is_truncated, "{count} lines");
    assert_eq!((text, notices), (lines[..count].join("\n"), vec![NoticeKind::PartialMainText]));
}
