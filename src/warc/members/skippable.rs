//! The skippable frames of Zstandard and LZ4, in one of which a WARC file has its dictionary.

use std::ops::RangeInclusive;

use super::decoders::Dictionary;
use crate::warc::codec::{Format, word};

const MAGIC: RangeInclusive<u32> = 0x184D_2A50..=0x184D_2A5F;
pub(super) const DICTIONARY_MAGIC: [u8; 4] = 0x184D_2A5D_u32.to_le_bytes();
/// What a trained dictionary itself starts with.
const TRAINED: &[u8] = b"\x37\xA4\x30\xEC";
const LARGEST_DICTIONARY: u32 = 16 << 20;
/// The magic number and the length.
const HEADER: usize = 8;

pub(super) struct Skippable {
    /// The bytes of the whole frame.
    pub(super) size: u64,
    pub(super) is_dictionary: bool,
}

impl Skippable {
    /// The frame that starts `bytes`.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        let length = word(bytes, 0).filter(|magic| MAGIC.contains(magic)).and(word(bytes, 4))?;
        let is_dictionary = bytes.starts_with(&DICTIONARY_MAGIC) && length <= LARGEST_DICTIONARY;
        Some(Self { size: HEADER as u64 + u64::from(length), is_dictionary })
    }
}

/// Whether `bytes` start with a dictionary's frame so plainly that it can be trusted amid junk.
pub(super) fn is_plainly_dictionary(bytes: &[u8]) -> bool {
    Skippable::of(bytes).is_some_and(|frame| frame.is_dictionary)
        && (bytes[HEADER..].starts_with(TRAINED)
            || Format::of(&bytes[HEADER..]) == Some(Format::Zstd))
}

/// The dictionary in a whole `frame`. It may be compressed itself.
pub(super) fn dictionary(frame: &[u8]) -> Dictionary {
    let mut content = frame.get(HEADER..).unwrap_or_default();
    match Format::of(content) {
        Some(Format::Zstd) => {
            Format::Zstd.decode(&mut content, LARGEST_DICTIONARY as usize).0.into()
        }
        _ => content.into(),
    }
}
