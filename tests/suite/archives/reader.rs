//! How `ArchiveReader` handles I/O errors, read-ahead and panics, and how its pages serialize.

use std::{
    io::{self, Read},
    panic,
};

use tagsift::warc::{ArchiveError, ArchiveOptions, ArchiveReader, ArchivedPage, Entry, Record};

use super::{only_page, page, random_bytes};
use crate::support::archive::{Compressor, http, response, warc_record};

#[test]
fn a_failed_read_is_an_error_after_the_pages_before_it() {
    struct FailingReader;
    impl Read for FailingReader {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    let archive = Compressor::Gzip.compress(&page("a")).repeat(3);
    for threads in [1, 2] {
        let source = archive[..archive.len() - 9].chain(FailingReader);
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
fn read_ahead_is_bounded() {
    let record = response("a", &http("Content-Type: image/png\r\n", &random_bytes(10_000)));
    for archive in [Compressor::Gzip.compress(&record).repeat(1000), record.repeat(1000)] {
        for (threads, max_read) in [(1, 200_000), (2, 2_500_000)] {
            let mut rest = &archive[..];
            let options = ArchiveOptions::new().threads(threads);
            assert!(ArchiveReader::new(&mut rest, options).next().is_some());
            assert!(archive.len() - rest.len() < max_read);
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
fn archived_page_json_deserializes_with_or_without_its_record() {
    for options in [ArchiveOptions::new(), ArchiveOptions::new().headers(true).html(true)] {
        let found = only_page(&page("a"), &options);
        let json = serde_json::to_string(&found).unwrap();
        let mut written = String::new();
        found.write_json(&mut written);
        assert_eq!(written, json);
        assert_eq!(serde_json::from_str::<ArchivedPage>(&json).unwrap(), found);
        assert_eq!(serde_json::from_str::<tagsift::Page>(&json).unwrap(), found.page);
    }
}

#[test]
fn the_record_has_the_payload_digest() {
    let fields = "WARC-Block-Digest: sha1:B\r\nwarc-payload-digest: sha1:P\r\n";
    let found = only_page(&warc_record("resource", "a", fields, b"<p>"), &ArchiveOptions::new());
    assert_eq!(found.record.digest.as_deref(), Some("sha1:P"));
    assert_eq!(only_page(&page("a"), &ArchiveOptions::new()).record.digest, None);

    let json = serde_json::to_string(&found.record).unwrap();
    assert_eq!(serde_json::from_str::<Record>(&json).unwrap(), found.record);
    for packed in [rmp_serde::to_vec(&found), rmp_serde::to_vec_named(&found)] {
        assert_eq!(rmp_serde::from_slice::<ArchivedPage>(&packed.unwrap()).unwrap(), found);
    }
}

#[test]
fn records_from_an_earlier_release_deserialize_without_loss() {
    let stored = include_str!("../../stored/6fde28e.json").trim_end();
    let found: ArchivedPage = serde_json::from_str(stored).unwrap();
    let written = serde_json::to_string(&found).unwrap();
    assert_eq!(written.replace(r#","digest":null"#, ""), stored);

    let Record { id, date, uri, offset, truncated, .. } = &found.record;
    let positional = postcard::to_stdvec(&[(id, date, uri, offset, truncated); 2]).unwrap();
    let records = [found.record.clone(), found.record];
    assert_eq!(postcard::from_bytes::<[Record; 2]>(&positional).unwrap(), records);
    assert_eq!(postcard::to_stdvec(&records).unwrap(), positional);
}
