//! The `warc` command, when it prints to standard output.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use serde_json::Value;

use super::{finish, run, spawn};
use crate::{
    page::json_contains,
    support::archive::{Compressor, http, response, warc_record},
};

#[test]
fn warc_reads_each_kind_of_archive_that_crawlers_write() {
    let json = |line| serde_json::from_str::<Value>(line).unwrap();
    for row in include_str!("../../archives/expected.jsonl").lines().map(json) {
        let file = format!("tests/archives/{}", row["file"].as_str().unwrap());
        let bytes = std::fs::read(&file).unwrap();
        for arguments in [&file, &format!("--threads 1 --chunk-size 1 {file}"), "--threads 3"] {
            let (status, output, stderr) = run(&format!("warc {arguments}"), &bytes);
            let pages =
                output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
            assert!(json_contains(&pages, &row["pages"]), "{file}: {output}");
            assert_eq!(i64::from(status), row["exit"].as_i64().unwrap_or(0), "{file}");
            assert!(stderr.contains(row["says"].as_str().unwrap_or("")), "{file}: {stderr}");
            assert!(!stderr.contains(row["never"].as_str().unwrap_or("\0")), "{file}: {stderr}");
        }
    }
}

#[test]
fn warc_continues_after_a_failed_file_and_prints_totals() {
    let files = "missing tests/archives/cut-early-in-a-member.warc.gz - examples/library.warc.gz";
    let wat = warc_record("metadata", "a", "", b"{}");
    let (status, output, stderr) = run(&format!("warc --no-links --max-size 3000 {files}"), wat);
    assert_eq!((status, output.lines().count()), (1, 2));
    assert!(
        output.lines().all(|line| line.starts_with("{\"file\":") && line.contains("\"links\":[]"))
    );
    let expected = [
        "cannot read \"missing\"",
        "cut off in the record at offset 251",
        "standard input has no pages: it has only metadata about them, as a WAT file does",
        "skipped \"https://example.com/\" at offset 189 (too large)",
        "2 pages; skipped: 1 too large; other records: 1 other status, 1 metadata, 1 warcinfo",
        "2 of 4 files failed",
    ];
    assert_eq!(stderr.lines().count(), expected.len(), "{stderr}");
    assert!(stderr.lines().zip(expected).all(|(line, part)| line.contains(part)), "{stderr}");
}

#[test]
fn warc_prints_a_page_while_its_pipe_is_still_open() {
    let record = response("a", &http("", b"Tea"));
    for (threads, archive) in [(1, record.clone()), (2, Compressor::Gzip.compress(&record))] {
        let mut child = spawn(&format!("warc --threads {threads}"), Stdio::piped());
        child.stdin.as_mut().unwrap().write_all(&archive).unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.contains("Tea"), "{line}");
        assert_eq!(finish(child, b"").0, 0);
    }
}

#[test]
fn warc_exits_quietly_on_a_closed_pipe() {
    let mut child = spawn("warc", Stdio::piped());
    drop(child.stdout.take());
    let archive = response("a", &http("", b"Tea")).repeat(10_000);
    assert_eq!(finish(child, &archive), (0, String::new(), String::new()));
}

#[test]
fn warc_names_an_empty_archive() {
    let (status, _, stderr) =
        run("warc tests/archives/empty.warc -", Compressor::Gzip.compress(b""));
    let expected = "tagsift: \"tests/archives/empty.warc\" has no pages: it is empty\n\
                    tagsift: standard input has no pages: it is empty\ntagsift: no pages\n";
    assert_eq!((status, &*stderr), (0, expected));
}
