//! Tells files that are plainly not HTML by their first bytes.

/// In a signature, this stands for any byte.
const ANY: u8 = b'?';

const WARC: &str = "a WARC archive of many pages; read it with tagsift.warc in Python";

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1F\x8B\x08", "gzip data; decompress it first"),
    (b"\x28\xB5\x2F\xFD", "Zstandard data; decompress it first"),
    (b"\xFD7zXZ\0", "xz data; decompress it first"),
    (b"BZh?1AY&SY", "bzip2 data; decompress it first"),
    (b"PK\x03\x04", "a ZIP archive; unpack it first"),
    (b"WARC/1.?\r\n", WARC),
    (b"WARC/1.?\n", WARC),
    (b"WARC/0.1", WARC),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG\r\n\x1A\n", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"GIF87a", "a GIF image"),
    (b"GIF89a", "a GIF image"),
    (b"RIFF????WEBP", "a WebP image"),
    (b"\0\0\0?ftyp", "an AVIF or HEIF image, or an MP4 video"),
    (b"BM????\0\0\0\0", "a BMP image"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"\0\0\x01\0?\0", "an ICO image"),
];

/// The signatures that agree with `head` as far as both go.
fn candidates(head: &[u8]) -> impl Iterator<Item = &(&[u8], &'static str)> {
    let agrees = move |signature: &[u8]| {
        signature.iter().zip(head).all(|(&wanted, &byte)| wanted == byte || wanted == ANY)
    };
    SIGNATURES.iter().filter(move |row| agrees(row.0))
}

/// What a file that starts with `head` is, if it is not HTML.
pub fn kind(head: &[u8]) -> Option<&'static str> {
    candidates(head).find(|row| row.0.len() <= head.len()).map(|row| row.1)
}

/// Whether more bytes could change the answer of [`kind`].
pub fn needs_more(head: &[u8]) -> bool {
    candidates(head).any(|row| row.0.len() > head.len())
}
