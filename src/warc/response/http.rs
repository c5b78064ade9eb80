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
/// A response without a status line counts as successful if it starts with headers, or with markup
/// as in HTTP/0.9.
pub(super) fn parse(block: &[u8]) -> Result<Response<'_>, HttpError> {
    let bytes = block.get(..MAX_HEADER_SIZE).unwrap_or(block);
    let mut rest = bytes.trim_ascii_start();
    if is_markup(rest) {
        return Ok(Response { is_success: true, headers: Headers::default(), body: block });
    }
    let mut code = status(rest).or_else(|| starts_with_headers(rest).then_some(200));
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
/// Some servers omit the empty line before the body, so a line of markup also ends the header. But
/// an indented one may continue a folded field, such as a `Link`. It starts the body only if
/// neither another field nor the empty line comes next.
fn split_at_body(bytes: &[u8]) -> Option<(Lines<'_>, &[u8])> {
    let (mut header, mut lines) = (Lines::new(bytes), Lines::new(bytes));
    let mut indented_markup = None;
    let body = loop {
        let unread = lines.rest;
        match lines.next() {
            Some([]) => break lines.rest,
            Some(line) if fields::is_continuation(line) => {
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
