//! Recognizes files that are not HTML by their first bytes (magic numbers).

use std::fmt;

/// A kind of file that is clearly not HTML, such as a PDF or an image. `Display` gives its name.
///
/// The signatures are those of the MIME Sniffing standard, and a few more. A signature that could
/// also start a text, such as `BM`, matches only together with the binary bytes that follow it.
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
    pub(crate) kind: FileKind,
}

/// The broad category of a [`Signature`], which decides the advice to the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Compressed,
    FileArchive,
    WebArchive,
    Media,
}

/// Matches any byte in a pattern.
const WILDCARD: u8 = b'?';

/// If two patterns can match the same file, the shorter one comes first. The result then does not
/// depend on how the input is split into chunks.
const PATTERNS: &[(&[u8], &str, FileKind)] = &[
    (b"\x1F\x8B\x08", "gzip data", FileKind::Compressed),
    (b"\x28\xB5\x2F\xFD", "Zstandard data", FileKind::Compressed),
    (b"\x04\x22\x4D\x18", "LZ4 data", FileKind::Compressed),
    (b"\x02\x21\x4C\x18", "LZ4 data of the legacy kind", FileKind::Compressed),
    (b"\xFD7zXZ\0", "xz data", FileKind::Compressed),
    (b"BZh?1AY&SY", "bzip2 data", FileKind::Compressed),
    (b"PK\x03\x04", "a ZIP archive", FileKind::FileArchive),
    (b"Rar!\x1A\x07", "a RAR archive", FileKind::FileArchive),
    (b"Rar \x1A\x07", "a RAR archive", FileKind::FileArchive),
    (b"7z\xBC\xAF\x27\x1C", "a 7z archive", FileKind::FileArchive),
    (b"WARC/1.?\r", "a WARC archive of many pages", FileKind::WebArchive),
    (b"WARC/1.?\n", "a WARC archive of many pages", FileKind::WebArchive),
    (b"WARC/0.1", "a WARC archive of many pages", FileKind::WebArchive),
    (b"filedesc://", "an ARC archive of many pages", FileKind::WebArchive),
    (b"%PDF-", "a PDF document", FileKind::Media),
    (b"%!PS-Adobe-", "a PostScript document", FileKind::Media),
    (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "a Microsoft Office document", FileKind::Media),
    (b"\x89PNG\r\n\x1A\n", "a PNG image", FileKind::Media),
    (b"\xFF\xD8\xFF", "a JPEG image", FileKind::Media),
    (b"GIF87a", "a GIF image", FileKind::Media),
    (b"GIF89a", "a GIF image", FileKind::Media),
    (b"RIFF????WEBP", "a WebP image", FileKind::Media),
    (b"\0\0\0?ftyp", "an AVIF or HEIF image, or an MP4 video", FileKind::Media),
    (b"BM????\0\0\0\0", "a BMP image", FileKind::Media),
    (b"II*\0", "a TIFF image", FileKind::Media),
    (b"MM\0*", "a TIFF image", FileKind::Media),
    (b"\0\0\x01\0", "an ICO image", FileKind::Media),
    (b"\0\0\x02\0", "a CUR image", FileKind::Media),
    (b"wOFF", "a WOFF font", FileKind::Media),
    (b"wOF2", "a WOFF2 font", FileKind::Media),
    (b"\0\x01\0\0", "a TrueType font", FileKind::Media),
    (b"OTTO\0", "an OpenType font", FileKind::Media),
    (b"ttcf", "a collection of fonts", FileKind::Media),
    (b"ID3?\0", "MP3 audio", FileKind::Media),
    (b"OggS\0", "Ogg audio or video", FileKind::Media),
    (b"MThd\0\0\0\x06", "MIDI audio", FileKind::Media),
    (b"FORM????AIFF", "AIFF audio", FileKind::Media),
    (b"RIFF????WAVE", "WAVE audio", FileKind::Media),
    (b"RIFF????AVI ", "an AVI video", FileKind::Media),
    (b"\x1A\x45\xDF\xA3", "a WebM or Matroska video", FileKind::Media),
    (b"???\0???\0?\0?\0??????????????????????LP", "an Embedded OpenType font", FileKind::Media),
];

impl Signature {
    /// Returns the kind of a file that starts with `first`, if the file is clearly not HTML.
    pub fn of(first: &[u8]) -> Option<Self> {
        let &(_, name, kind) = candidates(first).find(|row| row.0.len() <= first.len())?;
        Some(Self { name, kind })
    }

    /// Whether a file that starts with `first` has no signature yet, but could match one after more
    /// bytes.
    pub fn needs_more(first: &[u8]) -> bool {
        Self::of(first).is_none() && candidates(first).next().is_some()
    }

    /// Advice on how to get at the pages in such a file, if it can contain any.
    pub fn advice(&self) -> Option<&'static str> {
        match self.kind {
            FileKind::Compressed => Some("decompress it first"),
            FileKind::FileArchive => Some("unpack it first"),
            FileKind::WebArchive => Some("read it with `tagsift warc`, or tagsift.warc in Python"),
            FileKind::Media => None,
        }
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Returns the patterns that are consistent with `first` so far. A page that starts with `<` has no
/// candidates, so the caller does not need to wait for more bytes.
fn candidates(first: &[u8]) -> impl Iterator<Item = &(&[u8], &'static str, FileKind)> {
    let agrees = move |pattern: &[u8]| {
        pattern.iter().zip(first).all(|(&wanted, &byte)| wanted == byte || wanted == WILDCARD)
    };
    let patterns = if first.starts_with(b"<") { &[] } else { PATTERNS };
    patterns.iter().filter(move |row| agrees(row.0))
}

/// Collects a page's first bytes across chunks, until its signature is decided.
#[derive(Debug, Default)]
pub(crate) struct SignatureSniffer {
    bytes: Vec<u8>,
    is_done: bool,
}

impl SignatureSniffer {
    /// No pattern is longer than this.
    const MAX_PATTERN_LENGTH: usize = 36;

    pub(crate) fn feed(&mut self, chunk: &[u8]) {
        if !self.is_done {
            self.bytes.extend(chunk.iter().take(Self::MAX_PATTERN_LENGTH));
            self.is_done = !Signature::needs_more(&self.bytes);
        }
    }

    pub(crate) fn signature(&self) -> Option<Signature> {
        Signature::of(&self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::{PATTERNS, Signature, SignatureSniffer};

    #[test]
    fn each_pattern_is_found_in_chunks_of_any_size() {
        for &(pattern, name, _) in PATTERNS {
            for size in 1..=pattern.len() {
                let mut first = SignatureSniffer::default();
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
