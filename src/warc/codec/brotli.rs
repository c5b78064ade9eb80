//! Decompresses Brotli.

use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};

use super::{CORRUPT, DecodeStatus, Decompressor};

/// The maximum output of one step. The decoder needs an initialized slice, so this many bytes are
/// zeroed first.
const STEP_SIZE: usize = 64 << 10;

/// A decompressor for one Brotli stream.
pub(super) struct Brotli(BrotliState<StandardAlloc, StandardAlloc, StandardAlloc>);

impl Brotli {
    /// Creates a strict decoder, which allows at most the 16 MiB window of RFC 7932.
    pub(super) fn new() -> Self {
        let heap = StandardAlloc::default;
        Self(BrotliState::new_strict(heap(), heap(), heap()))
    }
}

impl Decompressor for Brotli {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus {
        let (start, mut capacity) = (out.len(), STEP_SIZE.min(out.capacity() - out.len()));
        let (mut left, mut taken, mut end, mut total) = (input.len(), 0, start, 0);
        out.resize(start + capacity, 0);
        let result = BrotliDecompressStream(
            &mut left,
            &mut taken,
            input,
            &mut capacity,
            &mut end,
            out,
            &mut total,
            &mut self.0,
        );
        out.truncate(end);
        *input = input.get(taken..).unwrap_or_default();
        match result {
            BrotliResult::ResultSuccess => DecodeStatus::Ended,
            BrotliResult::NeedsMoreInput if end == start => DecodeStatus::NeedsInput,
            BrotliResult::NeedsMoreInput | BrotliResult::NeedsMoreOutput => DecodeStatus::Continue,
            BrotliResult::ResultFailure => CORRUPT,
        }
    }

    fn restart(&mut self) {
        *self = Self::new();
    }
}
