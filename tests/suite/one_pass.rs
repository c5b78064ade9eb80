//! The jobs share one document state, so they agree about the base URL, the encoding and the text.

use tagsift::{
    ErrorKind, MarkdownReader, NoticeKind, Options, Page, PageParts, PageReader, TextFilter,
};

use crate::support::{
    markdown::to_markdown,
    properties::{filtered_text, read_page},
    record::utf8,
};

const URL: &str = "https://example.com/d/page";

fn read(page: &str, parts: &PageParts) -> Page {
    read_page(page.as_bytes(), &Options::new(), parts, &[1]).unwrap()
}

fn main_content() -> TextFilter {
    TextFilter::new().main(true)
}

/// Asserts that the only link of `page` has the URL `expected` in every job that waits for the end.
#[track_caller]
fn assert_url_in_whole_page_jobs(page: &str, expected: &str) {
    let markdown = format!("[x]({expected})");
    for filter in [TextFilter::new(), main_content()] {
        let record = read(page, &PageParts::new().markdown(true).filter(filter));
        assert_eq!((&*record.text, &*record.links[0].url), (&*markdown, expected), "{page}");
    }
    let (main, _) = to_markdown(page.as_bytes(), &Options::new(), Some(URL), &main_content(), &[1]);
    assert_eq!(main, markdown, "{page}");
}

#[test]
fn a_query_has_the_encoding_of_the_page_in_every_job() {
    for (page, query) in [
        ("<meta charset=utf-8><a href='/s?q=caf&eacute;'>x</a>", "q=caf%C3%A9"),
        ("<a href='/s?q=caf&eacute;'>x</a><meta charset=utf-8>", "q=caf%C3%A9"),
        ("<a href='/s?q=caf&eacute;'>x</a>", "q=caf%E9"),
        ("<base href='/s?&#x44F;'><a href=''>x</a><meta charset=koi8-r>", "%D1"),
    ] {
        let expected = format!("https://example.com/s?{query}");
        assert_url_in_whole_page_jobs(page, &expected);
        for repair in [false, true] {
            let options = Options::new().repair(repair);
            let (streamed, _) =
                to_markdown(page.as_bytes(), &options, Some(URL), &TextFilter::new(), &[1]);
            assert_eq!(streamed, format!("[x]({expected})"), "{page}");
        }
    }
}

#[test]
fn streamed_markdown_stops_waiting_for_the_encoding_after_a_mebibyte() {
    let mut reader = MarkdownReader::new(Options::new(), URL.parse().ok(), &TextFilter::new());
    let mut markdown = String::new();
    reader.feed(b"<p>first<p><a href='?&eacute;'>x</a><p>second<p>", &mut markdown).unwrap();
    assert_eq!(markdown, "first");
    reader.feed("word ".repeat(250_000).as_bytes(), &mut markdown).unwrap();
    assert!(markdown.starts_with(&format!("first\n\n[x]({URL}?%E9)\n\nsecond")));
}

#[test]
fn the_same_base_counts_for_the_links_the_markdown_and_the_canonical_url() {
    for (markup, folder) in [
        ("<base href=/b/><base href=/no/>", "b"),
        ("<base target=t><base href=/b/>", "b"),
        ("<datalist><base href=/b/></datalist>", "b"),
        ("<svg><foreignObject><base href=/b/></foreignObject></svg>", "b"),
        ("<template><base href=/no/></template><base href=/b/>", "b"),
        ("<svg><base href='/no/'/></svg>", "d"),
        ("<div><template shadowrootmode=open><base href=/no/></template></div>", "d"),
        ("<noscript><base href=/no/></noscript>", "d"),
        ("<iframe srcdoc='<base href=/no/>'></iframe>", "d"),
    ] {
        let (link, canonical) = ("<a href=c>x</a>", "<link rel=canonical href=c>");
        let expected = format!("https://example.com/{folder}/c");
        for page in [[markup, link, canonical].concat(), [link, canonical, markup].concat()] {
            assert_url_in_whole_page_jobs(&page, &expected);
            for links in [false, true] {
                let record = read(&page, &PageParts::new().text(false).links(links));
                assert_eq!(record.canonical.as_ref(), Some(&expected), "{page}");
            }
        }
    }
}

#[test]
fn a_base_cannot_give_a_markdown_link_a_script_scheme() {
    let record = read("<a href=c>x</a><base href=vbscript://a/>", &PageParts::new().markdown(true));
    assert_eq!(record.text, "[x](c)");
}

#[test]
fn a_long_base_cannot_make_main_markdown_exceed_the_size_limit_many_times() {
    let page = format!(
        "<p>{}<base href=/{}/>",
        "Some words and <a href=c>a link</a>. ".repeat(1000),
        "b".repeat(8000)
    );
    let options = utf8().size_limit(1 << 20);
    let (markdown, notices) =
        to_markdown(page.as_bytes(), &options, Some(URL), &main_content(), &[4096]);
    assert!(markdown.len() < 2 << 20 && markdown.ends_with("[a link](c)."), "{}", markdown.len());
    assert_eq!(notices, [NoticeKind::SimplifiedMarkdown]);
}

#[test]
fn no_filter_changes_the_text_of_a_link() {
    let only = |selector: &str| TextFilter::new().only(selector.parse().unwrap());
    let visible = || TextFilter::new().visible(true);
    for (content, filter, expected) in [
        ("un<b>believ</b>able", only("b"), "unbelievable"),
        ("un<b style=display:block>believ</b>able", visible(), "unbelievable"),
        ("un<b style=float:left>believ</b>able", visible(), "unbelievable"),
        ("one<div style=display:inline>two</div>", visible(), "one two"),
        ("one<xmp style=display:inline>two</xmp>", visible(), "one two"),
        ("one <i hidden>two</i>", visible(), "one two"),
    ] {
        let record = read(&format!("<a href=/x>{content}</a>"), &PageParts::new().filter(filter));
        assert_eq!(record.links[0].text, expected, "{content}");
    }
}

#[test]
fn main_content_repairs_a_wrong_label_unless_that_is_turned_off() {
    let page = "<p>Le café est très bon.".as_bytes();
    let served = Options::new().content_type("text/html; charset=iso-8859-1");
    for (options, filter, word) in [
        (served.clone(), main_content(), "café"),
        (served.clone().repair(false), main_content(), "cafÃ©"),
        (served, TextFilter::new(), "cafÃ©"),
    ] {
        assert!(filtered_text(page, &options, &filter, &[1]).contains(word));
        assert!(to_markdown(page, &options, None, &filter, &[1]).0.contains(word));
    }
}

#[test]
fn a_reader_goes_on_to_the_next_page_after_an_error() {
    let mut reader = PageReader::new(Options::new().size_limit(100), None);
    let mut page = Page::default();
    for text in ["Tea", "Cake"] {
        let before = page.clone();
        assert!(reader.feed(format!("<p title={}>", "x".repeat(200)).as_bytes()).is_err());
        assert_eq!(reader.finish_into(&mut page).unwrap_err().kind(), ErrorKind::SizeLimit);
        assert_eq!(page, before);
        reader.feed(text.as_bytes()).unwrap();
        reader.finish_into(&mut page).unwrap();
        assert_eq!(page.text, text);
    }
}

#[test]
fn a_reset_reader_guesses_the_encoding_by_its_new_address() {
    let (page, mut record) = (b"<p>\xE8\xF0", Page::default());
    let mut reader = PageReader::new(Options::new(), None);
    let encodings = ["http://a.ru/", "http://a.gr/"].map(|url| {
        reader.reset(Options::new(), url.parse().ok());
        reader.feed(page).unwrap();
        reader.finish_into(&mut record).unwrap();
        assert_eq!(
            Ok(&record),
            PageReader::new(Options::new(), url.parse().ok()).read(page).as_ref()
        );
        record.encoding.clone()
    });
    assert_ne!(encodings[0], encodings[1]);
}
