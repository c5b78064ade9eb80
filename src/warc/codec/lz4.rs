//! Decompresses LZ4 frames. The frame decoder of `lz4_flex` pulls from a reader, so this parses the
//! frame itself and uses the crate only for blocks.

use std::hash::Hasher;

use twox_hash::XxHash32;

use super::{CORRUPT, DecodeStatus, Decompressor, WRONG_CHECKSUM, read_u32_le};

pub(super) const MAGIC: &[u8] = b"\x04\x22\x4D\x18";

const HAS_DICTIONARY: u8 = 0x01;
const HAS_CHECKSUM: u8 = 0x04;
const HAS_SIZE: u8 = 0x08;
const HAS_BLOCK_CHECKSUMS: u8 = 0x10;
const HAS_INDEPENDENT_BLOCKS: u8 = 0x20;
/// The bit of a block's length field that marks the block as uncompressed.
const IS_STORED: u32 = 1 << 31;
/// How far back a block can refer.
const WINDOW: usize = 64 << 10;

/// A decompressor for one LZ4 frame.
#[derive(Default)]
pub(super) struct Lz4 {
    /// The frame's flags and maximum block size, once its header has been read.
    frame: Option<(u8, usize)>,
    checksum: XxHash32,
    /// The most recent output, which the next block can refer to.
    window: Vec<u8>,
    block: Vec<u8>,
}

impl Lz4 {
    fn header(&mut self, input: &mut &[u8]) -> Option<DecodeStatus> {
        let &[flags, sizes] = input.get(MAGIC.len()..)?.first_chunk()?;
        let extra = |flag, bytes| if flags & flag != 0 { bytes } else { 0 };
        let length = MAGIC.len() + 2 + extra(HAS_SIZE, 8) + extra(HAS_DICTIONARY, 4) + 1;
        let (&check, fields) = input.split_off(..length)?[MAGIC.len()..].split_last()?;
        let is_version_1 = flags & 0xC2 == 0x40 && sizes & 0xCF == 0x40;
        if !is_version_1 || XxHash32::oneshot(0, fields).to_le_bytes()[1] != check {
            return Some(CORRUPT);
        }
        self.frame = Some((flags, 1 << (8 + 2 * (sizes >> 4))));
        Some(DecodeStatus::Continue)
    }

    fn end(&self, flags: u8, input: &mut &[u8]) -> Option<DecodeStatus> {
        let trailer = input.split_off(..if flags & HAS_CHECKSUM != 0 { 8 } else { 4 })?;
        let is_valid =
            read_u32_le(trailer, 4).is_none_or(|sum| u64::from(sum) == self.checksum.finish());
        Some(if is_valid { DecodeStatus::Ended } else { WRONG_CHECKSUM })
    }

    /// Like `step`, but returns `None` when it needs more input.
    fn try_step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> Option<DecodeStatus> {
        let Some((flags, max)) = self.frame else { return self.header(input) };
        let size = read_u32_le(input, 0)?;
        let length = (size & !IS_STORED) as usize;
        if size == 0 {
            return self.end(flags, input);
        } else if length > max {
            return Some(CORRUPT);
        }
        let check = if flags & HAS_BLOCK_CHECKSUMS != 0 { 4 } else { 0 };
        let (mut data, sum) = input.split_off(..4 + length + check)?[4..].split_at(length);
        if read_u32_le(sum, 0).is_some_and(|sum| sum != XxHash32::oneshot(0, data)) {
            return Some(WRONG_CHECKSUM);
        }
        if size & IS_STORED == 0 {
            if self.block.len() < max {
                self.block = vec![0; max];
            }
            let block = &mut self.block[..max];
            match lz4_flex::block::decompress_into_with_dict(data, block, &self.window) {
                Ok(written) => data = &block[..written],
                Err(_) => return Some(CORRUPT),
            }
        }
        out.extend_from_slice(data);
        self.checksum.write(data);
        if flags & HAS_INDEPENDENT_BLOCKS == 0 {
            if self.window.len() > 2 * WINDOW {
                self.window.drain(..self.window.len() - WINDOW);
            }
            self.window.extend_from_slice(&data[data.len().saturating_sub(WINDOW)..]);
        }
        Some(DecodeStatus::Continue)
    }
}

impl Decompressor for Lz4 {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus {
        self.try_step(input, out).unwrap_or(DecodeStatus::NeedsInput)
    }

    fn restart(&mut self) {
        (self.frame, self.checksum) = (None, XxHash32::default());
        self.window.clear();
    }
}
