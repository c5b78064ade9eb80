//! Writes records and members, and reads archives in every way that must give one answer.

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
    /// Gzip that leaves the bytes as they are, so that they can be mistaken for the file's own.
    StoredGzip,
    Lz4,
    Zstd,
    Zlib,
    Deflate,
    Brotli,
}

impl Compressor {
    /// One stream, with a checksum if the format has one.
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

/// The skippable frame that starts a Zstandard archive.
pub fn dictionary_frame(dictionary: &[u8]) -> Vec<u8> {
    [b"\x5D\x2A\x4D\x18", &(dictionary.len() as u32).to_le_bytes()[..], dictionary].concat()
}

/// A WARC record of the address `http://library.test/{name}`. Each of `fields` ends with CRLF.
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

/// An HTTP response with the status 200 and the type `text/html`. Each of `headers` ends with CRLF.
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

/// Reads of these sizes in turn. A size of 0 is a read that would block.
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

/// The entries of an archive, and the message of its error.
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

/// A way to read an archive, which must not show in what it gives.
#[derive(Clone, Copy, Debug)]
pub struct ReadConfig {
    pub chunk_sizes: [usize; 3],
    pub threads: usize,
    /// How many bytes a thread takes at once.
    pub task_size: usize,
}

/// For how many bytes a member waits for its checksum, outside the tests.
pub const MAX_UNVERIFIED: usize = 4 << 20;

/// What an archive gives when it is read whole on one thread, and in the other `way` too.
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
