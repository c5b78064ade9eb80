//! The decoders of one file, which are kept from member to member.

use std::sync::Arc;

use crate::warc::codec::{Codec, Format};

/// The Zstandard dictionary that is in force. It is empty if there is none.
pub(in crate::warc) type Dictionary = Arc<[u8]>;

#[derive(Debug, Default)]
pub(in crate::warc) struct Decoders {
    made: Vec<(Format, Box<dyn Codec>)>,
    dictionary: Dictionary,
}

impl Decoders {
    /// The decoder of `format`, as it was left.
    pub(super) fn get(&mut self, format: Format) -> &mut dyn Codec {
        let index = self.made.iter().position(|made| made.0 == format).unwrap_or_else(|| {
            self.made.push((format, format.codec(&self.dictionary)));
            self.made.len() - 1
        });
        &mut *self.made[index].1
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    pub(in crate::warc) fn set_dictionary(&mut self, dictionary: &Dictionary) {
        if !Arc::ptr_eq(&self.dictionary, dictionary) {
            self.dictionary = Arc::clone(dictionary);
            self.made.retain(|made| made.0 != Format::Zstd);
        }
    }
}
