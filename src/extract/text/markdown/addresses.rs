//! Where links and images lead.

use std::borrow::Cow;

use url::Url;

use crate::{encoding::Codec, extract::links::Resolver, syntax::strip_keyword};

/// Schemes that run code, or hold a whole file.
const LEFT_OUT: [&str; 3] = ["javascript:", "vbscript:", "data:"];

#[derive(Debug)]
pub(super) struct Addresses {
    pub(super) resolver: Resolver,
    /// The last address that was given.
    last: String,
}

impl Addresses {
    pub(super) fn new(page: Option<Url>, codec: Codec) -> Self {
        Self { resolver: Resolver::new(page, codec), last: String::new() }
    }

    /// The address to write for `raw`, if any. With no base it stays as it is written.
    pub(super) fn of(&mut self, raw: &str) -> Option<&str> {
        let raw = without_padding(raw);
        let resolved = self.resolver.has_base().then(|| self.resolver.resolve(&raw, None));
        let address = resolved.flatten().map_or(&*raw, |url| url.as_str());
        if LEFT_OUT.iter().any(|scheme| strip_keyword(address, scheme).is_some()) {
            return None;
        }
        address.clone_into(&mut self.last);
        Some(&self.last)
    }
}

/// `raw` without what the URL standard passes over.
fn without_padding(raw: &str) -> Cow<'_, str> {
    let raw = raw.trim_matches(|character| character <= ' ');
    match memchr::memchr3(b'\t', b'\n', b'\r', raw.as_bytes()) {
        Some(_) => raw.replace(['\t', '\n', '\r'], "").into(),
        None => raw.into(),
    }
}
