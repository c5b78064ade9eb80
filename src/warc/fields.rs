//! Parses header fields, which have the same syntax in WARC and in HTTP.

use crate::util::strings::run_length;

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
    let is_token = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    let length = run_length(line, is_token);
    length > 0 && line.get(length) == Some(&b':')
}

/// Returns all the values of each field in `wanted`. A line that starts with white space continues
/// the previous value.
pub(super) fn values<'a, const N: usize>(
    lines: impl Iterator<Item = &'a [u8]>,
    wanted: [&str; N],
) -> [Vec<String>; N] {
    let (mut values, mut last) = ([const { Vec::<String>::new() }; N], None::<usize>);
    for line in lines {
        if let [b' ' | b'\t', more @ ..] = line {
            if let Some(value) = last.and_then(|index| values[index].last_mut()) {
                value.extend((!value.is_empty()).then_some(' '));
                value.push_str(&to_text(more.trim_ascii()));
            }
            continue;
        }
        let (name, value) = field(line).unwrap_or_default();
        last = wanted.iter().position(|wanted| name.eq_ignore_ascii_case(wanted.as_bytes()));
        if let Some(index) = last {
            values[index].push(to_text(value));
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
