//! What is left of an archive that is damaged or cut off.

use tagsift::warc::{ArchiveOptions, Entry};

use super::{CONTAINERS, outcome_with, page, replaced, told};
use crate::support::archive::{
    Compressor, arc_record, dictionary_frame, http, response, warc_record, zstd,
};

/// Page `b` with a length that is wrong by `error`.
fn mismeasured(error: isize) -> Vec<u8> {
    replaced(&page("b"), "Length: 52", &format!("Length: {}", 52 + error))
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
            told(&records.map(|it| Compressor::Gzip.compress(&it)).concat()),
            "a|(damaged)|c|d",
            "{name:?}"
        );
    }
}

#[test]
fn a_member_that_is_torn_anywhere_loses_no_other() {
    for compressor in CONTAINERS {
        let [a, b, c] = ["a", "b", "c"].map(|name| compressor.compress(&page(name)));
        // Where the next record is stored as it is, a decoder that runs on may give a part of it.
        let once = |told: String| told.replace("(damaged)|(damaged)", "(damaged)");
        let told =
            |it: &[u8]| if compressor != Compressor::Gzip { once(told(it)) } else { told(it) };
        for kept in 1..b.len() {
            assert_eq!(
                told(&[&a, &b[..kept], &c].concat()),
                "a|(damaged)|c",
                "{compressor:?} {kept}"
            );
            assert_eq!(told(&[&a, &b[..kept]].concat()), "a|cut off", "{compressor:?} {kept}");
        }
    }
}

#[test]
fn a_file_may_start_in_the_middle_of_a_member_or_a_record() {
    let zipped =
        response("a", &http("Content-Encoding: gzip\r\n", &Compressor::Gzip.compress(b"a")));
    let members =
        [Compressor::Gzip, Compressor::Lz4, Compressor::Zstd].map(|it| it.compress(&zipped));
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
    let mut archive = Compressor::StoredGzip.compress(&[page("a"), page("b"), page("c")].concat());
    assert_eq!(told(&archive[..archive.len() - 50]), "a|b|cut off");
    assert_eq!(told(&archive[..archive.len() - 1]), "a|b|cut off");
    *archive.last_mut().unwrap() ^= 1;
    assert_eq!(told(&archive), "(damaged)|(damaged)|(damaged)");
}

#[test]
fn members_are_found_after_junk_that_is_full_of_false_starts() {
    let [a, b] = ["a", "b"].map(|name| Compressor::Gzip.compress(&page(name)));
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
fn a_length_that_runs_over_records_is_wrong_wherever_it_lands() {
    let request = warc_record("request", "c", "", b"GET /c HTTP/1.1\r\n\r\n");
    let blank = response("d", &http("", format!("d{}", "\r\n".repeat(40)).as_bytes()));
    let rest = [request, page("c"), blank, page("e")].concat();
    for error in 5..rest.len() as isize + 9 {
        let archive = [&mismeasured(error)[..], &rest].concat();
        assert_eq!(told(&archive), "(damaged)|(request)|c|d|e", "{error}");
    }
    let short = replaced(&arc_record("a", &http("", b"a\nb")), " 47\n", " 45\n");
    let members =
        [short, arc_record("c", &http("", b"c"))].map(|it| Compressor::Gzip.compress(&it));
    assert_eq!(told(&members.concat()), "(damaged)|c");
}

#[test]
fn a_record_that_is_torn_anywhere_loses_no_other() {
    let first = replaced(&page("b"), "WARC-Type", "WARC-IP-Address: 192.0.2.1\r\nWARC-Type");
    let link = http("", b"<a href='http://example.com/'>an http: link</a> and words");
    for (torn, next) in [
        (page("a"), first.clone()),
        (first, page("b")),
        (arc_record("a", &link), arc_record("b", &http("", b"b"))),
    ] {
        let is_arc = torn.starts_with(b"http");
        // Within an address, nothing tells where another starts.
        let unclear = |kept: usize| is_arc && kept <= 21;
        for kept in (1..torn.len() - 6).filter(|&kept| !unclear(kept)) {
            let archive = [&next, &torn[..kept], &next].concat();
            assert_eq!(
                told(&archive),
                "b|(damaged)|b",
                "{kept} of {:?}",
                torn.escape_ascii().to_string()
            );
            let Entry::Page(last) = &outcome_with(&archive, &ArchiveOptions::new()).0[2] else {
                panic!()
            };
            assert_eq!(last.record.uri.as_deref(), Some("http://library.test/b"), "{kept}");
        }
    }
}

#[test]
fn a_cut_is_one_whatever_the_last_record_holds() {
    let zipped = |name, compressor: Compressor| {
        http(&format!("Content-Encoding: {name}\r\n"), &compressor.compress(b"b"))
    };
    let (gzip, zstd) = (zipped("gzip", Compressor::Gzip), zipped("zstd", Compressor::Zstd));
    for archive in [
        [
            page("a"),
            response("b", &http("", b"<pre>WARC/1.0\r\nis its version\r\n\r\nand more words")),
        ]
        .concat(),
        [arc_record("a", &http("", b"a")), arc_record("b", &gzip)]
            .map(|it| Compressor::StoredGzip.compress(&it))
            .concat(),
        Compressor::StoredGzip.compress(&[page("a"), response("b", &zstd)].concat()),
    ] {
        assert_eq!(told(&archive[..archive.len() - 6]), "a|cut off");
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
    assert_eq!(told(&[&a[..a.len() - 9], &b].concat()), "a|(damaged)|b|b");
    assert_eq!(told(&[b"junk", &b[..]].concat()), "(damaged)|b|b");
}

#[test]
fn a_record_does_not_suffer_for_a_bad_member_after_it() {
    let arc = arc_record("a", &http("", b"a"));
    for record in [&arc[..], page("a").trim_ascii_end()] {
        let mut bad = Compressor::Gzip.compress(b"junk\n");
        *bad.last_mut().unwrap() ^= 1;
        let archive = [Compressor::Gzip.compress(&[record, &record[..3]].concat()), bad].concat();
        assert_eq!(told(&archive).replace("(damaged)|", ""), "a|(damaged)");
    }
}
