//! Caches a file's decompressors, so that they are reused from member to member.

use std::sync::Arc;

use crate::warc::codec::{Compression, Decompressor, WholeGzip};

/// The current Zstandard dictionary, or empty if there is none.
pub(in crate::warc) type Dictionary = Arc<[u8]>;

/// At most one decompressor for each format, created when first needed.
#[derive(Debug, Default)]
pub(in crate::warc) struct Decoders {
    cached: Vec<(Compression, Box<dyn Decompressor>)>,
    pub(super) whole_gzip: WholeGzip,
    dictionary: Dictionary,
}

impl Decoders {
    /// Returns the decompressor for `format`, without resetting it.
    pub(super) fn get(&mut self, format: Compression) -> &mut dyn Decompressor {
        let index = self.cached.iter().position(|cached| cached.0 == format).unwrap_or_else(|| {
            self.cached.push((format, format.decompressor(&self.dictionary)));
            self.cached.len() - 1
        });
        &mut *self.cached[index].1
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    pub(in crate::warc) fn set_dictionary(&mut self, dictionary: &Dictionary) {
        if !Arc::ptr_eq(&self.dictionary, dictionary) {
            self.dictionary = Arc::clone(dictionary);
            self.cached.retain(|cached| cached.0 != Compression::Zstd);
        }
    }
}
