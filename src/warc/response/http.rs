//! Parses the status line and the headers of an HTTP response.

use super::sniff;
use crate::warc::fields::{self, Lines, MAX_HEADER_SIZE, starts_with_ignore_case};

/// The headers that affect how a page is read.
#[derive(Debug, Default)]
pub(super) struct Headers {
    /// All values, joined with commas.
    pub(super) content_type: String,
    /// The content codings and then the transfer codings, in the order in which they were applied.
    pub(super) codings: String,
    pub(super) robots: Vec<String>,
    /// The first tag of Content-Language.
    pub(super) language: Option<String>,
}

/// A parsed response, whose body is still encoded.
pub(super) struct Response<'a> {
    pub(super) status: u16,
    pub(super) headers: Headers,
    pub(super) body: &'a [u8],
}

/// Why a response could not be parsed.
pub(super) enum HttpError {
    NoStatus,
    HeadersTooLong,
}

/// Parses the final response in `block`. An interim response, a proxy's response or a redirect may
/// precede it.
pub(super) fn parse(block: &[u8]) -> Result<Response<'_>, HttpError> {
    let bytes = block.get(..MAX_HEADER_SIZE).unwrap_or(block);
    let mut rest = bytes.trim_ascii_start();
    loop {
        let status = status(rest).ok_or(HttpError::NoStatus)?;
        let (header_lines, unread) = match split_at_body(rest) {
            Some(parts) => parts,
            None if block.len() > bytes.len() => return Err(HttpError::HeadersTooLong),
            None => (Lines::new(rest), &[][..]),
        };
        let names = [
            "Content-Type",
            "Content-Encoding",
            "Transfer-Encoding",
            "X-Robots-Tag",
            "Content-Language",
        ];
        let [types, content, transfer, robots, languages] = fields::values(header_lines, names);
        rest = unread.trim_ascii_start();
        if (status == 200 && !types.is_empty()) || self::status(rest).is_none() {
            let headers = Headers {
                content_type: types.join(","),
                codings: [content, transfer].concat().join(","),
                robots,
                language: list_items(&languages).next().map(String::from),
            };
            return Ok(Response { status, headers, body: &block[bytes.len() - unread.len()..] });
        }
    }
}

/// Splits a response into the lines of its header and its body. Returns `None` if the header has no
/// end.
///
/// Some servers omit the empty line before the body, so a line of markup also ends the header. But
/// an indented one may continue a folded field, such as a `Link`. It starts the body only if
/// neither another field nor the empty line comes next.
fn split_at_body(bytes: &[u8]) -> Option<(Lines<'_>, &[u8])> {
    let is_markup = |line: &[u8]| line.starts_with(b"<") || sniff::is_html(line);
    let (mut header, mut lines) = (Lines::new(bytes), Lines::new(bytes));
    let mut indented_markup = None;
    let body = loop {
        let unread = lines.rest;
        match lines.next() {
            Some([]) => break lines.rest,
            Some(line @ [b' ' | b'\t', ..]) => {
                indented_markup = indented_markup.or(is_markup(line).then_some(unread));
            }
            Some(line) if fields::is_http_field(line) => indented_markup = None,
            Some(line) if indented_markup.is_none() && !is_markup(line) => {}
            None if indented_markup.is_none() && !is_markup(unread) => return None,
            _ => break indented_markup.unwrap_or(unread),
        }
    };
    header.rest = &bytes[..bytes.len() - body.len()];
    Some((header, body))
}

/// Returns the items of a field whose `values` are lists separated by commas.
fn list_items(values: &[String]) -> impl Iterator<Item = &str> {
    values.iter().flat_map(|list| list.split(',')).map(str::trim_ascii).filter(|it| !it.is_empty())
}

pub(super) fn is_response(block: &[u8]) -> bool {
    status(block.trim_ascii_start()).is_some()
}

/// Returns the code in a status line such as `HTTP/1.1 200 OK` or `HTTP/2 200`.
fn status(bytes: &[u8]) -> Option<u16> {
    let line = bytes.get(..64).unwrap_or(bytes);
    let line = line
        .split(|&byte| fields::is_line_end(byte))
        .next()
        .filter(|it| starts_with_ignore_case(it, "HTTP"))?;
    let word = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).nth(1)?;
    let digits =
        word.split(|byte| !byte.is_ascii_digit()).next().filter(|digits| digits.len() == 3)?;
    str::from_utf8(digits).ok()?.parse().ok()
}
