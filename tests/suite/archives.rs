//! Archives: what crawlers write, what befalls their files, and the pages that must come out.

use std::{
    io::{self, Read},
    panic,
};

use tagsift::{
    Options, PageParts,
    warc::{ArchiveError, ArchiveOptions, ArchiveReader, ArchivedPage, Entry},
};

use crate::{
    data,
    support::archive::{
        HOLD, Outcome, Packing, Way, arc_record, chunked, dictionary_frame, http, read,
        read_both_ways, record, response, zstd,
    },
};

const CONTAINERS: [Packing; 4] = [Packing::Gzip, Packing::StoredGzip, Packing::Lz4, Packing::Zstd];

/// What an archive gives, whole or in pieces, on one thread or two.
fn outcome_with(archive: &[u8], options: &ArchiveOptions) -> Outcome {
    let small = 1 + archive.len() / 5000;
    let ways = [([small; 3], 1, 1), ([usize::MAX; 3], 2, 1), ([small, 0, 100 * small], 2, 300)];
    let [.., last] = ways.map(|(sizes, threads, share)| {
        read_both_ways(archive, options.clone(), HOLD, Way { sizes, threads, share })
    });
    last
}

/// The text of each page, with `…` if it is truncated, the kind of each other entry, and any error.
fn told_with(archive: &[u8], options: &ArchiveOptions) -> String {
    let (entries, error) = outcome_with(archive, options);
    let entries = entries.iter().map(|entry| match entry {
        Entry::Page(it) => {
            format!("{}{}", it.page.text, if it.record.truncated { "…" } else { "" })
        }
        Entry::Skipped(skipped) => format!("({})", skipped.kind),
        Entry::Other(kind) => format!("({kind})"),
        _ => unreachable!(),
    });
    let error = error.map(|it| if it.contains("cut off") { "cut off".into() } else { it });
    entries.chain(error).collect::<Vec<_>>().join("|")
}

fn told(archive: &[u8]) -> String {
    told_with(archive, &ArchiveOptions::new())
}

fn only_page(archive: &[u8], options: &ArchiveOptions) -> ArchivedPage {
    match &outcome_with(archive, options) {
        (entries, None) if entries.len() == 1 => match &entries[0] {
            Entry::Page(page) => page.clone(),
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    }
}

/// The record of a page whose name is its text.
fn page(name: &str) -> Vec<u8> {
    response(name, &http("", format!("<p>{name}</p>").as_bytes()))
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = String::from_utf8(bytes.into()).unwrap();
    assert!(text.contains(old), "{text}");
    text.replace(old, new).into()
}

/// Page `b` with a length that is wrong by `error`.
fn mismeasured(error: isize) -> Vec<u8> {
    replaced(&page("b"), "Length: 52", &format!("Length: {}", 52 + error))
}

/// Bytes that do not compress.
fn noise(length: usize) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(7), next).map(|state| (state >> 56) as u8).take(length).collect()
}

#[test]
fn any_version_and_any_line_end_is_read() {
    let block = |end: &str| format!("HTTP/1.0 200{end}Content-Type: text/html{end}{end}a");
    for version in ["0.17", "0.18", "1.0", "1.1"] {
        for end in ["\r\n", "\n", "\r", "\r\r\n"] {
            for trailer in [end.repeat(2), end.repeat(5), end.into(), String::new()] {
                let (block, length) = (block(end), block(end).len());
                let record = format!(
                    "WARC/{version}{end}warc-type:response{end}content-length:  {length}{end}{end}{block}{trailer}"
                );
                assert_eq!(told(record.repeat(2).as_bytes()), "a|a", "{record:?}");
            }
        }
    }
}

#[test]
fn odd_headers_of_records_are_read() {
    for (old, new) in [
        ("test/b\r\n", "test/b\r\n\r\n"),
        ("test/b\r\n", "test/b\nand more\r\n"),
        ("test/b\r\n", "test/WARC/1.0\r\n"),
        ("WARC/1.1", "WARC/1.1  "),
        ("WARC-Type: response\r\n", ""),
        ("WARC-Type: response", "WARC-Type:\r\n\tRESPONSE"),
        ("Length: 52", "Length: 0052 "),
        ("Length: 52", "Length: 53"),
        ("Length: 52", "Length: 56"),
    ] {
        assert_eq!(
            told(&[page("a"), replaced(&page("b"), old, new), page("c")].concat()),
            "a|b|c",
            "{new:?}"
        );
    }
}

#[test]
fn arc_is_read_in_both_versions_whatever_its_first_length_counts() {
    let second =
        replaced(&arc_record("a b", &http("", b"b")), "html 45", "html 200 - - 0 f.arc 45");
    let rest = [
        arc_record("a", &http("", b"a")),
        second,
        replaced(&arc_record("c", b"<p>c"), "192.0.2.1", "unknown"),
    ]
    .concat();
    let description = "1 0 Library\nURL IP-address Archive-date Content-type Archive-length\n\n";
    for length in [0, 68, 69, 130] {
        let first =
            format!("filedesc://f.arc 0.0.0.0 202401020304 text/plain {length}\n{description}");
        let told = told(&[first.as_bytes(), &rest].concat());
        assert_eq!(told.trim_start_matches("(warcinfo)|"), "a|b|c", "{length}");
    }
    let record = only_page(&arc_record("a b", &http("", b"")), &ArchiveOptions::new()).record;
    assert_eq!((record.id, record.date.as_deref()), (None, Some("2024-01-02T03:04:05Z")));
    assert_eq!(record.uri.as_deref(), Some("http://library.test/a b"));
    let torn = [&arc_record("a", &http("", b"Note: a long page"))[..115], &rest].concat();
    assert_eq!(told(&torn), "(damaged)|a|b|c");
}

#[test]
fn members_of_any_kind_may_follow_each_other() {
    let dictionary = page("dictionary");
    let mut archive = CONTAINERS.map(|packing| packing.pack(&page("a"))).concat();
    archive.extend(b"\r\n\x50\x2A\x4D\x18\x03\0\0\0abc");
    archive.extend([Packing::Gzip.pack(b""), dictionary_frame(&zstd(&dictionary, b""))].concat());
    archive.extend([zstd(&page("b"), &dictionary), zstd(&page("c"), &dictionary)].concat());
    let mut named = flate2::GzBuilder::new()
        .filename("d")
        .comment("e")
        .extra(*b"sl\0\0")
        .read(io::Cursor::new(page("d")), flate2::Compression::fast());
    named.read_to_end(&mut archive).unwrap();
    assert_eq!(told(&archive), "a|a|a|a|b|c|d");
}

#[test]
fn a_page_is_known_by_its_status_and_its_type() {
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
        ("response", "", "HTTP/1.1 206 Part\r\nContent-Type: text/html\r\n\r\na", "(other status)"),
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
        ("response", "Content-Type: application/http\r\n", "<p>a", "(damaged)"),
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
            told(&record(kind, "a", fields, block.as_bytes())),
            expected,
            "{fields}{block:?}"
        );
    }
}

#[test]
fn codings_are_undone_where_the_bytes_bear_them_out() {
    let text = "<p>tea ".repeat(40);
    let (plain, whole) = (text.as_bytes(), vec!["tea"; 40].join("\n"));
    let [gzip, zlib, deflate, brotli, zstd] =
        [Packing::Gzip, Packing::Zlib, Packing::Deflate, Packing::Brotli, Packing::Zstd]
            .map(|it| it.pack(plain));
    let halves = [Packing::Gzip.pack(&plain[..100]), Packing::Gzip.pack(&plain[100..])].concat();
    for (content, transfer, body) in [
        ("GZIP", "", &gzip[..]),
        ("gzip", "", &halves),
        ("gzip", "", &[&gzip[..], b"<!-- cached -->"].concat()),
        ("gzip", "", &zlib),
        ("gzip, gzip", "", &gzip),
        ("deflate", "", &gzip),
        ("deflate", "", &deflate),
        ("br", "", &brotli),
        ("br, gzip", "", &brotli),
        ("br, gzip", "", &Packing::Gzip.pack(&brotli)),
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
        assert_eq!(told(&response("a", &http(&headers, body))), whole, "{headers}");
    }
    for (headers, body, expected) in [
        ("Transfer-Encoding: chunked", &b"12\r\n<p>a"[..], "a…"),
        ("Transfer-Encoding: chunked", b"1\r\na\r\n1\r\nb\r\n1", "ab…"),
        ("Transfer-Encoding: chunked", b"1\r\na\r\n1\r\nbc\r\n", "abc"),
        ("Transfer-Encoding: chunked", b"1\r\n<p>a", "1\na"),
        ("Transfer-Encoding: chunked", b"0\r\n\r\n", ""),
        ("Content-Encoding: gzip", b"", ""),
        ("Content-Encoding: gzip", &Packing::StoredGzip.pack(b"abcdef")[..18], "abc…"),
        ("Content-Encoding: gzip", b"\x1F\x8B\x08\0\0\0\0\0\0\0\xFF\xFF", "(damaged)"),
        ("Content-Encoding: compress", b"\x1F\x9D\x90\x01", "(damaged)"),
        ("Content-Encoding: br", b"%PDF-1.4\n\x01", "(not HTML)"),
        ("Content-Encoding: gzip", &Packing::Gzip.pack(b"wOF2"), "(not HTML)"),
        ("Content-Type: text/html; charset=iso-2022-kr", b"a", "(refused encoding)"),
    ] {
        assert_eq!(
            told(&response("a", &http(&format!("{headers}\r\n"), body))),
            expected,
            "{body:?}"
        );
    }
}

#[test]
fn a_body_whose_compression_ends_early_gives_its_start_and_a_notice() {
    let text: String = noise(400_000).iter().map(|byte| char::from(b'a' + byte % 26)).collect();
    for (name, packing) in [
        ("gzip", Packing::Gzip),
        ("deflate", Packing::Deflate),
        ("br", Packing::Brotli),
        ("zstd", Packing::Zstd),
    ] {
        let body = packing.pack(text.as_bytes());
        let block = http(&format!("Content-Encoding: {name}\r\n"), &body[..body.len() / 2]);
        let ArchivedPage { page, record, .. } =
            only_page(&response("a", &block), &ArchiveOptions::new());
        assert!(page.text.len() > 100_000 && text.starts_with(&page.text), "{name}");
        assert!(record.truncated && page.notices[0].contains("truncated"), "{name}");
    }
}

#[test]
fn headers_add_to_what_the_page_says() {
    let headers = "X-Robots-Tag: NoIndex, max-snippet: 5, otherbot: noarchive\r\n\
                   X-Robots-Tag: somebot: none\r\nX-Robots-Tag: nofollow\r\nContent-Language: de\r\n";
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
fn the_callers_address_and_type_stand_in_for_the_records() {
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
fn what_passes_a_limit_is_too_large_and_costs_no_other_page() {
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
    for (name, packing) in
        [("gzip", Packing::Gzip), ("br", Packing::Brotli), ("zstd", Packing::Zstd)]
    {
        blocks.push((
            http(&format!("Content-Encoding: {name}\r\n"), &packing.pack(&large)),
            "(too large)".into(),
        ));
    }
    for (block, expected) in blocks {
        let archive = [response("a", &block), page("b")].concat();
        for archive in [Packing::Lz4.pack(&archive), archive] {
            assert_eq!(
                told_with(&archive, &ArchiveOptions::new().max_size(1000)),
                format!("{expected}|b")
            );
        }
    }
}

#[test]
fn a_broken_record_is_damaged_and_gives_no_bytes_to_another() {
    let length = page("b").len() as isize;
    let mut broken = vec![
        replaced(&page("b"), "Length: 52", "Length: x"),
        replaced(&page("b"), "Length: 52", "Length: 18446744073709551615"),
        replaced(&page("b"), "WARC/1.1", "WARX/1.1"),
        b"junk".into(),
        vec![0; 5000],
        b"WARC/1.0\r\n".repeat(500),
    ];
    broken.extend([-52, -3, 5, 9, 100, length, length + 100, 1 << 30].map(mismeasured));
    broken.extend(
        [9, 14, 25, 60, 130, 150, length as usize - 6].map(|kept| page("b")[..kept].into()),
    );
    for record in broken {
        let records = [page("a"), record, page("c"), page("d")];
        let name = String::from_utf8_lossy(&records[1]).into_owned();
        assert_eq!(told(&records.concat()), "a|(damaged)|c|d", "{name:?}");
        assert_eq!(
            told(&records.map(|it| Packing::Gzip.pack(&it)).concat()),
            "a|(damaged)|c|d",
            "{name:?}"
        );
    }
}

#[test]
fn a_record_within_a_page_stays_there() {
    let body = [b"<pre>", &page("inner")[..], b"</pre>"].concat();
    let download = http("Content-Type: application/warc\r\n", &page("inner"));
    let told =
        told(&[response("a", &http("", &body)), response("b", &download), page("c")].concat());
    assert!(
        told.starts_with("WARC/1.1\n") && told.ends_with("inner\n\n\n|(other type)|c"),
        "{told}"
    );
}

#[test]
fn a_member_that_is_torn_anywhere_loses_no_other() {
    for packing in CONTAINERS {
        let [a, b, c] = ["a", "b", "c"].map(|name| packing.pack(&page(name)));
        // Where the next record is stored as it is, a decoder that runs on may give a part of it.
        let once = |told: String| told.replace("(damaged)|(damaged)", "(damaged)");
        let told = |it: &[u8]| if packing != Packing::Gzip { once(told(it)) } else { told(it) };
        for kept in 1..b.len() {
            assert_eq!(told(&[&a, &b[..kept], &c].concat()), "a|(damaged)|c", "{packing:?} {kept}");
            assert_eq!(told(&[&a, &b[..kept]].concat()), "a|cut off", "{packing:?} {kept}");
        }
    }
}

#[test]
fn a_file_may_start_in_the_middle_of_a_member_or_a_record() {
    let zipped = response("a", &http("Content-Encoding: gzip\r\n", &Packing::Gzip.pack(b"a")));
    let members = [Packing::Gzip, Packing::Lz4, Packing::Zstd].map(|it| it.pack(&zipped));
    for unit in members.iter().chain([&zipped]) {
        for lost in [1, 3, unit.len() / 2, unit.len() - 40, unit.len() - 5] {
            assert_eq!(told(&unit.repeat(3)[lost..]), "(damaged)|a|a", "{unit:?} {lost}");
        }
    }
}

#[test]
fn a_plain_file_that_ends_in_a_record_is_cut_off() {
    for (record, trailer) in [(page("a"), 4), (arc_record("a", &http("", b"a")), 1)] {
        for kept in 1..record.len() {
            let expected = if kept < record.len() - trailer { "a|cut off" } else { "a|a" };
            assert_eq!(told(&[&record, &record[..kept]].concat()), expected, "{kept}");
        }
    }
    assert_eq!(told(&[&page("a")[..], b"junk"].concat()), "a|(damaged)");
}

#[test]
fn one_member_gives_its_pages_if_it_is_cut_off_but_not_if_its_checksum_is_wrong() {
    let mut archive = Packing::StoredGzip.pack(&[page("a"), page("b"), page("c")].concat());
    assert_eq!(told(&archive[..archive.len() - 50]), "a|b|cut off");
    assert_eq!(told(&archive[..archive.len() - 1]), "a|b|cut off");
    *archive.last_mut().unwrap() ^= 1;
    assert_eq!(told(&archive), "(damaged)|(damaged)|(damaged)");
}

#[test]
fn members_are_found_after_junk_that_is_full_of_false_starts() {
    let [a, b] = ["a", "b"].map(|name| Packing::Gzip.pack(&page(name)));
    for start in [
        &b"\x1F\x8B\x08"[..],
        b"\x1F\x8B\x08\x08",
        b"\x1F\x8B\x08\0\0\0\0\0\0\0\0\xFF\xFF\0\0",
        b"\x28\xB5\x2F\xFD",
        b"\x04\x22\x4D\x18",
    ] {
        let archive = [&a[..], &start.repeat(10_000), &b, &b].concat();
        let told = told(&archive);
        assert!(
            told.starts_with("a|(damaged)") && told.ends_with("(damaged)|b|b"),
            "{start:?}: {told}"
        );
    }
}

#[test]
fn another_kind_of_file_is_refused_by_name() {
    let zipped = |bytes: &[u8]| Packing::Gzip.pack(bytes);
    for (file, expected) in [
        (b"<p>".to_vec(), "it has no record"),
        (zipped(b"<p>"), "it has no record"),
        ([&vec![b' '; 5 << 20], &page("a")[1..], &page("a")].concat(), "it has no record"),
        ([&b"PK\x03\x04"[..], &zipped(&page("a"))].concat(), "WACZ, unzip it"),
        (zipped(&zipped(&page("a"))), "gzip data; decompress it first"),
        (b"\xFD7zXZ\0".to_vec(), "xz data"),
    ] {
        let told = told(&file);
        assert!(told.starts_with("not a WARC") && told.contains(expected), "{told}");
    }
}

#[test]
fn a_failed_read_is_an_error_after_the_pages_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    let archive = Packing::Gzip.pack(&page("a")).repeat(3);
    for threads in [1, 2] {
        let source = archive[..archive.len() - 9].chain(Broken);
        let items: Vec<_> =
            ArchiveReader::new(source, ArchiveOptions::new().threads(threads)).collect();
        let [Ok(Entry::Page(_)), Ok(Entry::Page(_)), Err(ArchiveError::Io(error))] = &items[..]
        else {
            panic!("{items:?}");
        };
        assert_eq!(error.kind(), io::ErrorKind::ConnectionReset);
    }
}

#[test]
fn it_reads_no_further_ahead_than_its_threads_need() {
    let record = response("a", &http("Content-Type: image/png\r\n", &noise(10_000)));
    for archive in [Packing::Gzip.pack(&record).repeat(1000), record.repeat(1000)] {
        for (threads, most) in [(1, 200_000), (2, 2_500_000)] {
            let mut rest = &archive[..];
            let options = ArchiveOptions::new().threads(threads);
            assert!(ArchiveReader::new(&mut rest, options).next().is_some());
            assert!(archive.len() - rest.len() < most);
        }
    }
}

#[test]
fn a_panic_in_the_job_reaches_the_caller() {
    let run = || {
        let (archive, options) = (page("a"), ArchiveOptions::new().threads(2));
        ArchiveReader::with_job(&archive[..], options, |_| panic::resume_unwind(Box::new(7)))
            .count()
    };
    assert_eq!(panic::catch_unwind(run).unwrap_err().downcast_ref(), Some(&7));
}

#[test]
fn a_stored_page_opens_with_its_record_or_without() {
    let found = only_page(&page("a"), &ArchiveOptions::new());
    let json = serde_json::to_string(&found).unwrap();
    assert_eq!(serde_json::from_str::<ArchivedPage>(&json).unwrap(), found);
    assert_eq!(serde_json::from_str::<tagsift::Page>(&json).unwrap(), found.page);
}

#[test]
#[ignore = "needs the real archives in TAGSIFT_DATA"]
fn real_archives_give_their_pages_and_none_is_skipped() {
    let files = [data::files("corpus/warc", ""), data::files("corpus/archives", "")].concat();
    let counts = files.iter().map(|(name, archive)| {
        let (entries, error) = outcome_with(archive, &ArchiveOptions::new());
        assert_eq!(error.is_some(), name == "clipped.warc.gz", "{name}");
        assert!(!entries.iter().any(|entry| matches!(entry, Entry::Skipped(_))), "{name}");
        entries.iter().filter(|entry| matches!(entry, Entry::Page(_))).count()
    });
    assert_eq!(counts.collect::<Vec<_>>(), [1, 1, 0, 29, 16, 1, 22, 1, 100, 1, 1, 0]);
}

#[test]
#[ignore = "needs the real pages in TAGSIFT_DATA"]
fn real_pages_read_back_from_large_members() {
    let bodies = data::files("corpus/sites", "");
    let plain: Vec<u8> =
        bodies.iter().flat_map(|(_, body)| response("a", &http("", body))).collect();
    let expected = read(&plain, &ArchiveOptions::new(), &[usize::MAX]);
    assert_eq!(expected.0.len(), bodies.len());
    let pages = |outcome: Outcome| {
        let page =
            |entry| if let Entry::Page::<ArchivedPage>(it) = entry { Some(it.page) } else { None };
        (outcome.0.into_iter().map(page).collect::<Vec<_>>(), outcome.1)
    };
    for packing in CONTAINERS {
        let given = read(&packing.pack(&plain), &ArchiveOptions::new().threads(2), &[100_000]);
        assert!(pages(given) == pages(expected.clone()), "{packing:?}");
    }
}
