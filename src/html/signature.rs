//! Tells files that are plainly not HTML by their first bytes.

use std::fmt;

/// A kind of file that is plainly not HTML, such as a PDF or an image. It displays as its name.
///
/// The signatures are those of the MIME Sniffing standard and a few more. One that could start a
/// text, such as `BM`, only counts with the binary bytes that follow it.
///
/// ```
/// use tagsift::Signature;
///
/// assert_eq!(Signature::of(b"%PDF-1.7").unwrap().to_string(), "a PDF document");
/// assert!(Signature::of(b"%PD").is_none() && Signature::needs_more(b"%PD"));
/// assert!(Signature::of(b"<p>").is_none() && !Signature::needs_more(b"<p>"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    name: &'static str,
    pub(crate) family: Family,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Compressed,
    Packed,
    Crawl,
    Media,
}

/// In a pattern, this stands for any byte.
const ANY: u8 = b'?';

/// Where two can match, the shorter comes first, so that chunking never shows.
const PATTERNS: &[(&[u8], &str, Family)] = &[
    (b"\x1F\x8B\x08", "gzip data", Family::Compressed),
    (b"\x28\xB5\x2F\xFD", "Zstandard data", Family::Compressed),
    (b"\x04\x22\x4D\x18", "LZ4 data", Family::Compressed),
    (b"\x02\x21\x4C\x18", "LZ4 data of the legacy kind", Family::Compressed),
    (b"\xFD7zXZ\0", "xz data", Family::Compressed),
    (b"BZh?1AY&SY", "bzip2 data", Family::Compressed),
    (b"PK\x03\x04", "a ZIP archive", Family::Packed),
    (b"Rar!\x1A\x07", "a RAR archive", Family::Packed),
    (b"Rar \x1A\x07", "a RAR archive", Family::Packed),
    (b"7z\xBC\xAF\x27\x1C", "a 7z archive", Family::Packed),
    (b"WARC/1.?\r", "a WARC archive of many pages", Family::Crawl),
    (b"WARC/1.?\n", "a WARC archive of many pages", Family::Crawl),
    (b"WARC/0.1", "a WARC archive of many pages", Family::Crawl),
    (b"filedesc://", "an ARC archive of many pages", Family::Crawl),
    (b"%PDF-", "a PDF document", Family::Media),
    (b"%!PS-Adobe-", "a PostScript document", Family::Media),
    (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "a Microsoft Office document", Family::Media),
    (b"\x89PNG\r\n\x1A\n", "a PNG image", Family::Media),
    (b"\xFF\xD8\xFF", "a JPEG image", Family::Media),
    (b"GIF87a", "a GIF image", Family::Media),
    (b"GIF89a", "a GIF image", Family::Media),
    (b"RIFF????WEBP", "a WebP image", Family::Media),
    (b"\0\0\0?ftyp", "an AVIF or HEIF image, or an MP4 video", Family::Media),
    (b"BM????\0\0\0\0", "a BMP image", Family::Media),
    (b"II*\0", "a TIFF image", Family::Media),
    (b"MM\0*", "a TIFF image", Family::Media),
    (b"\0\0\x01\0", "an ICO image", Family::Media),
    (b"\0\0\x02\0", "a CUR image", Family::Media),
    (b"wOFF", "a WOFF font", Family::Media),
    (b"wOF2", "a WOFF2 font", Family::Media),
    (b"\0\x01\0\0", "a TrueType font", Family::Media),
    (b"OTTO\0", "an OpenType font", Family::Media),
    (b"ttcf", "a collection of fonts", Family::Media),
    (b"ID3?\0", "MP3 audio", Family::Media),
    (b"OggS\0", "Ogg audio or video", Family::Media),
    (b"MThd\0\0\0\x06", "MIDI audio", Family::Media),
    (b"FORM????AIFF", "AIFF audio", Family::Media),
    (b"RIFF????WAVE", "WAVE audio", Family::Media),
    (b"RIFF????AVI ", "an AVI video", Family::Media),
    (b"\x1A\x45\xDF\xA3", "a WebM or Matroska video", Family::Media),
    (b"???\0???\0?\0?\0??????????????????????LP", "an Embedded OpenType font", Family::Media),
];

impl Signature {
    /// What a file that starts with `first` is, if it is plainly not HTML.
    pub fn of(first: &[u8]) -> Option<Self> {
        let &(_, name, family) = candidates(first).find(|row| row.0.len() <= first.len())?;
        Some(Self { name, family })
    }

    /// Whether more bytes could give a signature to a file that starts with `first`.
    pub fn needs_more(first: &[u8]) -> bool {
        Self::of(first).is_none() && candidates(first).next().is_some()
    }

    /// What to do with such a file, if it may hold pages.
    pub fn advice(&self) -> Option<&'static str> {
        match self.family {
            Family::Compressed => Some("decompress it first"),
            Family::Packed => Some("unpack it first"),
            Family::Crawl => Some("read it with `tagsift warc`, or tagsift.warc in Python"),
            Family::Media => None,
        }
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The patterns that agree with `first` as far as both go. For a page that starts with a tag there
/// are none, so it need not wait for its next bytes.
fn candidates(first: &[u8]) -> impl Iterator<Item = &(&[u8], &'static str, Family)> {
    let agrees = move |pattern: &[u8]| {
        pattern.iter().zip(first).all(|(&wanted, &byte)| wanted == byte || wanted == ANY)
    };
    let patterns = if first.starts_with(b"<") { &[] } else { PATTERNS };
    patterns.iter().filter(move |row| agrees(row.0))
}

/// The first bytes of a page that comes in chunks, as far as they bear on its signature.
#[derive(Debug, Default)]
pub(crate) struct FirstBytes {
    bytes: Vec<u8>,
    is_settled: bool,
}

impl FirstBytes {
    /// No pattern is longer than this.
    const MOST: usize = 36;

    pub(crate) fn feed(&mut self, chunk: &[u8]) {
        if !self.is_settled {
            self.bytes.extend(chunk.iter().take(Self::MOST));
            self.is_settled = !Signature::needs_more(&self.bytes);
        }
    }

    pub(crate) fn signature(&self) -> Option<Signature> {
        Signature::of(&self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::{FirstBytes, PATTERNS, Signature};

    #[test]
    fn each_pattern_is_found_in_chunks_of_any_size() {
        for &(pattern, name, _) in PATTERNS {
            for size in 1..=pattern.len() {
                let mut first = FirstBytes::default();
                pattern.chunks(size).for_each(|chunk| first.feed(chunk));
                assert_eq!(first.signature().map(|it| it.name), Some(name));
            }
        }
    }

    #[test]
    fn a_text_that_starts_like_a_signature_has_none() {
        for text in
            ["BMW and Audi", "OTTO Versand", "ID3 tags", "A record of thirty-four bytes, an LP"]
        {
            assert_eq!(Signature::of(text.as_bytes()), None, "{text}");
        }
    }
}
