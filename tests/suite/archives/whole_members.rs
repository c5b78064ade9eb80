//! Gzip members whose end is hard to guess, or that the two decompressors judge differently. Each
//! archive is read both whole and in small chunks, which are streamed.

use std::io::{self, Read};

use flate2::Crc;
use tagsift::warc::{ArchiveError, ArchiveOptions, ArchiveReader, Entry};

use super::{page, random_bytes, summarize};
use crate::support::archive::{Compressor, http, read, response, warc_record};

/// The size of a read after which the reader expects more input at once.
const FULL_READ: usize = 64 << 10;

fn member(name: &str) -> Vec<u8> {
    Compressor::Gzip.compress(&page(name))
}

#[test]
fn bytes_between_members_are_seen_even_if_they_end_like_a_member() {
    let first = member("a");
    let mut broken_copy = first.clone();
    broken_copy[0] = b'?';
    for (between, expected) in [
        (&broken_copy[..], "a|(damaged)|b"),
        (&[b"junk", &first[first.len() - 8..]].concat(), "a|(damaged)|b"),
        (&Compressor::Zstd.compress(&page("z")), "a|z|b"),
        (b"\0\0\0\0", "a|b"),
    ] {
        assert_eq!(summarize(&[&first, between, &member("b")].concat()), expected);
    }
}

#[test]
fn a_magic_number_inside_a_member_does_not_end_it() {
    let body = Compressor::Gzip.compress(b"<p>a</p>");
    let record = response("a", &http("Content-Encoding: gzip\r\n", &body));
    assert_eq!(summarize(&[Compressor::StoredGzip.compress(&record), member("b")].concat()), "a|b");
}

#[test]
fn a_wrong_size_or_checksum_is_damage() {
    let length = member("a").len();
    for index in length - 8..length {
        let mut archive = [member("a"), member("b")].concat();
        archive[index] ^= 1;
        assert_eq!(summarize(&archive), "(damaged)|b", "{index}");
    }
}

/// Returns a member with fixed Huffman codes, whose data is `before`, 258 copies of its last byte
/// and `after`. The copies have the length `symbol`. All bytes must be ASCII.
fn member_with_length_symbol(before: &[u8], symbol: u16, after: &[u8]) -> Vec<u8> {
    let literal = |&byte: &u8| (0x30 + u16::from(byte), 8);
    let (block_header, distance_of_one, end_of_block) = ((0b110, 3), (0, 5), (0, 7));
    let codes = ([block_header].into_iter().chain(before.iter().map(literal)))
        .chain([(0xC0 + symbol - 280, 8), distance_of_one])
        .chain(after.iter().map(literal))
        .chain([end_of_block]);
    let bits = codes.flat_map(|(code, length)| (0..length).rev().map(move |bit| code >> bit & 1));
    let bits = Vec::from_iter(bits);
    let data = bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | bit as u8));
    let mut crc = Crc::new();
    crc.update(&[before, &[before[before.len() - 1]; 258], after].concat());
    let trailer = [crc.sum(), crc.amount()].into_iter().flat_map(u32::to_le_bytes);
    (*b"\x1F\x8B\x08\0\0\0\0\0\0\xFF").into_iter().chain(data).chain(trailer).collect()
}

#[test]
fn a_reserved_length_symbol_is_read_the_same_however_the_input_arrives() {
    let text = "x".repeat(259);
    let record = response("a", &http("", format!("<p>{text}</p>").as_bytes()));
    let start = record.windows(4).position(|bytes| bytes == b"<p>x").unwrap() + 4;
    // Deflate reserves the symbol 287, and libdeflate reads it as 285.
    for symbol in [285, 287] {
        let odd = member_with_length_symbol(&record[..start], symbol, &record[start + 258..]);
        assert_eq!(summarize(&[&odd[..], &member("b")].concat()), format!("{text}|b"));
        assert_eq!(summarize(&odd), text);
        // The result must not change if a read ends with the member and before its padding.
        let (padded, options) = ([&odd[..], b"\r\n", &member("b")].concat(), ArchiveOptions::new());
        assert_eq!(read(&padded, &options, &[odd.len()]), read(&padded, &options, &[usize::MAX]));
    }
}

/// Returns an archive of exactly [`FULL_READ`] bytes that ends with a page and then `tail`.
fn archive_of_one_full_read(tail: &[u8]) -> Vec<u8> {
    let last = [&member("a"), tail].concat();
    let filler = warc_record("metadata", "a", "", &random_bytes(FULL_READ - 2000));
    let mut archive = Compressor::Gzip.compress(&filler);
    archive.resize(FULL_READ - last.len(), 0);
    [archive, last].concat()
}

/// A source that has no more input for now.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }
}

#[test]
fn a_page_before_a_stall_is_returned_before_the_stall_is_reported() {
    for (tail, threads) in [(&b""[..], 1), (b"\0\0\0\0", 1), (b"\0\0\0\0", 2), (b"\x1F", 1)] {
        let archive = archive_of_one_full_read(tail);
        let entries =
            ArchiveReader::new(archive.chain(Stalled), ArchiveOptions::new().threads(threads));
        let items = Vec::from_iter(entries.take(3));
        assert!(
            matches!(
                items[..],
                [Ok(Entry::Other(_)), Ok(Entry::Page(_)), Err(ArchiveError::Io(_))]
            ),
            "{items:?}"
        );
    }
}

#[test]
fn a_member_that_ends_with_a_full_read_needs_no_further_read() {
    struct Blocked;
    impl Read for Blocked {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this read would never return")
        }
    }
    let archive = archive_of_one_full_read(b"");
    let mut entries = ArchiveReader::new(archive.chain(Blocked), ArchiveOptions::new().threads(1));
    assert!(matches!(entries.nth(1), Some(Ok(Entry::Page(_)))));
}
