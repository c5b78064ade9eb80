//! Which records are pages, and what their headers add to them.

use tagsift::{
    Options, PageParts,
    warc::{ArchiveOptions, ArchivedPage},
};

use super::{only_page, page, summarize, summarize_with};
use crate::support::archive::{Compressor, arc_record, http, response, warc_record};

#[test]
fn status_and_content_type_decide_which_records_are_pages() {
    let identified = "WARC-Identified-Payload-Type: text/html\r\n";
    for (kind, fields, block, expected) in [
        ("response", "", "HTTP/2 200\r\ncontent-type: TEXT/HTML;x=y\r\n\r\na", "a"),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\r\nContent-Type:\r\n application/xhtml+xml\r\n\r\n<script/>a",
            "a",
        ),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Type: \r\n\r\na",
            "a",
        ),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\r\nContent-Type: text/html, text/plain\r\n\r\na",
            "(other type)",
        ),
        ("response", "", "\r\nHTTP/1.1 200 OK\nContent-Type: text/html\n<p>a", "a"),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\nLink:\n <http://a/>\nContent-Type: text/html\n <p>a\n",
            "a",
        ),
        (
            "response",
            "",
            "HTTP/1.1 103 Hints\r\nLink: x\r\n\r\nHTTP/1.1 100\r\n\r\nHTTP/1.1 200\r\n\r\n<p>a",
            "a",
        ),
        (
            "response",
            "",
            "HTTP/1.0 200 Connection established\r\n\r\nHTTP/1.1 200 OK\r\n\r\n<p>a",
            "a",
        ),
        (
            "response",
            "",
            "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 404 No\r\n\r\n<p>a",
            "(other status)",
        ),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\nHTTP/1.1 404 No",
            "HTTP/1.1 404 No",
        ),
        ("response", identified, "HTTP/1.1 200 OK\r\n\r\na", "a"),
        ("response", identified, "HTTP/1.1 200 OK\r\nContent-Type: html\r\n\r\na", "a"),
        (
            "response",
            identified,
            "HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\na",
            "(other type)",
        ),
        (
            "response",
            "",
            "HTTP/1.1 200 OK\r\nContent-Type: unknown/unknown\r\n\r\n\u{FEFF} <!doctype html>a",
            "a",
        ),
        ("response", "", "HTTP/1.1 200 OK\r\n\r\n<?xml version='1.0'?>\n<html\nlang=en>a", "a"),
        ("response", "", "HTTP/1.1 200 OK\r\n\r\n<?xml version='1.0'?><rss>", "(other type)"),
        ("response", "", "HTTP/1.1 200 OK\r\n\r\nplain words", "(other type)"),
        ("response", "Content-Type: text/dns\r\n", "20240102030405", "(other type)"),
        ("resource", "Content-Type: text/html; charset=koi8-r\r\n", "\u{7F}", "\u{7F}"),
        ("resource", "", "<p>a", "a"),
        ("resource", "Content-Type: image/svg+xml\r\n", "<a>", "(other type)"),
        ("revisit", "", "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n", "(revisit)"),
        ("metadata", "Content-Type: text/html\r\n", "<p>a", "(metadata)"),
        ("response", "WARC-Truncated: time\r\n", "HTTP/1.1 200 OK\r\n\r\n<p>a", "a…"),
        ("response", "WARC-Segment-Number: 1\r\n", "HTTP/1.1 200 OK\r\n\r\n<p>a", "a…"),
        ("continuation", "WARC-Segment-Number: 2\r\n", "<p>a", "(continuation)"),
    ] {
        assert_eq!(
            summarize(&warc_record(kind, "a", fields, block.as_bytes())),
            expected,
            "{fields}{block:?}"
        );
    }
}

#[test]
fn http_headers_add_to_the_page_metadata() {
    let headers = "X-Robots-Tag: NoIndex, max-snippet: 5, otherbot: noarchive\r\n\
                   X-Robots-Tag: somebot : none\r\nX-Robots-Tag: nofollow\r\nContent-Language: de\r\n";
    let read = |body: &str, parts| {
        only_page(
            &response("a", &http(headers, body.as_bytes())),
            &ArchiveOptions::new().parts(parts),
        )
        .page
    };
    let page = read("<html lang=fr><meta name=robots content=nofollow>", PageParts::new());
    assert_eq!(page.robots, ["nofollow", "noindex", "max-snippet: 5"]);
    assert_eq!(page.language.as_deref(), Some("fr"));
    assert_eq!(read("", PageParts::new()).language.as_deref(), Some("de"));
    assert!(read("", PageParts::new().metadata(false)).robots.is_empty());
}

#[test]
fn the_callers_url_and_content_type_override_those_of_the_record() {
    let archive =
        response("a", &http("Content-Type: text/html; charset=gbk\r\n", b"<a href=b>\xD1"));
    let options = ArchiveOptions::new()
        .options(Options::new().content_type("text/html; charset=koi8-r"))
        .address("https://example.com/".parse().unwrap());
    let ArchivedPage { page, record, .. } = only_page(&archive, &options);
    assert_eq!((&*page.text, &*page.links[0].url), ("я", "https://example.com/b"));
    assert_eq!(record.uri.as_deref(), Some("http://library.test/a"));
}

#[test]
fn an_oversized_record_is_skipped_without_affecting_other_pages() {
    let large = vec![b'a'; 3 << 20];
    let filler = |bytes| format!("X: {}\r\n", "x".repeat(bytes));
    let mut blocks = vec![
        (http("", &large[..1000]), "a".repeat(1000)),
        (http("", &large[..1001]), "(too large)".into()),
        (http("", &large), "(too large)".into()),
        (http("Content-Type: video/mp4\r\n", &large), "(other type)".into()),
        (http(&filler(1_000_000), b"a"), "a".into()),
        (http(&filler(1 << 20), b"a"), "(too large)".into()),
    ];
    // The reader keeps a block of up to `max_size`, 1 MiB and 2 KiB. This one is a little longer,
    // and the search for the next record stops at the record near its start.
    let mut with_inner_record = http("Content-Type: application/warc\r\n", &page("inner"));
    with_inner_record.resize(1000 + (1 << 20) + 2048 + 10, b'a');
    blocks.push((with_inner_record, "(other type)".into()));
    for (name, compressor) in
        [("gzip", Compressor::Gzip), ("br", Compressor::Brotli), ("zstd", Compressor::Zstd)]
    {
        blocks.push((
            http(&format!("Content-Encoding: {name}\r\n"), &compressor.compress(&large)),
            "(too large)".into(),
        ));
    }
    for (block, expected) in blocks {
        let archive = [response("a", &block), page("b")].concat();
        for archive in [Compressor::Lz4.compress(&archive), archive] {
            assert_eq!(
                summarize_with(&archive, &ArchiveOptions::new().max_size(1000)),
                format!("{expected}|b")
            );
        }
    }
}

#[test]
fn a_folded_header_is_not_mistaken_for_the_body() {
    for (headers_and_body, expected) in [
        ("Link: </x.css>,\r\n <a/y.css>\r\nX-Robots-Tag: none\r\n\r\n<p>a", "a"),
        ("X-Robots-Tag: none\r\nLink: </x.css>,\r\n\t<p/y.css>,\r\n <b/z.css>\r\n\r\n<p>a", "a"),
        ("Link:\r\n <a/y.css>\r\nX-Robots-Tag:\r\n none\r\n<p>a", "a"),
        ("X-Robots-Tag: none\r\n <p>a\r\n <p>b\r\nc\r\n\r\n<p>d", "a\nb c\nd"),
        ("X-Robots-Tag: none\r\n <p>a\r\n<p>b", "a\nb"),
        ("X-Robots-Tag: none\r\n <p>a", "a"),
        ("Note: in\r\n <b>bold</b>\r\nX-Robots-Tag: none\r\n\r\n<p>a", "a"),
        ("X-Robots-Tag: none\r\n <p>a\n <p>b\n\n <p>c", "a\nb\nc"),
        ("X-Robots-Tag: none\r\n <html><style>\r\ncolor: red\r\n</style>a\r\n\r\n<p>b", "a\nb"),
    ] {
        let block = format!("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n{headers_and_body}");
        let page = only_page(&response("a", block.as_bytes()), &ArchiveOptions::new()).page;
        assert_eq!((&*page.text, &page.robots[..]), (expected, &["none".into()][..]), "{block:?}");
    }
}

#[test]
fn the_first_tag_of_content_language_is_the_language() {
    for (value, expected) in [
        ("de-AT, en", Some("de-AT")),
        (",\tde ,en", Some("de")),
        ("\r\nContent-Language: de\r\nContent-Language: en", Some("de")),
        (" , ", None),
    ] {
        let archive = response("a", &http(&format!("Content-Language: {value}\r\n"), b""));
        let page = only_page(&archive, &ArchiveOptions::new()).page;
        assert_eq!(page.language.as_deref(), expected, "{value:?}");
    }
}

#[test]
fn a_response_is_a_page_if_it_has_the_whole_resource() {
    for (block, expected) in [
        ("HTTP/1.1 203 Changed\r\n\r\n<p>a", "a"),
        ("HTTP/1.1 203 Changed\r\nContent-Type: text/html\r\n\r\nHTTP/1.1 404", "HTTP/1.1 404"),
        ("HTTP/1.1 204 Empty\r\n\r\n<p>a", "(other status)"),
        ("HTTP/1.1 206 Part\r\nContent-Range: bytes 0-3/4\r\n\r\n<p>a", "a"),
        ("HTTP/1.1 206 Part\r\nContent-Range: Bytes=0 - 3 / 4\r\n\r\n<p>a", "a"),
        ("HTTP/1.1 206 Part\r\nContent-Range: bytes 0-3/5\r\n\r\n<p>a", "(other status)"),
        ("HTTP/1.1 206 Part\r\nContent-Range: bytes 1-4/5\r\n\r\n<p>a", "(other status)"),
        ("HTTP/1.1 206 Part\r\nContent-Range: bytes 0-3/*\r\n\r\n<p>a", "(other status)"),
        ("HTTP/1.1 206 Part\r\nContent-Range: rows 0-3/4\r\n\r\n<p>a", "(other status)"),
        ("HTTP/1.1 206 Part\r\n\r\n<p>a", "(other status)"),
    ] {
        assert_eq!(summarize(&response("a", block.as_bytes())), expected, "{block:?}");
    }
}

#[test]
fn a_response_needs_no_status_line() {
    let headers = "Server: x\r\nContent-Type: text/html\r\n\r\na";
    for (block, expected) in [
        ("<p>a", "a"),
        ("\r\n<!doctype html>a\r\n\r\nb", "a b"),
        (headers, "a"),
        (&format!("Status: 200 OK\r\n{headers}"), "a"),
        (&format!("Status: 404 Not Found\r\n{headers}"), "(other status)"),
        ("Content-Type: image/png\r\n\r\n<p>a", "(other type)"),
        ("<?xml version='1.0'?><rss>", "(other type)"),
        ("HTTP/1.1 fine\r\nContent-Type: text/html\r\n\r\na", "(damaged)"),
        ("POST / HTTP/1.1\r\nContent-Type: text/html\r\n\r\na", "(damaged)"),
        ("", "(damaged)"),
    ] {
        assert_eq!(summarize(&response("a", block.as_bytes())), expected, "{block:?}");
    }
    assert_eq!(summarize(&arc_record("a", headers.as_bytes())), "a");
}

#[test]
fn a_body_is_truncated_if_its_headers_say_that_there_is_more() {
    let gzip = Compressor::Gzip.compress(b"tea");
    for (headers, body, expected) in [
        ("Content-Length: 4", &b"tea"[..], "tea…"),
        ("Content-Length: 4, 4\r\nContent-Length: 04", b"tea", "tea…"),
        ("Content-Length: 4\r\nContent-Encoding: identity, utf-8", b"tea", "tea…"),
        ("Content-Length: 400\r\nContent-Encoding: gzip", b"", "…"),
        ("Content-Range: bytes 0-3/4", b"tea", "tea…"),
        ("x-commoncrawl-ContentTruncated: TRUE", b"tea", "tea…"),
        ("x-commoncrawl-ContentTruncated: TruncatedInDownload", b"tea", "tea…"),
        ("x-commoncrawl-ContentTruncated: FALSE", b"tea", "tea"),
        ("Content-Length: 3", b"tea", "tea"),
        ("Content-Length: 1", b"tea", "tea"),
        ("Content-Length: -1", b"tea", "tea"),
        ("Content-Length: 4\r\nContent-Length: 3", b"tea", "tea"),
        ("Content-Length: 23\r\nContent-Encoding: gzip", b"tea", "tea"),
        ("Content-Length: 99\r\nContent-Encoding: gzip", &gzip, "tea"),
        ("Content-Length: 99", &gzip, "tea"),
        ("Content-Length: 99\r\nTransfer-Encoding: chunked", b"3\r\ntea\r\n0\r\n\r\n", "tea"),
    ] {
        let archive = response("a", &http(&format!("{headers}\r\n"), body));
        assert_eq!(summarize(&archive), expected, "{headers:?}");
        let notices = only_page(&archive, &ArchiveOptions::new()).page.notices;
        assert_eq!(notices.concat().contains("truncated"), expected.ends_with('…'), "{headers:?}");
    }
}

#[test]
fn the_headers_of_the_final_response_are_kept_if_requested() {
    let block = b"HTTP/1.1 103 Hints\r\nLink: <early>\r\n\r\nHTTP/1.1 200 Status: fine\r\n\
                  Set-Cookie: A=1\r\nno colon\r\nSET-COOKIE :B=2 \r\nLink: <a>,\r\n\t <b>\r\n \r\n\
                  Empty:\r\nOld: caf\xE9\r\nNew: caf\xC3\xA9\r\n\r\n<p>Note: a";
    let headers = |archive: &[u8], is_requested| {
        only_page(archive, &ArchiveOptions::new().headers(is_requested)).headers
    };
    let expected = [
        ("set-cookie", "A=1"),
        ("set-cookie", "B=2"),
        ("link", "<a>, <b>"),
        ("empty", ""),
        ("old", "café"),
        ("new", "café"),
    ];
    let expected = expected.map(|(name, value)| (name.into(), value.into())).to_vec();
    assert_eq!(headers(&response("a", block), true), Some(expected));
    assert_eq!(headers(&response("a", block), false), None);
    assert_eq!(headers(&warc_record("resource", "a", "", b"<p>"), true), Some(Vec::new()));
}

#[test]
fn the_html_is_decoded_as_the_page_was_read() {
    for (headers, body, expected) in [
        ("", &b"<meta charset=koi8-r>\r\n&amp;\xD1"[..], "<meta charset=koi8-r>\r\n&amp;я"),
        ("", "<meta charset=latin1>é".as_bytes(), "<meta charset=latin1>é"),
        ("", b"\xFF\xFE<\0p\0>\0\xE9\0", "<p>é"),
        ("", b"\xEF\xBB\xBFa\xFF", "a\u{FFFD}"),
        ("Content-Encoding: br\r\n", &Compressor::Brotli.compress(b"<p>a"), "<p>a"),
    ] {
        let archive = response("a", &http(headers, body));
        let mut found = only_page(&archive, &ArchiveOptions::new().html(true));
        assert_eq!(found.html.take().as_deref(), Some(expected));
        assert_eq!(found, only_page(&archive, &ArchiveOptions::new()));
    }
}
