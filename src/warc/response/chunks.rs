//! Decodes HTTP's chunked transfer coding.

use crate::{
    util::strings::run_length,
    warc::fields::{self, Lines},
};

/// The maximum length of a chunk's size line.
const MAX_SIZE_LINE_LENGTH: usize = 1024;

/// How a chunked body ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChunkedStatus {
    Complete,
    /// The last chunk is missing.
    Truncated,
    /// A chunk's size is wrong. The rest of the body is returned undecoded.
    Broken,
}

/// Joins the chunks of `body`. Returns `None` if it does not start with a chunk.
pub(super) fn dechunk(body: &[u8]) -> Option<(Vec<u8>, ChunkedStatus)> {
    let body = body.trim_ascii_start();
    let (size, data) = size_line(body)?;
    let starts_with_chunk = match data.get(size..) {
        // A page that is not chunked can also start with a number on a line. So if the first chunk
        // is incomplete, require HTTP's CRLF.
        None => body[..body.len() - data.len()].ends_with(b"\r\n"),
        Some(after) if size == 0 => !after_trailer(after).contains(&b'<'),
        Some(after) => after_line_end(after).is_some(),
    };
    if !starts_with_chunk {
        return None;
    }
    let (mut joined, mut rest) = (Vec::with_capacity(body.len()), body);
    while let Some((size, data)) = size_line(rest) {
        if size == 0 {
            return Some((joined, ChunkedStatus::Complete));
        }
        let (chunk, after) = data.split_at(size.min(data.len()));
        joined.extend_from_slice(chunk);
        let Some(next) = after_line_end(after) else {
            return Some(([&joined, after].concat(), ChunkedStatus::Broken));
        };
        rest = next;
    }
    let is_size = |part: &[u8]| part.len() <= 16 && part.iter().all(u8::is_ascii_hexdigit);
    Some(match rest.trim_ascii() {
        b"0" => (joined, ChunkedStatus::Complete),
        part if is_size(part) => (joined, ChunkedStatus::Truncated),
        _ => ([&joined, rest].concat(), ChunkedStatus::Broken),
    })
}

/// Parses the size line at the start of `bytes`. Returns the size and the bytes after the line.
fn size_line(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let end = memchr::memchr(b'\n', bytes.get(..MAX_SIZE_LINE_LENGTH).unwrap_or(bytes))?;
    let line = bytes[..end].trim_ascii();
    let (digits, more) = line.split_at(run_length(line, |byte| byte.is_ascii_hexdigit()));
    let size = usize::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
    matches!(more.trim_ascii_start(), [] | [b';', ..]).then_some((size, &bytes[end + 1..]))
}

/// Returns the bytes after the trailer fields at the start of `bytes`.
fn after_trailer(mut bytes: &[u8]) -> &[u8] {
    let mut lines = Lines::new(bytes);
    let mut is_in_field = false;
    while let Some(line) = lines.next()
        && (fields::is_http_field(line) || is_in_field && fields::is_continuation(line))
    {
        (bytes, is_in_field) = (lines.rest, true);
    }
    bytes
}

/// Returns the bytes after the line end at the start of `bytes`. A line end that is cut off by the
/// end of the input is accepted.
fn after_line_end(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', rest @ ..] => Some(rest),
        [] | [b'\r'] => Some(&[]),
        _ => None,
    }
}
