//! Resolves URLs that are already normalized, by joining strings instead of running the URL parser.
//!
//! Parsing a URL takes longer than tokenizing the markup around it, and most URLs do not need it.
//! The resolver's tests compare this fast path with the parser.

use url::{Position, Url};

use crate::util::{ByteVector, simd_position};

/// Returns the strings whose concatenation is the resolved URL, or `None` if `raw` needs the
/// parser.
#[inline]
pub(super) fn resolve<'a>(raw: &'a str, base: Option<&'a Url>) -> Option<[&'a str; 4]> {
    if let Some(rest) = raw.strip_prefix("https://").or_else(|| raw.strip_prefix("http://")) {
        return with_host("", raw, raw.len() - rest.len());
    }
    let bytes = raw.as_bytes();
    if let Some(colon) = bytes.iter().position(|byte| matches!(byte, b':' | b'/' | b'?' | b'#'))
        && bytes[colon] == b':'
    {
        return is_normalized_opaque(&raw[..colon], &bytes[colon + 1..])
            .then_some([raw, "", "", ""]);
    }
    let base = base.filter(|base| matches!(base.scheme(), "http" | "https"))?;
    let prefix = match bytes {
        [b'/', b'/', ..] => {
            return with_host(&base.as_str()[..base.scheme().len() + ":".len()], raw, "//".len());
        }
        [b'/', ..] => &base[..Position::BeforePath],
        [b'?', ..] => &base[..Position::AfterPath],
        [b'#', ..] | [] => &base[..Position::AfterQuery],
        [b'.' | b'%', ..] => return None,
        _ => {
            let path = &base[..Position::AfterPath];
            &path[..=path.rfind('/')?]
        }
    };
    is_normalized_tail(bytes).then_some([prefix, raw, "", ""])
}

/// Resolves a `url` whose host starts at `start`. `scheme` is prepended to it.
#[inline]
fn with_host<'a>(scheme: &'a str, url: &'a str, start: usize) -> Option<[&'a str; 4]> {
    let rest = &url.as_bytes()[start..];
    // `--` may be Punycode, which only the parser can validate.
    let ends_host = |bytes: ByteVector, next: ByteVector| {
        let is_label = bytes.is_in(b'a'..=b'z') | bytes.is_in(b'0'..=b'9') | bytes.is(b'.');
        !(is_label | bytes.is(b'-') & !next.is(b'-'))
    };
    let (front, tail) = url.split_at(start + simd_position(rest, ends_host));
    // If the last label does not start with a letter, the host may be an IPv4 address, such as
    // `0x7f`.
    let last = front.as_bytes()[start..].rsplit(|&byte| byte == b'.').next()?;
    if !last.first()?.is_ascii_alphabetic() || !is_normalized_tail(tail.as_bytes()) {
        return None;
    }
    match tail.as_bytes() {
        [b'/', ..] if scheme.is_empty() => Some([url, "", "", ""]),
        [b'/', ..] => Some([scheme, url, "", ""]),
        [] | [b'?' | b'#', ..] => Some([scheme, front, "/", tail]),
        _ => None,
    }
}

/// Whether a path, with any query and fragment, needs no percent-encoding and cannot contain a `.`
/// or `..` segment after a `/`.
#[inline]
fn is_normalized_tail(tail: &[u8]) -> bool {
    let needs_parser = |bytes: ByteVector, next: ByteVector| {
        let is_kept = bytes.is_in(b'!'..=b'z') & !bytes.is_any(b"\"'<>\\^`") | bytes.is(b'~');
        !is_kept | bytes.is(b'/') & next.is_any(b".%")
    };
    simd_position(tail, needs_parser) == tail.len()
}

/// Whether a URL with this `scheme` has only an opaque path of printable ASCII, which the parser
/// leaves unchanged.
fn is_normalized_opaque(scheme: &str, path: &[u8]) -> bool {
    let is_unchanged =
        |byte: u8| (byte.wrapping_sub(b' ') <= b'~' - b' ') & (byte != b'?') & (byte != b'#');
    matches!(scheme, "data" | "javascript" | "mailto" | "tel" | "about")
        && !path.starts_with(b"/")
        && !path.ends_with(b" ")
        && path.iter().fold(true, |all, &byte| all & is_unchanged(byte))
}
