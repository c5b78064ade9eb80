//! Resolves URLs as a browser does for a page.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, UTF_8};
use url::Url;

use crate::encoding::Codec;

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
    pub(super) fn new(address: Option<Url>) -> Self {
        Self { base: address, had_base_element: false, codec: UTF_8, resolved: String::new() }
    }

    pub(super) fn set_encoding(&mut self, codec: Codec) {
        self.codec = codec.output_encoding();
    }

    /// Follows a `base` element. The first counts, even if its `href` is of no use.
    pub(super) fn set_base(&mut self, href: &str) {
        if !std::mem::replace(&mut self.had_base_element, true) {
            let base =
                self.parse(href).filter(|base| !matches!(base.scheme(), "data" | "javascript"));
            self.base = base.or(self.base.take());
        }
    }

    pub(super) fn resolve(&mut self, raw: &str) -> Option<&str> {
        self.resolved = self.parse(raw)?.into();
        Some(&self.resolved)
    }

    fn parse(&self, raw: &str) -> Option<Url> {
        let encode: &dyn Fn(&str) -> Cow<'_, [u8]> =
            &|query| encode_query(query, self.codec).into();
        let encode = (self.codec != UTF_8).then_some(encode);
        Url::options().base_url(self.base.as_ref()).encoding_override(encode).parse(raw).ok()
    }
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
