//! Splits an HTTP response into its status, its headers and its body.

use super::{headers::Headers, sniff};
use crate::warc::fields::{self, Lines, MAX_HEADER_SIZE, starts_with_ignore_case};

/// A parsed response, whose body is still encoded.
pub(super) struct Response<'a> {
    /// Whether the status says that the body is the whole resource.
    pub(super) is_success: bool,
    pub(super) headers: Headers<'a>,
    pub(super) body: &'a [u8],
}

/// Why a response could not be parsed.
pub(super) enum HttpError {
    NoStatus,
    HeadersTooLong,
}

/// Parses the final response in `block`. An interim response, a proxy's response or a redirect may
/// precede it.
///
/// A response needs no status line if it starts with headers, or with markup as in HTTP/0.9.
pub(super) fn parse(block: &[u8]) -> Result<Response<'_>, HttpError> {
    let bytes = block.get(..MAX_HEADER_SIZE).unwrap_or(block);
    let mut rest = bytes.trim_ascii_start();
    if is_markup(rest) {
        return Ok(Response { is_success: true, headers: Headers::default(), body: block });
    }
    let mut code = status(rest).or_else(|| starts_with_headers(rest).then(|| cgi_status(rest)));
    loop {
        let status_code = code.ok_or(HttpError::NoStatus)?;
        let (header_lines, unread) = match split_at_body(rest) {
            Some(parts) => parts,
            None if block.len() > bytes.len() => return Err(HttpError::HeadersTooLong),
            None => (Lines::new(rest), &[][..]),
        };
        let headers = Headers::parse(header_lines);
        let is_success = match status_code {
            200 | 203 => true,
            206 => headers.whole_range_length.is_some(),
            _ => false,
        };
        rest = unread.trim_ascii_start();
        code = status(rest);
        if (is_success && !headers.content_type.is_empty()) || code.is_none() {
            return Ok(Response {
                is_success,
                headers,
                body: &block[bytes.len() - unread.len()..],
            });
        }
    }
}

/// Splits a response into the lines of its header and its body. Returns `None` if the header has no
/// end.
///
/// Some servers omit the empty line before the body, so a line of markup also ends the header.
fn split_at_body(bytes: &[u8]) -> Option<(Lines<'_>, &[u8])> {
    let (mut header, mut lines, mut previous) = (Lines::new(bytes), Lines::new(bytes), &[][..]);
    let body = loop {
        let unread = lines.rest;
        match lines.next() {
            Some([]) => break lines.rest,
            Some(line) if !is_markup(line) || is_folded(previous, line, &lines) => previous = line,
            None if !is_markup(unread) => return None,
            _ => break unread,
        }
    };
    header.rest = &bytes[..bytes.len() - body.len()];
    Some((header, body))
}

/// Whether a `line` that looks like markup continues the field on the `previous` line, as the
/// `<a/b.css>` of a folded `Link` does. Otherwise it starts the body.
fn is_folded(previous: &[u8], line: &[u8], later_lines: &Lines<'_>) -> bool {
    let starts_document = ["<!", "<html", "<head", "<title", "<body"]
        .iter()
        .any(|start| starts_with_ignore_case(line.trim_ascii_start(), start));
    let next = later_lines.clone().next();
    let is_header_next = next.is_some_and(|next| next.is_empty() || fields::is_http_field(next));
    fields::is_continuation(line)
        && match previous.trim_ascii_end().last() {
            Some(b',') => true,
            Some(b':') => !starts_document,
            _ => !starts_document && is_header_next,
        }
}

fn is_markup(bytes: &[u8]) -> bool {
    bytes.starts_with(b"<") || sniff::is_html(bytes)
}

/// Whether `block` starts with a status line or with the headers of a response.
pub(super) fn is_response(block: &[u8]) -> bool {
    let bytes = block.get(..MAX_HEADER_SIZE).unwrap_or(block).trim_ascii_start();
    status(bytes).is_some() || starts_with_headers(bytes)
}

/// Whether `bytes` starts with header fields that include a Content-Type.
fn starts_with_headers(bytes: &[u8]) -> bool {
    let is_header = |line: &&[u8]| fields::is_continuation(line) || fields::is_http_field(line);
    Lines::new(bytes)
        .take_while(is_header)
        .any(|line| starts_with_ignore_case(line, "Content-Type:"))
}

/// Returns the code in the `Status` field that a CGI script writes instead of a status line, or 200
/// if the headers at the start of `bytes` have none.
fn cgi_status(bytes: &[u8]) -> u16 {
    let [values] = split_at_body(bytes)
        .map(|(lines, _)| fields::values(lines, ["Status"]))
        .unwrap_or_default();
    values.first().and_then(|value| value.get(..3)?.parse().ok()).unwrap_or(200)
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
