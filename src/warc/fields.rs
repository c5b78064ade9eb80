//! Lines of header fields, as WARC and HTTP both write them.

/// The most bytes that the header of a record, or that of its response, may take.
pub(super) const MAX_HEADER_SIZE: usize = 1 << 20;

/// The whole lines at the start of some bytes, without their ends.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    /// What follows the last line that was given.
    pub(super) rest: &'a [u8],
    terminator: u8,
}

impl<'a> Lines<'a> {
    /// Lines end with LF after any CRs, or with CR alone if the first one does.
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

/// The name and the value on a line, if it has a colon.
pub(super) fn field(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    Some((line[..colon].trim_ascii(), line[colon + 1..].trim_ascii()))
}

/// The values of the fields whose names are `wanted`, in their order. A line that starts with white
/// space goes on with the value above it.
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

/// `value` with the bytes that are not UTF-8 percent-encoded, which leaves an address the same.
pub(super) fn to_text(value: &[u8]) -> String {
    let mut text = String::with_capacity(value.len());
    for chunk in value.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
    }
    text
}

/// Whether `bytes` start with `prefix`, in any case.
pub(super) fn starts_with_ignore_case(bytes: &[u8], prefix: &str) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
