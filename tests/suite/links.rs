//! Link extraction.

use tagsift::{Link, LinkExtractor, Options, PageParts, PageReader, tokenize};

use crate::support::{properties::text_and_links, record::utf8};

/// Returns the links of `page`, separated by `|` and without `https://example.com`. Asserts that
/// feeding one byte at a time has the same result.
fn links(page: impl AsRef<[u8]>, options: &Options) -> String {
    let [whole, bytewise] = [usize::MAX, 1].map(|chunk_size| {
        text_and_links(page.as_ref(), options, Some("https://example.com/d/page"), &[chunk_size]).1
    });
    assert_eq!(whole, bytewise);
    whole.join("|").replace("https://example.com", "")
}

fn check(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(links(page, &utf8()), *expected, "{page}");
    }
}

#[test]
fn links_are_extracted_from_each_kind_of_element() {
    check(&[
        (
            "<a href=a><area href=b><link href=c><form action=d>",
            "a /d/a|area /d/b|link /d/c|form /d/d",
        ),
        (
            "<script src=/a></script><iframe src=/b></iframe><frame src=/c>",
            "script /a|iframe /b|frame /c",
        ),
        ("<img src=/a srcset='/b,1 1x, /c 2x'><image src=/d>", "img /a|img /b,1|img /c|img /d"),
        (
            "<meta http-equiv=Refresh content='0; URL=/a'><meta name=refresh content='0;url=/b'>",
            "meta /a",
        ),
        ("<svg><a xlink:href=/a></a><a href=/b xlink:href=/c></a><script src=/d />", "a /a|a /b"),
        ("<frameset><frame src=/a></frameset><script>'<a href=/no>'</script>", "frame /a"),
        ("<a name=x><a href=''><img src=''><div href=/a>", "a /d/page"),
        ("<template><a href=/a></template><script>'<a href=/b>'</script><!--<a href=/c>-->", ""),
    ]);
}

#[test]
fn urls_resolve_as_in_a_browser() {
    check(&[
        ("<a href=' ../a\n b?x=1&amp;y#z '>", "a /a%20b?x=1&y#z"),
        (
            "<a href=//Other.example:443><a href=\\x><a href=mailto:a@b>",
            "a https://other.example/|a /x|a mailto:a@b",
        ),
        ("<a href='http://[bad'><a href=/next>", "a http://[bad|a /next"),
    ]);
}

#[test]
fn the_first_base_applies_to_the_links_after_it() {
    check(&[
        ("<a href=a><base target=x><base href=/b/><base href=/c/><a href=a>", "a /d/a|a /b/a"),
        ("<base href='http://['><base href=/b/><a href=a>", "a /d/a"),
        ("<base href=javascript:x><a href=a>", "a /d/a"),
        (
            "<template><base href=/b/></template><svg><base href=/c/ /></svg><noscript><base href=/e/></noscript><a href=a>",
            "a /d/a",
        ),
    ]);
}

#[test]
fn a_huge_base_is_not_copied_into_every_link() {
    let page = format!("<base href=/{}/><a href=a><a href=https://b.example/>", "x".repeat(10_000));
    assert_eq!(links(page, &utf8()), "a a|a https://b.example/");
}

#[test]
fn links_in_noscript_are_found_with_scripting_on_or_off() {
    let page = "<noscript><a\r\nhref=/a><img src='/b?&lt;'></noscript><style><a href=/no></style><a href=/c>";
    for scripting in [true, false] {
        assert_eq!(links(page, &utf8().scripting(scripting)), "a /a|img /b?%3C|a /c");
    }
    check(&[(
        "<noscript><iframe src='/a'/></noscript><noscript><template><a href=/no></noscript><a href=/b>",
        "iframe /a|a /b",
    )]);
    assert_eq!(
        links("<noscript><style><img src=/no></style></noscript>", &utf8().scripting(false)),
        ""
    );
}

#[test]
fn an_oversized_tag_in_noscript_is_reported_at_the_end() {
    let found = links(
        "<noscript><img src='far too long a value'></noscript><a href=/a>",
        &utf8().size_limit(16),
    );
    assert!(found.starts_with("a /a|the tag at offset 10 passes the size limit"), "{found}");
}

#[test]
fn a_query_is_encoded_in_the_pages_encoding() {
    let options = Options::new();
    assert_eq!(
        links(b"<meta charset=cp1251><a href=/\xFF?\xFF&#x6C34;#\xFF>", &options),
        "a /%D1%8F?%FF%26%2327700%3B#%D1%8F"
    );
    // The first link is buffered until the encoding is known, and the second link must still come
    // after it.
    assert_eq!(
        links("<a href=/?&#1103;><a href=/b><meta charset=cp1251>", &options),
        "a /?%FF|a /b"
    );
    let many = format!("<a href=/?&#1103;>{}", "<a href=/b>".repeat(7000));
    assert!(links(many, &Options::new().hint("koi8-r")).starts_with("a /?%D1|"));
    let utf16: Vec<u8> = "\u{FEFF}<a href=/?я>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(links(utf16, &options), "a /?%D1%8F");
}

#[test]
fn a_link_has_its_rel_and_charset_and_may_be_unresolved() {
    let (mut extractor, mut found) = (LinkExtractor::new(&utf8(), None), Vec::new());
    let mut on_link = |link: Link<'_>| {
        found.push(format!(
            "{} {} {} {:?} {:?}",
            link.attribute(),
            link.url(),
            link.is_resolved(),
            link.rel(),
            link.charset()
        ));
    };
    let page = b"<a href=x rel=nofollow charset=koi8-r><base href=http://a.example><img src=x>";
    tokenize(page, utf8(), |event| extractor.push(event, &mut on_link)).unwrap();
    assert_eq!(
        found,
        [
            "href x false Some(\"nofollow\") Some(\"koi8-r\")",
            "src http://a.example/x true None None"
        ]
    );
}

#[test]
fn any_number_of_slashes_may_precede_a_host() {
    for href in ["///b.org/x", "////b.org/x", " /\\/b.org/x", "/\t//b.org/x", "https:///b.org/x"] {
        assert_eq!(links(format!("<a href='{href}'>"), &utf8()), "a https://b.org/x", "{href}");
    }
}

#[test]
fn every_url_attribute_is_extracted() {
    check(&[
        (
            "<video src=/a poster=/b><source src=/c srcset='/d, /e 2x'><track src=/f></video><audio src=/g>",
            "video /a|video /b|source /c|source /d|source /e|track /f|audio /g",
        ),
        (
            "<embed src=/a><object data=/b></object><link imagesrcset='/c 1x'><a ping='/d /e'>",
            "embed /a|object /b|link /c|a /d|a /e",
        ),
        (
            "<input src=/a formaction=/b><button formaction=/c><q cite=/d><ins cite=/e><del cite=/f><blockquote cite=/g>",
            "input /a|input /b|button /c|q /d|ins /e|del /f|blockquote /g",
        ),
        ("<p><template shadowrootmode=open><base href=/no/></template><a href=a>", "a /d/a"),
        (
            "<svg><image href=/a /><use xlink:href=#b /></svg><img data-src=/no style='a:url(/no)'>",
            "image /a|use /d/page#b",
        ),
        (
            "<svg><script href=/a /><script xlink:href=/b src=/no>x</script><feImage href=/c xlink:href=/no /></svg>\
             <feImage href=/no><script href=/no></script><math><script href=/no>",
            "script /a|script /b|feimage /c",
        ),
        (
            "<p><template shadowrootmode=closed><a href=/a></a><template><a href=/no></template></template><a href=/b>",
            "a /a|a /b",
        ),
        (
            "<iframe srcdoc='<a href=a><base href=/i/><iframe srcdoc=\"&amp;lt;img src=b>\">'></iframe><a href=c>",
            "a /d/a|img /i/b|a /d/c",
        ),
    ]);
}

/// Extracts the links of `page` with `all_sources`, and formats each with `describe`.
fn describe_links(page: &str, describe: impl Fn(Link<'_>) -> String) -> String {
    let mut extractor =
        LinkExtractor::new(&utf8(), "https://example.com/".parse().ok()).all_sources(true);
    let mut links = Vec::new();
    tokenize(page.as_bytes(), utf8(), |event| {
        extractor.push(event, |link| links.push(describe(link)))
    })
    .unwrap();
    extractor.finish(|link| links.push(describe(link))).unwrap();
    links.join("|")
}

#[test]
fn all_sources_add_lazy_images_and_css() {
    let page = "<x-y data-src=a data-srcset='b, c 2x' style='background:URL( \"d\" ),url(e\\)f)'></x-y>\
        <style>@namespace s url(no); @import 'g'; /* url(no) */ p { content: 'url(no)'; x: image-set('h' 1x) }</style>\
        <template><style>@import 'no'</style></template><svg><style>@import url(i)";
    assert_eq!(describe_links(page, |link| link.raw().into()), "a|b|c|d|e)f|g|h|i");
}

#[test]
fn a_link_has_its_span_noscript_flag_and_parsed_url() {
    let page =
        "<a href='/a'><noscript>\r\n<img src=b/../c></noscript><iframe srcdoc='<a href=//[>'>";
    let describe = |link: Link<'_>| {
        assert_eq!(
            link.to_url().map(String::from).as_deref(),
            link.is_resolved().then(|| link.url())
        );
        format!(
            "{} {}",
            &page[link.span().start as usize..link.span().end as usize],
            link.is_in_noscript()
        )
    };
    assert_eq!(describe_links(page, describe), "/a false|b/../c true|<a href=//[> false");
}

#[test]
fn no_link_follows_a_break() {
    let (mut extractor, mut count) = (LinkExtractor::new(&utf8(), None), 0);
    let mut on_link = |_: Link<'_>| {
        count += 1;
        std::ops::ControlFlow::Break(())
    };
    let summary = tokenize(b"<img srcset='a, b'><a href=c>", utf8(), |event| {
        extractor.try_push(event, &mut on_link)
    });
    assert!(summary.unwrap().was_stopped() && count == 1);
}

#[test]
fn a_long_rel_is_not_repeated_for_each_url_in_a_list() {
    let page = format!("<a rel={} href=a ping='b c'>", "x".repeat(300));
    assert_eq!(describe_links(&page, |link| link.rel().map_or(0, str::len).to_string()), "300|0|0");
}

#[test]
fn a_link_reports_the_name_of_a_custom_element() {
    let long = "x".repeat(300);
    let page = format!(
        "<Lazy-Image data-src=a data-srcset=b></lazy-image><svg><rect style='fill:url(c)'/></svg><img src=d>\
         <noscript><x-y data-src=e></noscript><{long} data-src=f data-srcset=g>"
    );
    let expected = format!("lazy-image|lazy-image|rect|img|x-y|{long}|");
    assert_eq!(describe_links(&page, |link| link.element_name().into()), expected);
    assert_eq!(describe_links(&page, |link| link.element().into()), "||rect|img|||");

    let reader = PageReader::with_parts(utf8(), None, &PageParts::new().all_sources(true));
    let links = reader.read(page.as_bytes()).unwrap().links;
    assert!(links.iter().map(|link| &link.element).eq(expected.split('|')));

    // This link is buffered until the encoding is known, because its query is not ASCII.
    let (mut extractor, mut name) =
        (LinkExtractor::new(&Options::new(), None).all_sources(true), String::new());
    let mut on_link = |link: Link<'_>| name.push_str(link.element_name());
    tokenize(b"<x-y data-src='?&eacute;'>", Options::new(), |event| {
        extractor.push(event, &mut on_link)
    })
    .unwrap();
    extractor.finish(&mut on_link).unwrap();
    assert_eq!(name, "x-y");
}
