//! Builds WARC and ARC test data, and checks that chunk sizes and threads do not change what the
//! archive reader returns.

use std::{
    io::{self, Read, Write},
    num::NonZeroUsize,
};

use flate2::{Compression, write};
use lz4_flex::frame::{BlockMode, FrameEncoder, FrameInfo};
use tagsift::{
    internals::with_archive_sizes,
    warc::{ArchiveError, ArchiveOptions, ArchiveReader, Entry},
};
use zstd_safe::{CCtx, CParameter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compressor {
    Gzip,
    /// Gzip with stored (uncompressed) blocks. The payload appears verbatim in the file, where a
    /// reader could mistake it for a record or a member.
    StoredGzip,
    Lz4,
    Zstd,
    Zlib,
    Deflate,
    Brotli,
}

/// The compressors whose output can be a member of an archive.
pub const ARCHIVE_COMPRESSORS: [Compressor; 4] =
    [Compressor::Gzip, Compressor::StoredGzip, Compressor::Lz4, Compressor::Zstd];

impl Compressor {
    /// Compresses `bytes` as one stream, with a checksum if the format has one.
    pub fn compress(self, bytes: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        let mut writer: Box<dyn Write> = match self {
            Self::Gzip => Box::new(write::GzEncoder::new(&mut out, Compression::default())),
            Self::StoredGzip => Box::new(write::GzEncoder::new(&mut out, Compression::none())),
            Self::Zlib => Box::new(write::ZlibEncoder::new(&mut out, Compression::fast())),
            Self::Deflate => Box::new(write::DeflateEncoder::new(&mut out, Compression::default())),
            Self::Brotli => Box::new(brotli::CompressorWriter::new(&mut out, 4096, 1, 16)),
            Self::Lz4 => {
                let frame = FrameInfo::new().content_checksum(true).block_mode(BlockMode::Linked);
                let frame = frame.block_size(lz4_flex::frame::BlockSize::Max64KB);
                Box::new(FrameEncoder::with_frame_info(frame, &mut out).auto_finish())
            }
            Self::Zstd => return zstd(bytes, b""),
        };
        writer.write_all(bytes).unwrap();
        drop(writer);
        out
    }
}

pub fn zstd(bytes: &[u8], dictionary: &[u8]) -> Vec<u8> {
    let mut encoder = CCtx::create();
    encoder.set_parameter(CParameter::ChecksumFlag(true)).unwrap();
    encoder.load_dictionary(dictionary).unwrap();
    let mut out = Vec::with_capacity(zstd_safe::compress_bound(bytes.len()));
    encoder.compress2(&mut out, bytes).unwrap();
    out
}

/// The skippable frame that carries the dictionary at the start of a Zstandard archive.
pub fn dictionary_frame(dictionary: &[u8]) -> Vec<u8> {
    [b"\x5D\x2A\x4D\x18", &(dictionary.len() as u32).to_le_bytes()[..], dictionary].concat()
}

/// A WARC record for the URL `http://library.test/{name}`. Each line of `fields` must end with
/// CRLF.
pub fn warc_record(kind: &str, name: &str, fields: &str, block: &[u8]) -> Vec<u8> {
    let head = format!(
        "WARC/1.1\r\nWARC-Type: {kind}\r\nWARC-Target-URI: http://library.test/{name}\r\n\
         {fields}Content-Length: {}\r\n\r\n",
        block.len()
    );
    [head.as_bytes(), block, b"\r\n\r\n"].concat()
}

pub fn arc_record(name: &str, block: &[u8]) -> Vec<u8> {
    let line =
        format!("http://library.test/{name} 192.0.2.1 20240102030405 text/html {}\n", block.len());
    [line.as_bytes(), block, b"\n"].concat()
}

/// An HTTP response with status 200 and type `text/html`. Each line of `headers` must end with
/// CRLF.
pub fn http(headers: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n{headers}\r\n").as_bytes(), body]
        .concat()
}

pub fn response(name: &str, block: &[u8]) -> Vec<u8> {
    warc_record("response", name, "Content-Type: application/http; msgtype=response\r\n", block)
}

pub fn chunked(body: &[u8], size: usize) -> Vec<u8> {
    let chunk =
        |chunk: &[u8]| [format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat();
    body.chunks(size).chain([&b""[..]]).flat_map(chunk).collect()
}

/// A reader whose reads cycle through `chunk_sizes`. A size of 0 makes the read fail with
/// `WouldBlock`.
pub struct ChunkedReader<'a> {
    pub bytes: &'a [u8],
    pub chunk_sizes: std::iter::Cycle<std::slice::Iter<'a, usize>>,
}

impl Read for ChunkedReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match *self.chunk_sizes.next().unwrap() {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            size => {
                let size = size.min(buffer.len());
                self.bytes.read(&mut buffer[..size])
            }
        }
    }
}

/// The entries of an archive, and the error message if reading ended with an error.
pub type ArchiveOutput = (Vec<Entry>, Option<String>);

pub fn read(bytes: &[u8], options: &ArchiveOptions, chunk_sizes: &[usize]) -> ArchiveOutput {
    let (mut entries, mut message) = (Vec::new(), None);
    for item in ArchiveReader::new(
        ChunkedReader { bytes, chunk_sizes: chunk_sizes.iter().cycle() },
        options.clone(),
    ) {
        assert!(message.is_none(), "an error is the last item");
        match item {
            Ok(entry) => entries.push(entry),
            Err(ArchiveError::Io(error)) => assert_eq!(error.kind(), io::ErrorKind::WouldBlock),
            Err(error) => message = Some(error.to_string()),
        }
    }
    (entries, message)
}

/// Settings for reading an archive. None of them may change the output.
#[derive(Clone, Copy, Debug)]
pub struct ReadConfig {
    pub chunk_sizes: [usize; 3],
    pub threads: usize,
    /// The number of input bytes in one task of a worker thread.
    pub task_size: usize,
}

/// The library's default for how many decompressed bytes of a member are buffered until the
/// member's checksum is verified.
pub const MAX_UNVERIFIED: usize = 4 << 20;

/// Reads an archive twice: without chunking on one thread, and then as `config` says. Asserts that
/// both outputs are equal, and returns the output.
pub fn read_and_compare(
    bytes: &[u8],
    options: ArchiveOptions,
    max_unverified: usize,
    config: ReadConfig,
) -> ArchiveOutput {
    let options =
        with_archive_sizes(options, max_unverified, NonZeroUsize::new(config.task_size).unwrap());
    let whole = read(bytes, &options, &[usize::MAX]);
    assert_eq!(
        read(bytes, &options.threads(config.threads), &config.chunk_sizes),
        whole,
        "{config:?}"
    );
    whole
}
