//! Resolves URLs as a browser does for a page.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, UTF_8};
use url::Url;

use super::fast_path;
use crate::tokenizer::encoding::EncodingRef;

/// The maximum length of a base URL. The base is copied into every relative link, so a huge one
/// would make the work quadratic. After a longer one, relative links stay unresolved.
pub(super) const MAX_BASE_LENGTH: usize = 8 << 10;

/// An absolute URL, either joined by the fast path or produced by the URL parser.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ResolvedUrl<'a> {
    Joined(&'a str),
    Parsed(&'a Url),
}

impl<'a> ResolvedUrl<'a> {
    #[inline]
    pub(crate) fn as_str(self) -> &'a str {
        match self {
            Self::Joined(url) => url,
            Self::Parsed(url) => url.as_str(),
        }
    }
}

impl PartialEq for ResolvedUrl<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for ResolvedUrl<'_> {}

/// Resolves one page's URLs against its base URL.
#[derive(Debug)]
pub(crate) struct UrlResolver {
    base: Option<Url>,
    /// The `href` of the first `base`, and the page's URL, against which it is resolved.
    base_element: Option<(String, Option<Url>)>,
    /// The encoding for queries.
    codec: EncodingRef,
    /// The storage for the last result of the fast path.
    joined: String,
    /// The last result of the URL parser.
    parsed: Option<Url>,
    /// The `base` of the most recent `srcdoc`, and a resolver for it.
    inner: Option<Box<(String, Self)>>,
}

impl UrlResolver {
    pub(crate) fn new(page_url: Option<Url>, codec: EncodingRef) -> Self {
        Self {
            base: page_url,
            base_element: None,
            codec: codec.output_encoding(),
            joined: String::new(),
            parsed: None,
            inner: None,
        }
    }

    #[cfg(feature = "page")]
    pub(crate) fn has_base(&self) -> bool {
        self.base.is_some()
    }

    /// Sets the encoding for queries, including the query of a `base` that was already applied.
    pub(crate) fn set_encoding(&mut self, codec: EncodingRef) {
        let previous = std::mem::replace(&mut self.codec, codec.output_encoding());
        if let Some((href, page_url)) = self.base_element.take_if(|_| previous != self.codec) {
            self.base = page_url;
            self.set_base(&href);
        }
    }

    /// Applies a `base` element. Only the first one counts, even if its `href` is invalid. Returns
    /// whether this one is the first.
    pub(crate) fn set_base(&mut self, href: &str) -> bool {
        if self.base_element.is_some() {
            return false;
        }
        let base = self.parse(href).filter(|base| !matches!(base.scheme(), "data" | "javascript"));
        let page_url = self.base.take();
        self.base =
            base.or_else(|| page_url.clone()).filter(|base| base.as_str().len() <= MAX_BASE_LENGTH);
        self.base_element = Some((href.into(), page_url));
        self.inner = None;
        true
    }

    /// Resolves `raw`. `inner_base` is the `base` of the `srcdoc` that contains the link, if any.
    #[inline]
    pub(crate) fn resolve<'a>(
        &'a mut self,
        raw: &'a str,
        inner_base: Option<&str>,
    ) -> Option<ResolvedUrl<'a>> {
        if let Some(href) = inner_base {
            if self.inner.as_ref().is_none_or(|inner| inner.0 != href) {
                let mut resolver = Self::new(self.base.clone(), UTF_8);
                resolver.set_base(href);
                self.inner = Some(Box::new((href.into(), resolver)));
            }
            return self.inner.as_mut()?.1.resolve(raw, None);
        }
        if let Some(parts) = fast_path::resolve(raw, self.base.as_ref()) {
            if let [whole, "", "", ""] = parts {
                return Some(ResolvedUrl::Joined(whole));
            }
            self.joined.clear();
            self.joined.extend(parts);
            return Some(ResolvedUrl::Joined(&self.joined));
        }
        self.parsed = self.parse(raw);
        self.parsed.as_ref().map(ResolvedUrl::Parsed)
    }

    fn parse(&self, raw: &str) -> Option<Url> {
        let is_special = |base: &Url| base.is_special() && base.scheme() != "file";
        let fixed =
            self.base.as_ref().filter(|base| is_special(base)).and_then(|_| with_two_slashes(raw));
        let raw = fixed.as_deref().unwrap_or(raw);
        let encode: &dyn Fn(&str) -> Cow<'_, [u8]> =
            &|query| encode_query(query, self.codec).into();
        let encode = (self.codec != UTF_8).then_some(encode);
        Url::options().base_url(self.base.as_ref()).encoding_override(encode).parse(raw).ok()
    }
}

/// Reduces three or more leading slashes to two. The URL standard allows any number before a host,
/// but the `url` crate accepts only two.
fn with_two_slashes(raw: &str) -> Option<String> {
    let raw = raw.trim_start_matches(|character| character <= ' ');
    let rest = raw.trim_start_matches(['/', '\\', '\t', '\n', '\r']);
    let slashes = raw[..raw.len() - rest.len()].matches(['/', '\\']).count();
    (slashes > 2).then(|| ["//", rest].concat())
}

/// Encodes `query` in `codec`. A character that `codec` lacks becomes a percent-encoded decimal
/// reference.
fn encode_query(mut query: &str, codec: EncodingRef) -> Vec<u8> {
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
    fn the_fast_path_agrees_with_the_parser() {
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
            "//a.b",
            "x",
            "x/y",
            "data:",
            "javascript:a",
            "mailto:/",
        ];
        let ascii = (0..0x80u8).map(|byte| char::from(byte).to_string());
        let parts: Vec<String> = ascii
            .chain(["", "é", "..", "/..", "%2e", "/%2E", ":443", "/c:"].map(String::from))
            .collect();
        let ends = ["", "/", ".", "/x", "?x", "#x", "e/", "./", " "];
        let mut fast_path_hits = 0;
        for base in ["https://user@example.com:8080/a/b?c#d", "http://example.com", "file:///c:/a"]
        {
            let mut resolver = UrlResolver::new(Url::parse(base).ok(), UTF_8);
            for start in starts {
                for (marker, part) in ["", "?", "#"]
                    .iter()
                    .flat_map(|marker| parts.iter().map(move |part| (marker, part)))
                {
                    for end in ends {
                        let raw = [start, marker, part, end].concat();
                        let expected = resolver.parse(&raw);
                        assert_eq!(
                            resolver.resolve(&raw, None).map(ResolvedUrl::as_str),
                            expected.as_ref().map(Url::as_str),
                            "{raw}"
                        );
                        fast_path_hits +=
                            usize::from(fast_path::resolve(&raw, resolver.base.as_ref()).is_some());
                    }
                }
            }
        }
        assert!(fast_path_hits > 10_000, "{fast_path_hits}");
    }
}
