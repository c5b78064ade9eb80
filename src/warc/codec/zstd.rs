//! Decompresses Zstandard frames.

use zstd_safe::{DCtx, InBuffer, OutBuffer, ResetDirective};

use super::{CORRUPT, DecodeStatus, Decompressor, NO_DICTIONARY};

pub(super) const MAGIC: &[u8] = b"\x28\xB5\x2F\xFD";

/// The maximum decompressed size of a block.
const MAX_BLOCK_SIZE: usize = 128 << 10;

/// A decompressor for one Zstandard frame.
///
/// A failing call to libzstd does not report what it wrote. So each call gets exactly the input
/// that the previous call asked for, and enough output capacity for all of it.
pub(super) struct Zstd {
    /// `None` if the decoder could not be created, for example because the dictionary is corrupt.
    decoder: Option<DCtx<'static>>,
    wanted: usize,
}

impl Zstd {
    pub(super) fn new(dictionary: &[u8]) -> Self {
        let mut decoder = DCtx::try_create();
        decoder.take_if(|decoder| decoder.load_dictionary(dictionary).is_err());
        Self { decoder, wanted: MAGIC.len() }
    }
}

impl Decompressor for Zstd {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus {
        let Some(decoder) = &mut self.decoder else {
            return DecodeStatus::Failed(NO_DICTIONARY);
        };
        let Some(mut piece) = input.get(..self.wanted).map(InBuffer::around) else {
            return DecodeStatus::NeedsInput;
        };
        out.reserve(MAX_BLOCK_SIZE);
        let written = out.len();
        let result =
            decoder.decompress_stream(&mut OutBuffer::around_pos(out, written), &mut piece);
        *input = input.get(piece.pos()..).unwrap_or_default();
        match result {
            Ok(0) => DecodeStatus::Ended,
            Ok(wanted) => {
                self.wanted = wanted;
                DecodeStatus::Continue
            }
            Err(code) if zstd_safe::get_error_name(code).contains("too much memory") => {
                DecodeStatus::Failed(
                    "its window is over 128 MiB; decompress it with `zstd --long=31` first",
                )
            }
            Err(code) if zstd_safe::get_error_name(code).contains("Dictionary") => {
                DecodeStatus::Failed(NO_DICTIONARY)
            }
            Err(_) => CORRUPT,
        }
    }

    fn restart(&mut self) {
        self.decoder.take_if(|decoder| decoder.reset(ResetDirective::SessionOnly).is_err());
        self.wanted = MAGIC.len();
    }
}
