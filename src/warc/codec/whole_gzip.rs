//! Decompresses a whole gzip member in one call to libdeflate, which is faster than streaming.
//!
//! libdeflate needs all of the input, and the size of the output in advance. A member ends with
//! that size, so the caller guesses where the member ends, and the result shows whether the guess
//! was right.

use std::{fmt, sync::LazyLock};

use memchr::memmem::{self, Finder};

use super::deflate::{GZIP_MAGIC, after_header};

/// Deflate cannot expand its input by more than this factor.
const MAX_EXPANSION: usize = 1032;

/// A decompressor for whole gzip members. Its tables are allocated when first needed.
#[derive(Default)]
pub(in crate::warc) struct WholeGzip(Option<libdeflater::Decompressor>);

impl WholeGzip {
    /// Returns the likely length of the member that starts `bytes`, which is the index of the next
    /// magic number. The first `searched` bytes are known to have none.
    pub(in crate::warc) fn likely_length(bytes: &[u8], searched: usize) -> Option<usize> {
        static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(GZIP_MAGIC));
        let start = searched.saturating_sub(GZIP_MAGIC.len() - 1).max(1);
        Some(start + FINDER.find(bytes.get(start..)?)?)
    }

    /// Returns the size of the output according to the trailer of `member`, if that is possible.
    pub(in crate::warc) fn declared_size(member: &[u8]) -> Option<usize> {
        let size = u32::from_le_bytes(*after_header(member).ok()?.last_chunk()?) as usize;
        (size / MAX_EXPANSION <= member.len()).then_some(size)
    }

    /// Appends the `size` bytes that `member` decompresses to. Returns `false`, and leaves `out` as
    /// it was, unless `member` is exactly one member of that size with a correct checksum.
    pub(in crate::warc) fn decode(
        &mut self,
        member: &[u8],
        size: usize,
        out: &mut Vec<u8>,
    ) -> bool {
        // libdeflate ignores any bytes after the member, and does not say how many there were. But
        // the member's last field is its size, so it cannot end before that size first occurs.
        let field = (size as u32).to_le_bytes();
        if memmem::find(member, &field).is_none_or(|index| index + field.len() < member.len()) {
            return false;
        }
        let start = out.len();
        out.resize(start + size, 0);
        let decompressor = self.0.get_or_insert_with(libdeflater::Decompressor::new);
        let is_valid = decompressor.gzip_decompress(member, &mut out[start..]) == Ok(size);
        if !is_valid {
            out.truncate(start);
        }
        is_valid
    }
}

impl fmt::Debug for WholeGzip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WholeGzip").finish_non_exhaustive()
    }
}
