//! Finds the start of a record: WARC's version line, or ARC's one-line header.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::warc::{
    fields::{is_line_end, starts_with_ignore_case},
    sliding_buffer::SearchResult,
};

/// A file in which no record starts within this many bytes is not an archive.
pub(in crate::warc) const DETECTION_WINDOW: u64 = 4 << 20;
const MAX_ARC_LINE_LENGTH: usize = 16 << 10;
/// The maximum number of spaces at the end of a version line.
const MAX_TRAILING_SPACES: usize = 4;
const WARC: &[u8] = b"WARC/";

/// The record syntax of an archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::warc) enum ArchiveFormat {
    Warc,
    Arc,
}

/// Whether the first few bytes of a file or a member look like the start of a record.
pub(in crate::warc) fn looks_like_record(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(WARC) || has_scheme(bytes)
}

/// Whether a record starts at `bytes`, or `None` if more input is needed to tell.
pub(super) fn starts_record(format: ArchiveFormat, bytes: &[u8]) -> Option<bool> {
    match format {
        ArchiveFormat::Warc => is_version_line(bytes),
        ArchiveFormat::Arc => {
            let bytes = bytes.get(..=MAX_ARC_LINE_LENGTH).unwrap_or(bytes);
            match memchr::memchr2(b'\r', b'\n', bytes) {
                Some(end) => Some(
                    ArcLine::parse(&bytes[..end]).is_some_and(|it| url_start(it.url) == Some(0)),
                ),
                None => (bytes.len() > MAX_ARC_LINE_LENGTH).then_some(false),
            }
        }
    }
}

/// Finds the first start of a record in `bytes`. If `format` is `None`, either format is accepted.
///
/// The record need not start a line, because the previous record may be truncated.
pub(in crate::warc) fn find(
    format: Option<ArchiveFormat>,
    bytes: &[u8],
    is_last: bool,
) -> SearchResult {
    let found = match format {
        Some(ArchiveFormat::Warc) => find_warc(bytes),
        Some(ArchiveFormat::Arc) => find_arc(bytes),
        None => match find_warc(bytes) {
            SearchResult::At(warc) => match find_arc(&bytes[..warc]) {
                SearchResult::NotBefore(_) => SearchResult::At(warc),
                arc => arc,
            },
            // The search for ARC resumes no later than the search for WARC would, so its result
            // covers both.
            SearchResult::NotBefore(_) => find_arc(bytes),
        },
    };
    match found {
        SearchResult::NotBefore(_) if is_last => SearchResult::NotBefore(bytes.len()),
        found => found,
    }
}

fn find_warc(bytes: &[u8]) -> SearchResult {
    static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(WARC));
    let tail = bytes.len().saturating_sub(WARC.len() - 1)..bytes.len();
    for index in FINDER.find_iter(bytes).chain(tail) {
        match is_version_line(&bytes[index..]) {
            Some(true) => return SearchResult::At(index),
            Some(false) => {}
            None => return SearchResult::NotBefore(index),
        }
    }
    SearchResult::NotBefore(bytes.len())
}

/// Whether `bytes` starts with a version such as `WARC/1.1` or `WARC/0.18`, followed by a line end.
/// Returns `None` if more input is needed.
fn is_version_line(bytes: &[u8]) -> Option<bool> {
    for (index, wanted) in b"WARC/#.#".iter().enumerate() {
        let byte = bytes.get(index)?;
        if if *wanted == b'#' { !byte.is_ascii_digit() } else { byte != wanted } {
            return Some(false);
        }
    }
    let end = if bytes.get(8)?.is_ascii_digit() { 9 } else { 8 };
    let spaces =
        bytes[end..].iter().take(MAX_TRAILING_SPACES).take_while(|&&byte| byte == b' ').count();
    bytes.get(end + spaces).copied().map(is_line_end)
}

/// Returns the start of a WARC version at the end of `line`, if there is one.
pub(super) fn version_at_end(line: &[u8]) -> Option<usize> {
    let tail = line.len().saturating_sub("WARC/0.18".len());
    (tail..(tail + 2).min(line.len()))
        .find(|&index| line.len() - index >= 8 && is_version_line(&line[index..]).is_none())
}

fn find_arc(bytes: &[u8]) -> SearchResult {
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\r', b'\n', bytes) {
        start = start.max(end.saturating_sub(MAX_ARC_LINE_LENGTH));
        let url = ArcLine::parse(&bytes[start..end]).map(|line| line.url);
        if let Some(index) = url.and_then(url_start) {
            return SearchResult::At(start + index);
        }
        start = end + 1;
    }
    SearchResult::NotBefore(start.max(bytes.len().saturating_sub(MAX_ARC_LINE_LENGTH)))
}

/// Returns the start of the URL in the first field of an ARC line. The end of a truncated record
/// may precede it, with URLs of its own. And the URL may contain spaces, or another URL in its
/// query.
fn url_start(field: &[u8]) -> Option<usize> {
    let is_web = |&index: &usize| {
        ["http://", "https://"].iter().any(|it| starts_with_ignore_case(&field[index..], it))
    };
    let Some(last) = (0..field.len()).rfind(is_web) else {
        return (0..field.len()).find(|&index| has_scheme(&field[index..]));
    };
    let word = field[..last].iter().rposition(|byte| b" <>\"'".contains(byte)).map(|it| it + 1);
    if has_scheme(field) && !field[..last].contains(&b' ') {
        return Some(0);
    }
    let starts = (word.unwrap_or(0)..=last).filter(is_web);
    let is_own = |&index: &usize| !matches!(field[..index].last(), Some(b'=' | b'?' | b'&'));
    starts.clone().rfind(is_own).or(starts.min())
}

/// Whether `url` starts with a known scheme. An ARC line has no keyword, so only the scheme shows
/// where it starts.
fn has_scheme(url: &[u8]) -> bool {
    let schemes =
        "http: https: dns: filedesc: ftp: file: gopher: mailto: mms: news: rtsp: urn: whois:";
    schemes.split(' ').any(|scheme| starts_with_ignore_case(url, scheme))
}

/// The header of an ARC record.
pub(super) struct ArcLine<'a> {
    pub(super) url: &'a [u8],
    /// The date's digits, from the year down to the minute or the second.
    pub(super) date: &'a [u8],
    pub(super) media_type: &'a [u8],
    pub(super) length: u64,
}

impl<'a> ArcLine<'a> {
    /// Parses a header line. Its fields are the URL, the IP address, the date, the type, five more
    /// in version 2, and the length. Crawlers have left spaces in the URL and the type, so the date
    /// is searched for from the right.
    pub(super) fn parse(line: &'a [u8]) -> Option<Self> {
        const MAX_FIELDS_AFTER_DATE: usize = 10;
        let is_number = |field: &[u8]| field.iter().all(u8::is_ascii_digit);
        let split = |line: &'a [u8]| {
            memchr::memrchr(b' ', line).map(|space| (&line[..space], &line[space + 1..]))
        };
        let (mut rest, length) =
            split(line.trim_ascii_end()).filter(|(_, length)| is_number(length))?;
        let (length, mut media_type) = (str::from_utf8(length).ok()?.parse().ok()?, &[][..]);
        for _ in 0..MAX_FIELDS_AFTER_DATE {
            let (before, field) = split(rest)?;
            if matches!(field.len(), 12..=17)
                && is_number(field)
                && let Some((url, _)) = split(before)
            {
                return Some(Self { url, date: field, media_type, length });
            }
            (rest, media_type) = (before, field);
        }
        None
    }
}
