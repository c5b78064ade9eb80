//! Decompresses Deflate in three forms: raw, in a zlib wrapper, and as a gzip member (RFC 1952).

use flate2::{Crc, Decompress, FlushDecompress};

use super::{CORRUPT, DecodeStatus, Decompressor, WRONG_CHECKSUM, read_u32_le};

pub(in crate::warc) const GZIP_MAGIC: &[u8] = b"\x1F\x8B\x08";

const HAS_HEADER_CRC: u8 = 0x02;
const HAS_EXTRA: u8 = 0x04;
const HAS_NAME: u8 = 0x08;
const HAS_COMMENT: u8 = 0x10;
const RESERVED: u8 = 0xE0;
/// The maximum length of a gzip header's file name or comment, so that a false magic number in junk
/// fails quickly.
const MAX_NAME_LENGTH: usize = 4096;

/// A decompressor for raw Deflate or zlib.
pub(super) struct Deflate {
    inflater: Decompress,
    is_zlib: bool,
}

impl Deflate {
    pub(super) fn new(is_zlib: bool) -> Self {
        Self { inflater: Decompress::new(is_zlib), is_zlib }
    }
}

impl Decompressor for Deflate {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus {
        let (read, written) = (self.inflater.total_in(), out.len());
        let result = self.inflater.decompress_vec(input, out, FlushDecompress::None);
        let taken = (self.inflater.total_in() - read) as usize;
        *input = input.get(taken..).unwrap_or_default();
        match result {
            Ok(flate2::Status::StreamEnd) => DecodeStatus::Ended,
            Ok(_) if taken == 0 && out.len() == written => DecodeStatus::NeedsInput,
            Ok(_) => DecodeStatus::Continue,
            Err(_) => CORRUPT,
        }
    }

    fn restart(&mut self) {
        self.inflater.reset(self.is_zlib);
    }
}

/// A decompressor for one gzip member, which also verifies its trailer.
pub(super) struct Gzip {
    state: GzipState,
    deflate: Deflate,
    crc: Crc,
}

/// The part of a gzip member that is read next.
enum GzipState {
    Header,
    Data,
    Trailer,
}

impl Gzip {
    pub(super) fn new() -> Self {
        Self { state: GzipState::Header, deflate: Deflate::new(false), crc: Crc::new() }
    }
}

impl Decompressor for Gzip {
    fn step(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> DecodeStatus {
        match self.state {
            GzipState::Header => match after_header(input) {
                Ok(rest) => (*input, self.state) = (rest, GzipState::Data),
                Err(status) => return status,
            },
            GzipState::Data => {
                let written = out.len();
                let status = self.deflate.step(input, out);
                self.crc.update(&out[written..]);
                if status != DecodeStatus::Ended {
                    return status;
                }
                self.state = GzipState::Trailer;
            }
            GzipState::Trailer => {
                let Some(trailer) = input.split_off(..8) else { return DecodeStatus::NeedsInput };
                let is_valid = read_u32_le(trailer, 0) == Some(self.crc.sum())
                    && read_u32_le(trailer, 4) == Some(self.crc.amount());
                return if is_valid { DecodeStatus::Ended } else { WRONG_CHECKSUM };
            }
        }
        DecodeStatus::Continue
    }

    fn is_at_trailer(&self) -> bool {
        matches!(self.state, GzipState::Trailer)
    }

    fn restart(&mut self) {
        self.state = GzipState::Header;
        self.deflate.restart();
        self.crc.reset();
    }
}

pub(super) fn after_header(mut rest: &[u8]) -> Result<&[u8], DecodeStatus> {
    let flags = rest.split_off(..10).ok_or(DecodeStatus::NeedsInput)?[GZIP_MAGIC.len()];
    if flags & RESERVED != 0 {
        return Err(CORRUPT);
    }
    if flags & HAS_EXTRA != 0 {
        let length = u16::from_le_bytes(*rest.first_chunk().ok_or(DecodeStatus::NeedsInput)?);
        rest = rest.get(2 + usize::from(length)..).ok_or(DecodeStatus::NeedsInput)?;
    }
    for _ in 0..(flags & (HAS_NAME | HAS_COMMENT)).count_ones() {
        match memchr::memchr(0, rest.get(..MAX_NAME_LENGTH).unwrap_or(rest)) {
            Some(end) => rest = &rest[end + 1..],
            None if rest.len() < MAX_NAME_LENGTH => return Err(DecodeStatus::NeedsInput),
            None => return Err(CORRUPT),
        }
    }
    rest.get(if flags & HAS_HEADER_CRC != 0 { 2 } else { 0 }..).ok_or(DecodeStatus::NeedsInput)
}
