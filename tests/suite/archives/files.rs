//! The variants of the archive formats that crawlers write.

use std::io::{self, Read};

use tagsift::warc::{ArchiveOptions, ArchivedPage, Entry};

use super::{only_page, page, read_archive, replaced, summarize};
use crate::{
    data,
    support::archive::{
        ARCHIVE_COMPRESSORS, ArchiveOutput, Compressor, arc_record, dictionary_frame, http, read,
        response, zstd,
    },
};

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
                assert_eq!(summarize(record.repeat(2).as_bytes()), "a|a", "{record:?}");
            }
        }
    }
}

#[test]
fn unusual_record_headers_are_accepted() {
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
            summarize(&[page("a"), replaced(&page("b"), old, new), page("c")].concat()),
            "a|b|c",
            "{new:?}"
        );
    }
}

#[test]
fn both_arc_versions_are_read_whatever_length_the_file_header_states() {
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
        let summary = summarize(&[first.as_bytes(), &rest].concat());
        assert_eq!(summary.trim_start_matches("(warcinfo)|"), "a|b|c", "{length}");
    }
    let record = only_page(&arc_record("a b", &http("", b"")), &ArchiveOptions::new()).record;
    assert_eq!((record.id, record.date.as_deref()), (None, Some("2024-01-02T03:04:05Z")));
    assert_eq!(record.uri.as_deref(), Some("http://library.test/a b"));
    let truncated = [&arc_record("a", &http("", b"Note: a long page"))[..115], &rest].concat();
    assert_eq!(summarize(&truncated), "(damaged)|a|b|c");
}

#[test]
fn members_of_any_kind_may_follow_each_other() {
    let dictionary = page("dictionary");
    let mut archive =
        ARCHIVE_COMPRESSORS.map(|compressor| compressor.compress(&page("a"))).concat();
    archive.extend(b"\r\n\x50\x2A\x4D\x18\x03\0\0\0abc");
    archive.extend(
        [Compressor::Gzip.compress(b""), dictionary_frame(&zstd(&dictionary, b""))].concat(),
    );
    archive.extend([zstd(&page("b"), &dictionary), zstd(&page("c"), &dictionary)].concat());
    let mut named = flate2::GzBuilder::new()
        .filename("d")
        .comment("e")
        .extra(*b"sl\0\0")
        .read(io::Cursor::new(page("d")), flate2::Compression::fast());
    named.read_to_end(&mut archive).unwrap();
    assert_eq!(summarize(&archive), "a|a|a|a|b|c|d");
}

#[test]
fn members_may_be_padded_with_zeros() {
    for compressor in ARCHIVE_COMPRESSORS {
        let [a, b] = ["a", "b"].map(|name| compressor.compress(&page(name)));
        for zeros in [&[0][..], &[0; 5000]] {
            assert_eq!(summarize(&[&a, zeros, &b, zeros].concat()), "a|b");
            assert_eq!(
                summarize(&[zeros, &a, zeros, b"junk", zeros, &b].concat()),
                "a|(damaged)|b"
            );
        }
    }
}

#[test]
fn a_record_embedded_in_a_body_is_not_read_as_a_record() {
    let body = [b"<pre>", &page("inner")[..], b"</pre>"].concat();
    let download = http("Content-Type: application/warc\r\n", &page("inner"));
    let summary =
        summarize(&[response("a", &http("", &body)), response("b", &download), page("c")].concat());
    assert!(
        summary.starts_with("WARC/1.1\n") && summary.ends_with("inner\n\n\n|(other type)|c"),
        "{summary}"
    );
}

#[test]
fn another_file_format_is_an_error_that_names_the_format() {
    let gzipped = |bytes: &[u8]| Compressor::Gzip.compress(bytes);
    for (file, expected) in [
        (b"<p>".to_vec(), "it has no record"),
        (gzipped(b"<p>"), "it has no record"),
        ([&vec![b' '; 5 << 20], &page("a")[1..], &page("a")].concat(), "it has no record"),
        ([&b"PK\x03\x04"[..], &gzipped(&page("a"))].concat(), "WACZ, unzip it"),
        (gzipped(&gzipped(&page("a"))), "gzip data; decompress it first"),
        ([&b"\x02\x21\x4C\x18"[..], &page("a")].concat(), "legacy kind; decompress it first"),
        (b"\xFD7zXZ\0".to_vec(), "xz data"),
    ] {
        let summary = summarize(&file);
        assert!(summary.starts_with("not a WARC") && summary.contains(expected), "{summary}");
    }
}

#[test]
#[ignore = "needs the real archives in TAGSIFT_DATA"]
fn real_archives_are_read_without_skipping_a_page() {
    let files = [data::files("corpus/warc", ""), data::files("corpus/archives", "")].concat();
    let counts = files.iter().map(|(name, archive)| {
        let (entries, error) = read_archive(archive, &ArchiveOptions::new());
        assert_eq!(error.is_some(), name == "clipped.warc.gz", "{name}");
        assert!(!entries.iter().any(|entry| matches!(entry, Entry::Skipped(_))), "{name}");
        entries.iter().filter(|entry| matches!(entry, Entry::Page(_))).count()
    });
    assert_eq!(counts.collect::<Vec<_>>(), [1, 1, 0, 29, 16, 1, 22, 1, 100, 1, 1, 0]);
}

#[test]
#[ignore = "needs the real pages in TAGSIFT_DATA"]
fn real_pages_round_trip_through_large_members() {
    let bodies = data::files("corpus/sites", "");
    let plain: Vec<u8> =
        bodies.iter().flat_map(|(_, body)| response("a", &http("", body))).collect();
    let expected = read(&plain, &ArchiveOptions::new(), &[usize::MAX]);
    assert_eq!(expected.0.len(), bodies.len());
    let pages = |outcome: ArchiveOutput| {
        let page = |entry| {
            if let Entry::Page::<ArchivedPage>(archived) = entry {
                Some(archived.page)
            } else {
                None
            }
        };
        (outcome.0.into_iter().map(page).collect::<Vec<_>>(), outcome.1)
    };
    for compressor in ARCHIVE_COMPRESSORS {
        let actual =
            read(&compressor.compress(&plain), &ArchiveOptions::new().threads(2), &[100_000]);
        assert!(pages(actual) == pages(expected.clone()), "{compressor:?}");
    }
}

#[test]
fn an_oversized_zstd_window_is_reported() {
    let (entries, _) = read_archive(b"\x28\xB5\x2F\xFD\0\x90\x09\0\0a", &ArchiveOptions::new());
    assert!(
        matches!(&entries[..], [Entry::Skipped(skipped)] if skipped.reason.contains("--long")),
        "{entries:?}"
    );
}

#[test]
fn a_url_that_is_not_utf8_is_percent_encoded() {
    let latin: Vec<u8> =
        page("~").iter().map(|&byte| if byte == b'~' { 0xE9 } else { byte }).collect();
    let record = only_page(&latin, &ArchiveOptions::new()).record;
    assert_eq!(record.uri.as_deref(), Some("http://library.test/%E9"));
}
