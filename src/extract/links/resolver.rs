//! Resolves URLs as a browser does for a page.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, UTF_8};
use url::{Position, Url};

use crate::{encoding::Codec, syntax::run_length};

/// The base is copied into every relative link, so a huge one would make the work quadratic.
/// After one, those links stay unresolved.
const LONGEST_BASE: usize = 8 << 10;

#[derive(Clone, Debug)]
pub(super) struct Resolver {
    base: Option<Url>,
    had_base_element: bool,
    /// What queries are encoded in.
    codec: Codec,
    /// The last URL resolved.
    resolved: String,
}

impl Resolver {
    pub(super) fn new(address: Option<Url>, codec: Codec) -> Self {
        Self { base: address, had_base_element: false, codec, resolved: String::new() }
    }

    pub(super) fn set_encoding(&mut self, codec: Codec) {
        self.codec = codec.output_encoding();
    }

    /// Follows a `base` element. The first counts, even if its `href` is of no use.
    pub(super) fn set_base(&mut self, href: &str) {
        if !std::mem::replace(&mut self.had_base_element, true) {
            let base =
                self.parse(href).filter(|base| !matches!(base.scheme(), "data" | "javascript"));
            self.base =
                base.or(self.base.take()).filter(|base| base.as_str().len() <= LONGEST_BASE);
        }
    }

    /// Parsing a URL takes longer than tokenizing all that stands around it. Most are written just
    /// as the parser would write them, and those are recognized without it.
    pub(super) fn resolve<'a>(&'a mut self, raw: &'a str) -> Option<&'a str> {
        if is_plain_absolute(raw) {
            return Some(raw);
        }
        match self.base.as_ref().filter(|base| matches!(base.scheme(), "http" | "https")) {
            Some(base) if !raw.starts_with("//") && is_plain_path(raw) => {
                self.resolved.clear();
                self.resolved.extend([&base[..Position::BeforePath], raw]);
            }
            _ => self.resolved = self.parse(raw)?.into(),
        }
        Some(&self.resolved)
    }

    fn parse(&self, raw: &str) -> Option<Url> {
        let is_special = |base: &Url| base.is_special() && base.scheme() != "file";
        let mended =
            self.base.as_ref().filter(|base| is_special(base)).and_then(|_| with_two_slashes(raw));
        let raw = mended.as_deref().unwrap_or(raw);
        let encode: &dyn Fn(&str) -> Cow<'_, [u8]> =
            &|query| encode_query(query, self.codec).into();
        let encode = (self.codec != UTF_8).then_some(encode);
        Url::options().base_url(self.base.as_ref()).encoding_override(encode).parse(raw).ok()
    }
}

/// Any number of slashes may stand before a host, but the `url` crate only takes two.
fn with_two_slashes(raw: &str) -> Option<String> {
    let raw = raw.trim_start_matches(|character| character <= ' ');
    let rest = raw.trim_start_matches(['/', '\\', '\t', '\n', '\r']);
    let slashes = raw[..raw.len() - rest.len()].matches(['/', '\\']).count();
    (slashes > 2).then(|| ["//", rest].concat())
}

/// Whether `url` is HTTP, with a host and a path that the URL standard would leave as they are.
fn is_plain_absolute(url: &str) -> bool {
    let Some(rest) = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://")) else {
        return false;
    };
    let in_host = |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'.');
    let (host, path) = rest.split_at(run_length(rest.as_bytes(), in_host));
    // Punycode has to be checked, and a host that ends in a number is an IPv4 address.
    let ends_in_name =
        host.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_alphabetic));
    ends_in_name && !host.as_bytes().windows(2).any(|pair| pair == b"--") && is_plain_path(path)
}

/// Whether `path`, with any query and fragment, starts with `/`, needs no percent-encoding, and
/// has nothing that could be a `.` or `..` segment.
fn is_plain_path(path: &str) -> bool {
    let is_plain = |byte| matches!(byte, b'!' | b'#'..=b'&' | b'('..=b';' | b'=' | b'?'..=b'Z' | b'_' | b'a'..=b'z' | b'~');
    // With no early exit the compiler can vectorize this.
    let bytes = path.as_bytes();
    let fits =
        |(&before, &byte)| is_plain(byte) & !((before == b'/') & matches!(byte, b'.' | b'%'));
    path.starts_with('/') && bytes.iter().zip(&bytes[1..]).fold(true, |all, pair| all & fits(pair))
}

/// Encodes `query`, with what `codec` lacks as a decimal reference that is percent-encoded whole.
fn encode_query(mut query: &str, codec: Codec) -> Vec<u8> {
    let mut encoder = codec.new_encoder();
    let (mut out, mut buffer) = (Vec::new(), [0; 256]);
    loop {
        let (result, read, written) =
            encoder.encode_from_utf8_without_replacement(query, &mut buffer, true);
        out.extend_from_slice(&buffer[..written]);
        query = &query[read..];
        match result {
            EncoderResult::InputEmpty => return out,
            EncoderResult::OutputFull => {}
            EncoderResult::Unmappable(missing) => {
                out.extend(format!("%26%23{}%3B", u32::from(missing)).bytes())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcuts_agree_with_the_parser() {
        let starts = [
            "",
            "/",
            "//",
            "http://a",
            "https://a.b",
            "https://a.b/",
            "http://xn--",
            "https://0x",
            "http://1.",
        ];
        let ascii = (0..0x80u8).map(|byte| char::from(byte).to_string());
        let parts: Vec<String> = ascii
            .chain(["", "é", "..", "/..", "%2e", "/%2E", ":443", "/c:"].map(String::from))
            .collect();
        let ends = ["", "/", ".", "/x", "?x", "#x", "e/", "./"];
        let mut shortcuts = 0;
        for base in ["https://user@example.com:8080/a/b?c#d", "file:///c:/a"] {
            let mut resolver = Resolver::new(Url::parse(base).ok(), UTF_8);
            for start in starts {
                for (marker, part) in ["", "?", "#"]
                    .iter()
                    .flat_map(|marker| parts.iter().map(move |part| (marker, part)))
                {
                    for end in ends {
                        let raw = [start, marker, part, end].concat();
                        let expected = resolver.parse(&raw);
                        assert_eq!(
                            resolver.resolve(&raw),
                            expected.as_ref().map(Url::as_str),
                            "{raw}"
                        );
                        shortcuts += usize::from(is_plain_absolute(&raw) || is_plain_path(&raw));
                    }
                }
            }
        }
        assert!(shortcuts > 10_000, "{shortcuts}");
    }
}
