//! The compression formats of archives and of HTTP bodies, behind one streaming interface.

mod brotli;
mod deflate;
mod lz4;
mod whole_gzip;
mod zstd;

use std::{fmt, ops::RangeInclusive};

pub(super) use self::{deflate::GZIP_MAGIC, whole_gzip::WholeGzip};

/// The magic numbers of the skippable frames of Zstandard and LZ4, which hold no compressed data.
const SKIPPABLE_MAGIC: RangeInclusive<u32> = 0x184D_2A50..=0x184D_2A5F;
/// The size of a skippable frame's magic number and length.
pub(super) const SKIPPABLE_HEADER_SIZE: usize = 8;

/// The result of one step of a [`Decompressor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DecodeStatus {
    Continue,
    /// No progress is possible without more input.
    NeedsInput,
    /// The stream has ended, and its checksum is correct if it has one.
    Ended,
    Failed(&'static str),
}

/// The cause of a failure that affects every member up to the next dictionary.
pub(super) const NO_DICTIONARY: &str = "its Zstandard dictionary is missing or corrupt";
const CORRUPT: DecodeStatus = DecodeStatus::Failed("its compressed data is corrupt");
const WRONG_CHECKSUM: DecodeStatus = DecodeStatus::Failed("its checksum is wrong");

/// A decompressor for one stream. The output before a failure does not depend on how the input was
/// split into chunks.
pub(super) trait Decompressor: Send {
    /// Consumes bytes from `input`, and appends to `out`, which must have spare capacity. One step
    /// writes at most that capacity, or else one block.
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus;

    /// Whether all of the stream's data has been decoded, and only its checksum remains.
    fn is_at_trailer(&self) -> bool {
        false
    }

    /// Resets the decompressor for another stream.
    fn restart(&mut self);
}

impl fmt::Debug for dyn Decompressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decompressor").finish_non_exhaustive()
    }
}

/// A compression format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Lz4,
    Zstd,
    Zlib,
    Deflate,
    Brotli,
}

impl Compression {
    /// The formats that start with a magic number. Only these are supported for archives.
    pub(super) const MAGIC: [(&[u8], Self); 3] =
        [(deflate::GZIP_MAGIC, Self::Gzip), (lz4::MAGIC, Self::Lz4), (zstd::MAGIC, Self::Zstd)];

    /// Returns the format whose magic number starts `bytes`.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        Self::MAGIC.iter().find(|(magic, _)| bytes.starts_with(magic)).map(|row| row.1)
    }

    /// Creates a decompressor. Only Zstandard uses the `dictionary`.
    pub(super) fn decompressor(self, dictionary: &[u8]) -> Box<dyn Decompressor> {
        match self {
            Self::Gzip => Box::new(deflate::Gzip::new()),
            Self::Lz4 => Box::new(lz4::Lz4::default()),
            Self::Zstd => Box::new(zstd::Zstd::new(dictionary)),
            Self::Zlib | Self::Deflate => Box::new(deflate::Deflate::new(self == Self::Zlib)),
            Self::Brotli => Box::new(brotli::Brotli::new()),
        }
    }

    /// Consumes and decompresses consecutive streams from `input`, up to about `max` bytes of
    /// output.
    pub(super) fn decode(self, input: &mut &[u8], max: usize) -> Decompressed {
        let mut bytes = Vec::new();
        if self == Self::Gzip
            && let Some(size) = WholeGzip::declared_size(input).filter(|&size| size <= max)
            && WholeGzip::default().decode(input, size, &mut bytes)
        {
            *input = &[];
            return Decompressed { bytes, status: DecodeStatus::Ended, is_unverified: false };
        }
        let (mut decoder, mut is_unverified) = (self.decompressor(&[]), false);
        while bytes.len() <= max {
            if bytes.len() == bytes.capacity() {
                let wanted = bytes.len().max(input.len().saturating_mul(4));
                bytes.reserve_exact(wanted.min(max - bytes.len()) + 1);
            }
            let status = match decoder.step(input, &mut bytes) {
                DecodeStatus::NeedsInput | DecodeStatus::Failed(_) if decoder.is_at_trailer() => {
                    is_unverified = true;
                    DecodeStatus::Ended
                }
                status => status,
            };
            if status == DecodeStatus::Ended {
                *input = after_skippable_frames(input);
            }
            match status {
                DecodeStatus::Continue => {}
                _ if bytes.len() > max => {}
                DecodeStatus::Ended if Self::of(input) == Some(self) => decoder.restart(),
                status => return Decompressed { bytes, status, is_unverified },
            }
        }
        Decompressed { bytes, status: DecodeStatus::Continue, is_unverified }
    }
}

/// The result of [`Compression::decode`].
pub(super) struct Decompressed {
    pub(super) bytes: Vec<u8>,
    /// `Continue` means that decoding stopped because the output exceeded the maximum.
    pub(super) status: DecodeStatus,
    /// Whether a stream's data was complete, but its trailer was wrong or missing.
    pub(super) is_unverified: bool,
}

/// Returns the length of the content of the skippable frame that starts `bytes`, if one does.
pub(super) fn skippable_length(bytes: &[u8]) -> Option<u32> {
    read_u32_le(bytes, 0).filter(|magic| SKIPPABLE_MAGIC.contains(magic)).and(read_u32_le(bytes, 4))
}

/// Returns the bytes after any complete skippable frames at the start of `bytes`.
pub(super) fn after_skippable_frames(mut bytes: &[u8]) -> &[u8] {
    while let Some(length) = skippable_length(bytes)
        && let Some(rest) = bytes[SKIPPABLE_HEADER_SIZE..].get(length as usize..)
    {
        bytes = rest;
    }
    bytes
}

/// Reads the little-endian `u32` at `index`.
pub(super) fn read_u32_le(bytes: &[u8], index: usize) -> Option<u32> {
    bytes.get(index..)?.first_chunk().copied().map(u32::from_le_bytes)
}
