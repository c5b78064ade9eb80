//! How the content and transfer codings of a body are removed.

use tagsift::warc::{ArchiveOptions, ArchivedPage};

use super::{only_page, random_bytes, replaced, summarize, summarize_with};
use crate::support::archive::{Compressor, chunked, http, response};

#[test]
fn bodies_are_decoded_only_where_the_bytes_match_the_declared_coding() {
    let text = "<p>tea ".repeat(40);
    let (plain, expected_text) = (text.as_bytes(), vec!["tea"; 40].join("\n"));
    let [gzip, zlib, deflate, brotli, zstd] = [
        Compressor::Gzip,
        Compressor::Zlib,
        Compressor::Deflate,
        Compressor::Brotli,
        Compressor::Zstd,
    ]
    .map(|compressor| compressor.compress(plain));
    let halves =
        [Compressor::Gzip.compress(&plain[..100]), Compressor::Gzip.compress(&plain[100..])]
            .concat();
    for (content, transfer, body) in [
        ("GZIP", "", &gzip[..]),
        ("gzip", "", &halves),
        ("gzip", "", &[&gzip[..], b"<!-- cached -->"].concat()),
        ("gzip", "", &zlib),
        ("gzip", "", &deflate),
        ("gzip", "", &Compressor::Gzip.compress(&gzip)),
        ("", "chunked", &[b"\r\n", &chunked(plain, 5)[..]].concat()),
        ("gzip, gzip", "", &gzip),
        ("deflate", "", &gzip),
        ("deflate", "", &deflate),
        ("br", "", &brotli),
        ("br, gzip", "", &brotli),
        ("br, gzip", "", &Compressor::Gzip.compress(&brotli)),
        ("br,\tgzip", "identity\t,\tchunked", &chunked(&Compressor::Gzip.compress(&brotli), 5)),
        ("zstd", "Chunked", &chunked(&zstd, 5)),
        ("", "gzip, chunked", &chunked(&gzip, 5)),
        ("gzip", "chunked", chunked(&gzip, 5).strip_suffix(b"0\r\n\r\n").unwrap()),
        ("", "chunked", &replaced(&chunked(plain, 99), "63\r\n", "63 ; a=b\n")),
        ("gzip", "chunked", &gzip),
        ("gzip", "chunked", &chunked(plain, 5)),
        ("br", "chunked", plain),
        ("deflate", "", plain),
        ("utf-8", "identity", plain),
        ("none", "", &[b"\0", plain].concat()),
    ] {
        let headers = format!("Content-Encoding: {content}\r\nTransfer-Encoding: {transfer}\r\n");
        assert_eq!(summarize(&response("a", &http(&headers, body))), expected_text, "{headers}");
    }
    for (headers, body, expected) in [
        ("Transfer-Encoding: chunked", &b"12\r\n<p>a"[..], "a…"),
        ("Transfer-Encoding: chunked", b"1\r\na\r\n1\r\nb\r\n1", "ab…"),
        ("Transfer-Encoding: chunked", b"1\r\na\r\n1\r\nbc\r\n", "abc"),
        ("Transfer-Encoding: chunked", b"1\r\n<p>a", "1\na"),
        ("Transfer-Encoding: chunked", b"0\r\n\r\n", ""),
        ("Transfer-Encoding: chunked", b"0\r\nLink: <a>,\r\n <b>\r\nExpires: 0\r\n\r\n", ""),
        ("Transfer-Encoding: chunked", b"0\r\n\r\n<p>a", "0\na"),
        ("Content-Encoding: gzip", b"", ""),
        ("Content-Encoding: gzip", &Compressor::StoredGzip.compress(b"abcdef")[..18], "abc…"),
        ("Content-Encoding: gzip", b"\x1F\x8B\x08\0\0\0\0\0\0\0\xFF\xFF", "(damaged)"),
        ("Content-Encoding: compress", b"\x1F\x9D\x90\x01", "(damaged)"),
        ("Content-Encoding: br", b"%PDF-1.4\n\x01", "(not HTML)"),
        ("Content-Encoding: gzip", &Compressor::Gzip.compress(b"wOF2"), "(not HTML)"),
        ("Content-Type: text/html; charset=iso-2022-kr", b"a", "(refused encoding)"),
    ] {
        assert_eq!(
            summarize(&response("a", &http(&format!("{headers}\r\n"), body))),
            expected,
            "{body:?}"
        );
    }
}

#[test]
fn a_truncated_compressed_body_yields_a_prefix_and_a_notice() {
    let text: String =
        random_bytes(400_000).iter().map(|byte| char::from(b'a' + byte % 26)).collect();
    for (name, compressor) in [
        ("gzip", Compressor::Gzip),
        ("deflate", Compressor::Deflate),
        ("br", Compressor::Brotli),
        ("zstd", Compressor::Zstd),
    ] {
        let body = compressor.compress(text.as_bytes());
        let block = http(&format!("Content-Encoding: {name}\r\n"), &body[..body.len() / 2]);
        let ArchivedPage { page, record, .. } =
            only_page(&response("a", &block), &ArchiveOptions::new());
        assert!(page.text.len() > 100_000 && text.starts_with(&page.text), "{name}");
        assert!(record.truncated && page.notices[0].contains("truncated"), "{name}");
    }
}

#[test]
fn complete_compressed_data_is_the_whole_page_whatever_its_trailer() {
    for (name, compressor, trailer_size) in
        [("gzip", Compressor::Gzip, 8), ("deflate", Compressor::Zlib, 4)]
    {
        let body = compressor.compress(b"<p>Open until six");
        for index in body.len() - trailer_size..body.len() {
            let mut wrong = body.clone();
            wrong[index] ^= 1;
            for body in [&wrong, &body[..index]] {
                let block = http(&format!("Content-Encoding: {name}\r\n"), body);
                let ArchivedPage { page, record, .. } =
                    only_page(&response("a", &block), &ArchiveOptions::new());
                assert_eq!((&*page.text, record.truncated), ("Open until six", false), "{body:?}");
                assert!(matches!(&page.notices[..], [notice] if notice.contains("checksum")));
            }
        }
    }
    let mut first = Compressor::Gzip.compress(b"a");
    *first.last_mut().unwrap() ^= 1;
    let block =
        http("Content-Encoding: gzip\r\n", &[first, Compressor::Gzip.compress(b"b")].concat());
    assert_eq!(summarize(&response("a", &block)), "ab");
}

#[test]
fn a_compressed_page_needs_no_content_encoding() {
    let gzip = |bytes: &[u8]| Compressor::Gzip.compress(bytes);
    let options = ArchiveOptions::new().max_size(1000);
    for (block, expected) in [
        (http("", &gzip(b"<p>a")), "a"),
        (http("", &Compressor::Zstd.compress(b"<p>a")), "a"),
        (http("Content-Encoding: identity\r\n", &gzip(b"a")), "a"),
        (http("Transfer-Encoding: chunked\r\n", &chunked(&gzip(b"<p>a"), 5)), "a"),
        ([&b"HTTP/1.1 200 OK\r\n\r\n"[..], &gzip(b"<p>a")].concat(), "a"),
        (http("", &Compressor::StoredGzip.compress(b"abcdef")[..18]), "abc…"),
        (http("", &gzip(&[b'a'; 2000])), "(too large)"),
        (http("", &gzip(b"backup.tar\0\0\0")), "(not HTML)"),
        (http("", b"\x1F\x8B\x08\0\0\0\0\0\0\0\xFF\xFF"), "(not HTML)"),
        (http("Content-Type: application/gzip\r\n", &gzip(b"<p>a")), "(other type)"),
    ] {
        assert_eq!(summarize_with(&response("a", &block), &options), expected, "{block:?}");
    }
}

#[test]
fn skippable_frames_in_a_body_are_ignored() {
    let [a, b] = [b"a", b"b"].map(|text| Compressor::Zstd.compress(text));
    let (a, b, note) = (&a[..], &b[..], &b"\x50\x2A\x4D\x18\x04\0\0\0note"[..]);
    for frames in
        [[note, note, a, b], [a, note, note, b], [a, b, note, note], [a, b, note, &note[..9]]]
    {
        for headers in ["Content-Encoding: zstd\r\n", ""] {
            assert_eq!(summarize(&response("a", &http(headers, &frames.concat()))), "ab");
        }
    }
}
