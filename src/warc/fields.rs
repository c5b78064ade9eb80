//! Parses header fields, which have the same syntax in WARC and in HTTP.

use std::{borrow::Cow, iter};

/// The maximum size of a record's header, and of the headers of its HTTP response.
pub(super) const MAX_HEADER_SIZE: usize = 1 << 20;

/// An iterator over the complete lines of a byte slice, without their line ends.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    /// The bytes after the last line returned.
    pub(super) rest: &'a [u8],
    terminator: u8,
}

impl<'a> Lines<'a> {
    /// Lines end with LF after any number of CRs. If the first line ends with a lone CR, CR ends
    /// every line instead.
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let first = memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len());
        let after_returns = bytes[first..].iter().take(3).find(|&&byte| byte != b'\r');
        let terminator =
            if after_returns.is_none_or(|&byte| byte == b'\n') { b'\n' } else { b'\r' };
        Self { rest: bytes, terminator }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let mut line = self.rest.split_off(..=memchr::memchr(self.terminator, self.rest)?)?;
        while let [text @ .., b'\r' | b'\n'] = line {
            line = text;
        }
        Some(line)
    }
}

/// Splits a line into a name and a value, if it has a colon.
pub(super) fn field(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    Some((line[..colon].trim_ascii(), line[colon + 1..].trim_ascii()))
}

/// Whether `line` starts with a name that HTTP allows, and a colon.
pub(super) fn is_http_field(line: &[u8]) -> bool {
    memchr::memchr(b':', line).is_some_and(|colon| is_http_name(&line[..colon]))
}

pub(super) fn is_http_name(name: &[u8]) -> bool {
    let is_token = |byte: &u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(byte);
    !name.is_empty() && name.iter().all(is_token)
}

/// Whether `line` continues the value of the field before it.
pub(super) fn is_continuation(line: &[u8]) -> bool {
    matches!(line, [b' ' | b'\t', ..])
}

/// Returns the name and the value of each field. The lines of a folded value are joined by spaces.
pub(super) fn all(lines: Lines<'_>) -> impl Iterator<Item = (&[u8], Cow<'_, [u8]>)> {
    let mut lines = lines.peekable();
    iter::from_fn(move || {
        let (name, value) = lines.by_ref().filter(|line| !is_continuation(line)).find_map(field)?;
        let mut value = Cow::from(value);
        while let Some(more) = lines.next_if(|line| is_continuation(line)).map(<[u8]>::trim_ascii) {
            let space = (!value.is_empty() && !more.is_empty()).then_some(&b' ');
            value.to_mut().extend(space.into_iter().chain(more));
        }
        Some((name, value))
    })
}

/// Returns all the values of each field in `wanted`.
pub(super) fn values<const N: usize>(lines: Lines<'_>, wanted: [&str; N]) -> [Vec<String>; N] {
    let mut values = [const { Vec::new() }; N];
    for (name, value) in all(lines) {
        if let Some(index) = wanted.iter().position(|it| name.eq_ignore_ascii_case(it.as_bytes())) {
            values[index].push(to_text(&value));
        }
    }
    values
}

/// Converts `value` to a string. Bytes that are not UTF-8 are percent-encoded, which does not
/// change the meaning of a URL.
pub(super) fn to_text(value: &[u8]) -> String {
    let mut text = String::with_capacity(value.len());
    for chunk in value.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
    }
    text
}

/// Whether `bytes` starts with `prefix`, ignoring ASCII case.
pub(super) fn starts_with_ignore_case(bytes: &[u8], prefix: &str) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
