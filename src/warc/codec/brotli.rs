//! A Brotli stream.

use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};

use super::{CORRUPT, Codec, Status};

/// The most that one step writes. The decoder wants a slice, so this much is zeroed first.
const STEP: usize = 64 << 10;

pub(super) struct Brotli(BrotliState<StandardAlloc, StandardAlloc, StandardAlloc>);

impl Brotli {
    /// A strict decoder keeps to the 16 MiB window of RFC 7932.
    pub(super) fn new() -> Self {
        let heap = StandardAlloc::default;
        Self(BrotliState::new_strict(heap(), heap(), heap()))
    }
}

impl Codec for Brotli {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> Status {
        let (start, mut room) = (out.len(), STEP.min(out.capacity() - out.len()));
        let (mut left, mut taken, mut end, mut total) = (input.len(), 0, start, 0);
        out.resize(start + room, 0);
        let result = BrotliDecompressStream(
            &mut left,
            &mut taken,
            input,
            &mut room,
            &mut end,
            out,
            &mut total,
            &mut self.0,
        );
        out.truncate(end);
        *input = input.get(taken..).unwrap_or_default();
        match result {
            BrotliResult::ResultSuccess => Status::Ended,
            BrotliResult::NeedsMoreInput if end == start => Status::Hungry,
            BrotliResult::NeedsMoreInput | BrotliResult::NeedsMoreOutput => Status::Going,
            BrotliResult::ResultFailure => CORRUPT,
        }
    }

    fn restart(&mut self) {
        *self = Self::new();
    }
}
