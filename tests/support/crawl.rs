//! A made-up crawl, written in any way that some bytes choose, and what must come of reading it.

use std::ops::Range;

use tagsift::{
    Options, Page, PageReader,
    warc::{ArchiveOptions, ArchivedPage, Entry},
};

use super::archive::{self, HOLD, Packing, Way, chunked, http, read_both_ways};

const DICTIONARY: &[u8] =
    b"WARC/1.1\r\nWARC-Type: response\r\nHTTP/1.1 200 OK\r\nContent-Type: text/html";

/// Choices that are spelt by bytes, of which there may be too few.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, bound: usize) -> usize {
        let bytes = if bound > 256 { 2 } else { 1 };
        self.0.by_ref().take(bytes).fold(0, |sum, &byte| sum << 8 | usize::from(byte)) % bound
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn way(&mut self) -> Way {
        let sizes = [1 + self.below(8), self.pick(&[0, 1, 17, 5000]), 1 + self.below(256)];
        Way { sizes, threads: self.pick(&[1, 2]), share: 1 + self.below(256) * self.pick(&[1, 4]) }
    }
}

#[derive(Default)]
struct Crawl {
    /// The records, before they are compressed.
    plain: Vec<u8>,
    ends: Vec<usize>,
    /// Each page, and where its record is.
    pages: Vec<(Page, Range<usize>)>,
}

/// Writes `bodies` as an archive. They must read back, and damage to one member must lose no other.
pub fn assert_reads_back(bodies: &[&[u8]], choices: &[u8]) {
    let mut choices = Choices(choices.iter());
    let packings = [Packing::Gzip, Packing::StoredGzip, Packing::Lz4, Packing::Zstd];
    let packing = packings.get(choices.below(packings.len() + 1)).copied();
    let member_size = [None, Some(usize::MAX), Some(1 + choices.below(256))][choices.below(3)];
    let (is_arc, has_dictionary) = (choices.below(4) == 3, choices.below(2) == 1);
    let (way, hold) = (choices.way(), choices.pick(&[HOLD, 0, 50]));
    let (victim, place, flip) =
        (choices.below(256), choices.below(1 << 16), choices.below(255) + 1);

    let mut crawl = Crawl::default();
    bodies.iter().for_each(|body| crawl.add(body, is_arc, &mut choices));
    let ends = match member_size {
        Some(size) => {
            (0..crawl.plain.len()).step_by(size).skip(1).chain([crawl.plain.len()]).collect()
        }
        None => crawl.ends.clone(),
    };
    let dictionary = (packing == Some(Packing::Zstd) && has_dictionary).then_some(DICTIONARY);
    let mut file = dictionary.map(archive::dictionary_frame).unwrap_or_default();
    // Where each member is among the records, and in the file.
    let mut members: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
        let (piece, offset) = (&crawl.plain[start..end], file.len());
        file.extend(match (packing, dictionary) {
            (_, Some(dictionary)) => archive::zstd(piece, dictionary),
            (Some(packing), _) => packing.pack(piece),
            (None, _) => piece.into(),
        });
        members.push((start..end, offset..file.len()));
    }
    let offset = |position: usize| match members.iter().find(|it| it.0.contains(&position)) {
        Some(member) if packing.is_some() => member.1.start as u64,
        _ => position as u64,
    };
    let expected: Vec<_> = crawl.pages.iter().map(|(page, at)| (page, offset(at.start))).collect();

    let (entries, error) = read_both_ways(&file, ArchiveOptions::new(), hold, way);
    assert_eq!((pages(&entries), error), (expected.clone(), None));
    assert_eq!(entries.len(), crawl.ends.len(), "{entries:?}");

    let (spoilt, bytes) = &members[victim % members.len()];
    let place = bytes.start + place % bytes.len();
    // Without the magic number of its only member, nothing says that a file is compressed.
    if packing.is_none() || (members.len() == 1 && place < 4) {
        return;
    }
    file[place] ^= flip as u8;
    let (entries, error) = read_both_ways(&file, ArchiveOptions::new(), HOLD, way);
    let given = pages(&entries);
    let is_kept = |(page, (_, at)): &(&(&Page, u64), &(Page, Range<usize>))| {
        at.end <= spoilt.start || spoilt.end <= at.start || given.contains(page)
    };
    let kept: Vec<_> = expected.iter().zip(&crawl.pages).filter(is_kept).map(|it| *it.0).collect();
    assert_eq!(given, kept, "{entries:?} {error:?}");
    let is_told = error.is_some() || entries.iter().any(|it| matches!(it, Entry::Skipped(_)));
    assert!(is_told || given == expected, "pages were lost in silence");
}

fn pages(entries: &[Entry]) -> Vec<(&Page, u64)> {
    let pages = entries.iter().filter_map(|entry| match entry {
        Entry::Page(ArchivedPage { page, record, .. }) => Some((page, record.offset)),
        _ => None,
    });
    pages.collect()
}

impl Crawl {
    fn add(&mut self, text: &[u8], is_arc: bool, choices: &mut Choices<'_>) {
        // A record within a page cannot always be told from one that a wrong length has run over.
        let telltale = if is_arc { b' ' } else { b'/' };
        let text = text.iter().map(|&byte| if byte == telltale { b'\t' } else { byte });
        let body: Vec<u8> = b"<meta charset=utf-8>".iter().copied().chain(text).collect();
        let (mut coded, mut headers) = (body.clone(), String::new());
        for _ in 0..choices.below(3) {
            let (name, packing) = choices.pick(&[
                ("gzip", Packing::Gzip),
                ("x-gzip", Packing::StoredGzip),
                ("deflate", Packing::Zlib),
                ("deflate", Packing::Deflate),
                ("br", Packing::Brotli),
                ("zstd", Packing::Zstd),
            ]);
            coded = packing.pack(&coded);
            headers += &format!("Content-Encoding: {name}\r\n");
        }
        // The crawler may have undone what the headers name.
        if choices.below(4) == 3 {
            coded.clone_from(&body);
        }
        if let Some(size) = choices.pick(&[None, Some(0), Some(1), Some(7), Some(100)]) {
            coded = if size == 0 { coded } else { chunked(&coded, size) };
            headers += "Transfer-Encoding: chunked\r\n";
        }
        let (name, start) = (self.ends.len().to_string(), self.plain.len());
        let is_page = choices.below(8) != 7;
        let block =
            if is_page { http(&headers, &coded) } else { b"HTTP/1.1 404 No\r\n\r\n".into() };
        self.plain.extend(if is_arc {
            archive::arc_record(&name, &block)
        } else {
            archive::response(&name, &block)
        });
        self.ends.push(self.plain.len());
        if is_page {
            let address = format!("http://library.test/{name}").parse().ok();
            let page = PageReader::new(Options::new(), address).read(&body).unwrap();
            self.pages.push((page, start..self.plain.len()));
        }
    }
}

/// Any bytes, with markup of records put in for some, give one answer however they are read.
pub fn assert_one_answer(bytes: &[u8], choices: &[u8]) {
    const PIECES: [&str; 12] = [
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
    let packing = choices.pick(&[Packing::Gzip, Packing::StoredGzip, Packing::Lz4, Packing::Zstd]);
    let (mut file, mut start) = (Vec::new(), 0);
    for &byte in bytes {
        match usize::from(byte).checked_sub(0xF0) {
            Some(number @ ..12) => file.extend(PIECES[number].as_bytes()),
            Some(12) => start = file.len(),
            Some(13) => {
                let member = packing.pack(&file.split_off(start));
                file.extend(member);
                start = file.len();
            }
            Some(14) => _ = file.pop(),
            _ => file.push(byte),
        }
        start = start.min(file.len());
    }
    let options = ArchiveOptions::new().max_size(choices.pick(&[1 << 20, 0, 20]));
    read_both_ways(&file, options, choices.pick(&[HOLD, 0, 50]), choices.way());
}
