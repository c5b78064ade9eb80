//! Recovery from damaged and truncated archives.

use tagsift::warc::{ArchiveOptions, Entry};

use super::{page, read_archive, replaced, summarize};
use crate::support::archive::{
    ARCHIVE_COMPRESSORS, Compressor, arc_record, dictionary_frame, http, response, warc_record,
    zstd,
};

/// The record of page `b`, with `length_error` added to its Content-Length.
fn with_wrong_length(length_error: isize) -> Vec<u8> {
    replaced(&page("b"), "Length: 52", &format!("Length: {}", 52 + length_error))
}

#[test]
fn a_broken_record_is_skipped_without_affecting_its_neighbours() {
    let length = page("b").len() as isize;
    let mut broken = vec![
        replaced(&page("b"), "Length: 52", "Length: x"),
        replaced(&page("b"), "Length: 52", "Length: 18446744073709551615"),
        replaced(&page("b"), "WARC/1.1", "WARX/1.1"),
        b"junk".into(),
        vec![0; 5000],
        b"WARC/1.0\r\n".repeat(500),
    ];
    broken.extend([-52, -29, 5, 9, 100, length, length + 100, 1 << 30].map(with_wrong_length));
    broken.extend(
        [9, 14, 25, 60, 130, 150, length as usize - 6]
            .map(|prefix_length| page("b")[..prefix_length].into()),
    );
    for record in broken {
        let records = [page("a"), record, page("c"), page("d")];
        let name = String::from_utf8_lossy(&records[1]).into_owned();
        assert_eq!(summarize(&records.concat()), "a|(damaged)|c|d", "{name:?}");
        assert_eq!(
            summarize(&records.map(|record| Compressor::Gzip.compress(&record)).concat()),
            "a|(damaged)|c|d",
            "{name:?}"
        );
    }
}

#[test]
fn a_truncated_member_does_not_affect_other_members() {
    for compressor in ARCHIVE_COMPRESSORS {
        let [a, b, c] = ["a", "b", "c"].map(|name| compressor.compress(&page(name)));
        // If the next member stores its record uncompressed, a decoder that runs past the
        // truncation may output part of that record. That causes a second damaged entry.
        let merge_damaged = |summary: String| summary.replace("(damaged)|(damaged)", "(damaged)");
        let summarize = |archive: &[u8]| {
            if compressor != Compressor::Gzip {
                merge_damaged(summarize(archive))
            } else {
                summarize(archive)
            }
        };
        for prefix_length in 1..b.len() {
            assert_eq!(
                summarize(&[&a, &b[..prefix_length], &c].concat()),
                "a|(damaged)|c",
                "{compressor:?} {prefix_length}"
            );
            assert_eq!(
                summarize(&[&a, &b[..prefix_length]].concat()),
                "a|cut off",
                "{compressor:?} {prefix_length}"
            );
        }
    }
}

#[test]
fn a_file_may_start_in_the_middle_of_a_member_or_a_record() {
    let compressed =
        response("a", &http("Content-Encoding: gzip\r\n", &Compressor::Gzip.compress(b"a")));
    let members = [Compressor::Gzip, Compressor::Lz4, Compressor::Zstd]
        .map(|compressor| compressor.compress(&compressed));
    for unit in members.iter().chain([&compressed]) {
        for lost in [1, 3, unit.len() / 2, unit.len() - 40, unit.len() - 5] {
            assert_eq!(summarize(&unit.repeat(3)[lost..]), "(damaged)|a|a", "{unit:?} {lost}");
        }
    }
}

#[test]
fn an_uncompressed_file_that_ends_inside_a_record_is_reported_as_cut_off() {
    for (record, trailer) in [(page("a"), 4), (arc_record("a", &http("", b"a")), 1)] {
        for prefix_length in 1..record.len() {
            let expected = if prefix_length < record.len() - trailer { "a|cut off" } else { "a|a" };
            assert_eq!(
                summarize(&[&record, &record[..prefix_length]].concat()),
                expected,
                "{prefix_length}"
            );
        }
    }
    assert_eq!(summarize(&[&page("a")[..], b"junk"].concat()), "a|(damaged)");
}

#[test]
fn a_truncated_member_yields_pages_but_one_with_a_bad_checksum_does_not() {
    let mut archive = Compressor::StoredGzip.compress(&[page("a"), page("b"), page("c")].concat());
    assert_eq!(summarize(&archive[..archive.len() - 50]), "a|b|cut off");
    assert_eq!(summarize(&archive[..archive.len() - 1]), "a|b|cut off");
    *archive.last_mut().unwrap() ^= 1;
    assert_eq!(summarize(&archive), "(damaged)|(damaged)|(damaged)");
}

#[test]
fn members_are_found_after_junk_full_of_magic_numbers() {
    let [a, b] = ["a", "b"].map(|name| Compressor::Gzip.compress(&page(name)));
    for start in [
        &b"\x1F\x8B\x08"[..],
        b"\x1F\x8B\x08\x08",
        b"\x1F\x8B\x08\0\0\0\0\0\0\0\0\xFF\xFF\0\0",
        b"\x28\xB5\x2F\xFD",
        b"\x04\x22\x4D\x18",
    ] {
        let archive = [&a[..], &start.repeat(10_000), &b, &b].concat();
        let summary = summarize(&archive);
        assert!(
            summary.starts_with("a|(damaged)") && summary.ends_with("(damaged)|b|b"),
            "{start:?}: {summary}"
        );
    }
}

#[test]
fn a_length_that_overruns_later_records_is_always_detected() {
    let request = warc_record("request", "c", "", b"GET /c HTTP/1.1\r\n\r\n");
    let blank = response("d", &http("", format!("d{}", "\r\n".repeat(40)).as_bytes()));
    let rest = [request, page("c"), blank, page("e")].concat();
    for length_error in 5..rest.len() as isize + 9 {
        let archive = [&with_wrong_length(length_error)[..], &rest].concat();
        assert_eq!(summarize(&archive), "(damaged)|(request)|c|d|e", "{length_error}");
    }
    let long = arc_record("a", &http("", format!("a\n{}", "b".repeat(40)).as_bytes()));
    let members = [replaced(&long, " 86\n", " 45\n"), arc_record("c", &http("", b"c"))]
        .map(|record| Compressor::Gzip.compress(&record));
    assert_eq!(summarize(&members.concat()), "(damaged)|c");
}

#[test]
fn nested_overruns_are_damage_and_the_pages_after_them_are_read() {
    let header = |length: usize| {
        format!("WARC/1.1\r\nWARC-Type: request\r\nContent-Length: {length:09}\r\n\r\n")
    };
    let (size, count) = (header(0).len(), 1000);
    let tail = "\n".repeat(100) + &(header(0) + "\r\n\r\n").repeat(count);
    // The declared blocks end alternately after the tail's last record and before the tail.
    let ends = [count * size + tail.len() - 4, count * size];
    let nested: String =
        (0..count).map(|index| header(ends[index % 2] - (index + 1) * size)).collect();
    let later = [with_wrong_length(page("c").len() as isize), page("c"), page("d")].concat();
    let summary = summarize(&[nested.as_bytes(), tail.as_bytes(), &later].concat());
    assert!(summary.starts_with("(damaged)|") && summary.ends_with("|(damaged)|c|d"), "{summary}");
    // Every record of the tail is found, so no overrun was accepted as a record that contains them.
    // The innermost header has a length of 0, which makes it a valid record too.
    assert_eq!(summary.matches("(request)").count(), count + 1);
}

#[test]
fn a_length_that_is_a_little_short_is_corrected_only_by_a_valid_member() {
    for body in ["<p>Open until six", "<p>Open until\r\nsix\n", "<p>Open until six\r\n\n"] {
        let block = http(&format!("Content-Length: {}\r\n", body.len()), body.as_bytes());
        for (record, shortfall) in (1..=12).flat_map(|shortfall| {
            [response("b", &block), arc_record("b", &block)].map(|record| (record, shortfall))
        }) {
            let [right, wrong] = [0, shortfall].map(|less| format!(" {}", block.len() - less));
            let short = replaced(&record, &right, &wrong);
            for compressor in [Compressor::Gzip, Compressor::Lz4, Compressor::Zstd] {
                assert_eq!(
                    summarize(&compressor.compress(&short).repeat(2)),
                    "Open until six|Open until six",
                    "{body:?} {shortfall}"
                );
            }
        }
    }
    let with_junk = Compressor::Gzip.compress(&[&page("a")[..], b"junk\r\n"].concat());
    assert_eq!(summarize(&with_junk), "a|(damaged)");
    let (short, c) = (with_wrong_length(-3), page("c"));
    let mut corrupt = Compressor::Gzip.compress(&short);
    *corrupt.last_mut().unwrap() ^= 1;
    for archive in [
        [&short[..], &c].concat(),
        Compressor::Gzip.compress(&[&short[..], &c].concat()),
        [corrupt, Compressor::Gzip.compress(&c)].concat(),
    ] {
        assert_eq!(summarize(&archive), "(damaged)|c");
    }
}

#[test]
fn a_truncated_record_does_not_affect_other_records() {
    let first = replaced(&page("b"), "WARC-Type", "WARC-IP-Address: 192.0.2.1\r\nWARC-Type");
    let link = http("", b"<a href='http://example.com/'>an http: link</a> and words");
    for (truncated, next) in [
        (page("a"), first.clone()),
        (first, page("b")),
        (arc_record("a", &link), arc_record("b", &http("", b"b"))),
    ] {
        let is_arc = truncated.starts_with(b"http");
        // If an ARC record is truncated inside its URL, the reader cannot find where the next
        // record's URL starts.
        let is_ambiguous = |prefix_length: usize| is_arc && prefix_length <= 21;
        for prefix_length in
            (1..truncated.len() - 6).filter(|&prefix_length| !is_ambiguous(prefix_length))
        {
            let archive = [&next, &truncated[..prefix_length], &next].concat();
            assert_eq!(
                summarize(&archive),
                "b|(damaged)|b",
                "{prefix_length} of {:?}",
                truncated.escape_ascii().to_string()
            );
            let Entry::Page(last) = &read_archive(&archive, &ArchiveOptions::new()).0[2] else {
                panic!()
            };
            assert_eq!(
                last.record.uri.as_deref(),
                Some("http://library.test/b"),
                "{prefix_length}"
            );
        }
    }
}

#[test]
fn truncation_is_reported_whatever_the_last_record_contains() {
    let compressed = |name, compressor: Compressor| {
        http(&format!("Content-Encoding: {name}\r\n"), &compressor.compress(b"b"))
    };
    let (gzip, zstd) = (compressed("gzip", Compressor::Gzip), compressed("zstd", Compressor::Zstd));
    for archive in [
        [
            page("a"),
            response("b", &http("", b"<pre>WARC/1.0\r\nis its version\r\n\r\nand more words")),
        ]
        .concat(),
        [arc_record("a", &http("", b"a")), arc_record("b", &gzip)]
            .map(|record| Compressor::StoredGzip.compress(&record))
            .concat(),
        Compressor::StoredGzip.compress(&[page("a"), response("b", &zstd)].concat()),
    ] {
        assert_eq!(summarize(&archive[..archive.len() - 6]), "a|cut off");
    }
}

#[test]
fn a_dictionary_is_found_after_damage() {
    let file = |name| {
        let dictionary = page(name);
        [dictionary_frame(&zstd(&dictionary, b"")), zstd(&page(name), &dictionary).repeat(2)]
            .concat()
    };
    let (a, b) = (file("a"), file("b"));
    assert_eq!(summarize(&[&a[..a.len() - 9], &b].concat()), "a|(damaged)|b|b");
    assert_eq!(summarize(&[b"junk", &b[..]].concat()), "(damaged)|b|b");
}

#[test]
fn a_missing_dictionary_is_an_error_unless_later_members_can_be_read() {
    let whole = include_bytes!("../../archives/dictionary.warc.zst");
    let frames = &whole[8 + u32::from_le_bytes(whole[4..8].try_into().unwrap()) as usize..];
    let corrupt = dictionary_frame(b"\x37\xA4\x30\xEC is only the magic number");
    let a = zstd(&page("a"), b"");
    for (archive, before) in [
        (frames.into(), ""),
        (frames[5..].into(), ""),
        (frames[..frames.len() - 5].into(), ""),
        ([&corrupt, frames].concat(), ""),
        ([&a, frames].concat(), "a|"),
    ] {
        let summary = summarize(&archive);
        let expected = format!("{before}the archive's Zstandard dictionary is missing");
        assert!(summary.starts_with(&expected), "{summary}");
    }
    assert_eq!(summarize(&[frames, &a].concat()), "(damaged)|a");
    assert_eq!(summarize(&[frames, whole].concat()), "(damaged)|Open until six|Open until six");
}

#[test]
fn a_bad_member_does_not_affect_the_record_before_it() {
    let arc = arc_record("a", &http("", b"a"));
    for record in [&arc[..], page("a").trim_ascii_end()] {
        let mut bad = Compressor::Gzip.compress(b"junk\n");
        *bad.last_mut().unwrap() ^= 1;
        let archive = [Compressor::Gzip.compress(&[record, &record[..3]].concat()), bad].concat();
        assert_eq!(summarize(&archive).replace("(damaged)|", ""), "a|(damaged)");
    }
}
