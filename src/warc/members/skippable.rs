//! The skippable frames of Zstandard and LZ4. A Zstandard WARC file stores its dictionary in one.

use super::decoders::Dictionary;
use crate::warc::codec::{Compression, SKIPPABLE_HEADER_SIZE as HEADER_SIZE, skippable_length};

pub(super) const DICTIONARY_MAGIC: [u8; 4] = 0x184D_2A5D_u32.to_le_bytes();
/// The magic number of a trained Zstandard dictionary.
const TRAINED_DICTIONARY_MAGIC: &[u8] = b"\x37\xA4\x30\xEC";
const MAX_DICTIONARY_SIZE: u32 = 16 << 20;

/// The header of a skippable frame.
pub(super) struct SkippableFrame {
    /// The size of the whole frame.
    pub(super) size: u64,
    pub(super) is_dictionary: bool,
}

impl SkippableFrame {
    /// Parses the header at the start of `bytes`, if there is one.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        let length = skippable_length(bytes)?;
        let is_dictionary = bytes.starts_with(&DICTIONARY_MAGIC) && length <= MAX_DICTIONARY_SIZE;
        Some(Self { size: HEADER_SIZE as u64 + u64::from(length), is_dictionary })
    }
}

/// Whether `bytes` starts with a dictionary frame, with enough evidence to trust it in the middle
/// of junk.
pub(super) fn is_clearly_dictionary(bytes: &[u8]) -> bool {
    SkippableFrame::of(bytes).is_some_and(|frame| frame.is_dictionary)
        && (bytes[HEADER_SIZE..].starts_with(TRAINED_DICTIONARY_MAGIC)
            || Compression::of(&bytes[HEADER_SIZE..]) == Some(Compression::Zstd))
}

/// Returns the dictionary in a complete `frame`, decompressed if necessary.
pub(super) fn dictionary(frame: &[u8]) -> Dictionary {
    let mut content = frame.get(HEADER_SIZE..).unwrap_or_default();
    match Compression::of(content) {
        Some(Compression::Zstd) => {
            Compression::Zstd.decode(&mut content, MAX_DICTIONARY_SIZE as usize).bytes.into()
        }
        _ => content.into(),
    }
}
