//! Generates archives from arbitrary bytes and checks what the archive reader returns for them.

use std::ops::Range;

use tagsift::{
    Options, Page, PageReader,
    warc::{ArchiveOptions, ArchivedPage, Entry},
};

use super::archive::{
    self, ARCHIVE_COMPRESSORS, Compressor, MAX_UNVERIFIED, ReadConfig, chunked, http,
    read_and_compare,
};

const DICTIONARY: &[u8] =
    b"WARC/1.1\r\nWARC-Type: response\r\nHTTP/1.1 200 OK\r\nContent-Type: text/html";

/// Turns arbitrary bytes into choices. Once the bytes run out, every choice is 0.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, bound: usize) -> usize {
        let bytes = if bound > 256 { 2 } else { 1 };
        self.0.by_ref().take(bytes).fold(0, |sum, &byte| sum << 8 | usize::from(byte)) % bound
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn read_config(&mut self) -> ReadConfig {
        let chunk_sizes = [1 + self.below(8), self.pick(&[0, 1, 17, 5000]), 1 + self.below(256)];
        ReadConfig {
            chunk_sizes,
            threads: self.pick(&[1, 2]),
            task_size: 1 + self.below(256) * self.pick(&[1, 4]),
        }
    }
}

#[derive(Default)]
struct SyntheticCrawl {
    /// All the records, concatenated.
    uncompressed: Vec<u8>,
    record_ends: Vec<usize>,
    /// Each expected page, and the range of its record in `uncompressed`.
    pages: Vec<(Page, Range<usize>)>,
}

/// Writes `bodies` as an archive and asserts that the same pages are read back. Then corrupts one
/// byte of one member, and asserts that no page outside that member is lost.
pub fn assert_round_trips(bodies: &[&[u8]], choices: &[u8]) {
    let mut choices = Choices(choices.iter());
    let compressor = ARCHIVE_COMPRESSORS.get(choices.below(ARCHIVE_COMPRESSORS.len() + 1)).copied();
    let member_size = [None, Some(usize::MAX), Some(1 + choices.below(256))][choices.below(3)];
    let (is_arc, has_dictionary) = (choices.below(4) == 3, choices.below(2) == 1);
    let (read_config, max_unverified) =
        (choices.read_config(), choices.pick(&[MAX_UNVERIFIED, 0, 50]));
    let (member_choice, byte_choice, flip_mask) =
        (choices.below(256), choices.below(1 << 16), choices.below(255) + 1);

    let mut crawl = SyntheticCrawl::default();
    bodies.iter().for_each(|body| crawl.add(body, is_arc, &mut choices));
    let member_ends = match member_size {
        Some(size) => (0..crawl.uncompressed.len())
            .step_by(size)
            .skip(1)
            .chain([crawl.uncompressed.len()])
            .collect(),
        None => crawl.record_ends.clone(),
    };
    let dictionary = (compressor == Some(Compressor::Zstd) && has_dictionary).then_some(DICTIONARY);
    let mut file = dictionary.map(archive::dictionary_frame).unwrap_or_default();
    // For each member, its range in the uncompressed records and its range in the file.
    let mut members: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    for (&start, &end) in [0].iter().chain(&member_ends).zip(&member_ends) {
        let (piece, offset) = (&crawl.uncompressed[start..end], file.len());
        file.extend(match (compressor, dictionary) {
            (_, Some(dictionary)) => archive::zstd(piece, dictionary),
            (Some(compressor), _) => compressor.compress(piece),
            (None, _) => piece.into(),
        });
        members.push((start..end, offset..file.len()));
    }
    let offset = |position: usize| match members.iter().find(|member| member.0.contains(&position))
    {
        Some(member) if compressor.is_some() => member.1.start as u64,
        _ => position as u64,
    };
    let expected: Vec<_> =
        crawl.pages.iter().map(|(page, range)| (page, offset(range.start))).collect();

    let (entries, error) =
        read_and_compare(&file, ArchiveOptions::new(), max_unverified, read_config);
    assert_eq!((pages(&entries), error), (expected.clone(), None));
    assert_eq!(entries.len(), crawl.record_ends.len(), "{entries:?}");

    let (damaged, bytes) = &members[member_choice % members.len()];
    let damage_offset = bytes.start + byte_choice % bytes.len();
    // Skip uncompressed files, and damage to the magic number of a file's only member. Without that
    // magic number, the reader cannot know that the file is compressed.
    if compressor.is_none() || (members.len() == 1 && damage_offset < 4) {
        return;
    }
    file[damage_offset] ^= flip_mask as u8;
    let (entries, error) =
        read_and_compare(&file, ArchiveOptions::new(), MAX_UNVERIFIED, read_config);
    let actual = pages(&entries);
    let is_kept = |(page, (_, range)): &(&(&Page, u64), &(Page, Range<usize>))| {
        range.end <= damaged.start || damaged.end <= range.start || actual.contains(page)
    };
    let expected_kept: Vec<_> =
        expected.iter().zip(&crawl.pages).filter(is_kept).map(|pair| *pair.0).collect();
    assert_eq!(actual, expected_kept, "{entries:?} {error:?}");
    let is_reported =
        error.is_some() || entries.iter().any(|entry| matches!(entry, Entry::Skipped(_)));
    assert!(is_reported || actual == expected, "pages were lost in silence");
}

fn pages(entries: &[Entry]) -> Vec<(&Page, u64)> {
    let pages = entries.iter().filter_map(|entry| match entry {
        Entry::Page(ArchivedPage { page, record, .. }) => Some((page, record.offset)),
        _ => None,
    });
    pages.collect()
}

impl SyntheticCrawl {
    fn add(&mut self, text: &[u8], is_arc: bool, choices: &mut Choices<'_>) {
        // Replace a byte that every record header needs, so that the body cannot contain a header.
        // The reader cannot always distinguish a record embedded in a page from a real record that
        // a wrong length has overrun.
        let separator = if is_arc { b' ' } else { b'/' };
        let text = text.iter().map(|&byte| if byte == separator { b'\t' } else { byte });
        let body: Vec<u8> = b"<meta charset=utf-8>".iter().copied().chain(text).collect();
        let (mut encoded, mut headers) = (body.clone(), String::new());
        for _ in 0..choices.below(3) {
            let (name, compressor) = choices.pick(&[
                ("gzip", Compressor::Gzip),
                ("x-gzip", Compressor::StoredGzip),
                ("deflate", Compressor::Zlib),
                ("deflate", Compressor::Deflate),
                ("br", Compressor::Brotli),
                ("zstd", Compressor::Zstd),
            ]);
            encoded = compressor.compress(&encoded);
            headers += &format!("Content-Encoding: {name}\r\n");
        }
        // Some crawlers store the decoded body but keep the Content-Encoding headers.
        if choices.below(4) == 3 {
            encoded.clone_from(&body);
        }
        if let Some(size) = choices.pick(&[None, Some(0), Some(1), Some(7), Some(100)]) {
            encoded = if size == 0 { encoded } else { chunked(&encoded, size) };
            headers += "Transfer-Encoding: chunked\r\n";
        }
        let (name, start) = (self.record_ends.len().to_string(), self.uncompressed.len());
        let is_page = choices.below(8) != 7;
        let block =
            if is_page { http(&headers, &encoded) } else { b"HTTP/1.1 404 No\r\n\r\n".into() };
        self.uncompressed.extend(if is_arc {
            archive::arc_record(&name, &block)
        } else {
            archive::response(&name, &block)
        });
        self.record_ends.push(self.uncompressed.len());
        if is_page {
            let url = format!("http://library.test/{name}").parse().ok();
            let page = PageReader::new(Options::new(), url).read(&body).unwrap();
            self.pages.push((page, start..self.uncompressed.len()));
        }
    }
}

/// Asserts that chunk sizes and threads do not change the output for an arbitrary archive.
///
/// The archive is built from `bytes`. Values from 0xF0 to 0xFE are commands that insert a piece of
/// record syntax, start a member, compress a member or delete the last byte.
pub fn assert_reads_consistently(bytes: &[u8], choices: &[u8]) {
    const FRAGMENTS: [&str; 12] = [
        "WARC/1.0\r\n",
        "WARC/0.18\n",
        "WARC-Type: response\r\n",
        "WARC-Type: resource\r\n",
        "WARC-Target-URI: ",
        "Content-Length: ",
        "\r\n\r\n",
        "HTTP/1.1 200 OK\r\n",
        "Content-Type: text/html\r\n",
        "Transfer-Encoding: chunked\r\n",
        "Content-Encoding: ",
        "http://a/ 1.1.1.1 20240102030405 text/html ",
    ];
    let mut choices = Choices(choices.iter());
    let compressor = choices.pick(&ARCHIVE_COMPRESSORS);
    let (mut file, mut start) = (Vec::new(), 0);
    for &byte in bytes {
        match usize::from(byte).checked_sub(0xF0) {
            Some(index @ ..12) => file.extend(FRAGMENTS[index].as_bytes()),
            Some(12) => start = file.len(),
            Some(13) => {
                let member = compressor.compress(&file.split_off(start));
                file.extend(member);
                start = file.len();
            }
            Some(14) => _ = file.pop(),
            _ => file.push(byte),
        }
        start = start.min(file.len());
    }
    let options =
        ArchiveOptions::new().max_size(choices.pick(&[1 << 20, 0, 20])).headers(true).html(true);
    read_and_compare(&file, options, choices.pick(&[MAX_UNVERIFIED, 0, 50]), choices.read_config());
}
