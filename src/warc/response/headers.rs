//! Interprets the headers of an HTTP response.

use crate::warc::fields::{self, Lines};

/// The headers that affect how a page is read.
#[derive(Debug, Default)]
pub(super) struct Headers<'a> {
    /// The lines of the header, if the record has one.
    pub(super) lines: Option<Lines<'a>>,
    /// All values, joined with commas.
    pub(super) content_type: String,
    /// The content codings and then the transfer codings, in the order in which they were applied.
    pub(super) codings: String,
    pub(super) robots: Vec<String>,
    /// The first tag of Content-Language.
    pub(super) language: Option<String>,
    /// The length of the resource, if Content-Range covers all of it.
    pub(super) whole_range_length: Option<u64>,
    /// The Content-Length, unless it is invalid or its values disagree.
    pub(super) content_length: Option<u64>,
    /// Whether the crawler added a header to say that it stored only part of the body.
    pub(super) is_marked_truncated: bool,
}

impl<'a> Headers<'a> {
    pub(super) fn parse(lines: Lines<'a>) -> Self {
        let names = [
            "Content-Type",
            "Content-Encoding",
            "Transfer-Encoding",
            "X-Robots-Tag",
            "Content-Language",
            "Content-Range",
            "Content-Length",
            "X-CommonCrawl-ContentTruncated",
        ];
        let [types, content, transfer, robots, languages, ranges, lengths, truncated] =
            fields::values(lines.clone(), names);
        Self {
            lines: Some(lines),
            content_type: types.join(","),
            codings: [content, transfer].concat().join(","),
            robots,
            language: list_items(&languages).next().map(String::from),
            whole_range_length: ranges.first().and_then(|range| whole_range_length(range)),
            content_length: content_length(&lengths),
            is_marked_truncated: list_items(&truncated).any(|it| !it.eq_ignore_ascii_case("false")),
        }
    }

    /// Returns every header in order, with its name in lower case.
    pub(super) fn pairs(&self) -> Vec<(String, String)> {
        let all = self.lines.clone().into_iter().flat_map(fields::all);
        all.filter(|(name, _)| fields::is_http_name(name))
            .map(|(name, value)| (decode(name).to_ascii_lowercase(), decode(&value)))
            .collect()
    }
}

/// Decodes a header as UTF-8 or, if it is not valid, as ISO-8859-1, which HTTP once specified.
fn decode(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::mem::decode_latin1(bytes).into(), String::from)
}

/// Returns the items of a field whose `values` are lists separated by commas.
fn list_items(values: &[String]) -> impl Iterator<Item = &str> {
    values.iter().flat_map(|list| list.split(',')).map(str::trim_ascii).filter(|it| !it.is_empty())
}

fn content_length(values: &[String]) -> Option<u64> {
    let mut lengths = list_items(values).map(|length| length.parse().ok());
    lengths.next()?.filter(|&first| lengths.all(|other| other == Some(first)))
}

/// Returns the length in a Content-Range that covers the whole resource, such as `bytes 0-52/53`.
fn whole_range_length(content_range: &str) -> Option<u64> {
    let (unit, range) = content_range.split_once([' ', '='])?;
    let (first, rest) = range.split_once('-')?;
    let (last, length) = rest.split_once('/')?;
    let [first, last, length] = [first, last, length].map(|it| it.trim_ascii().parse::<u64>().ok());
    let is_whole = first? == 0 && last?.checked_add(1) == length;
    length.filter(|_| is_whole && unit.eq_ignore_ascii_case("bytes"))
}
