//! The public types for the result of each record of an archive.

use std::fmt;

use crate::page::Page;

/// The result for one record. Every record produces an entry, and so does junk between records.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<T = ArchivedPage> {
    /// A page, or the result of the [job](super::ArchiveReader::with_job) for it.
    Page(T),
    /// Something that may have been a page, but cannot be read.
    Skipped(Skipped),
    /// A valid record that is not a page.
    Other(OtherKind),
}

/// A page, and the record that it came from.
///
/// With the feature `serde`, it serializes to the form that `tagsift warc` prints: the keys of the
/// page, `record`, and `headers` and `html` if they were requested.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArchivedPage {
    /// The page, read with its own URL and Content-Type.
    pub page: Page,
    /// The record that the page came from.
    pub record: Record,
    /// The HTTP headers in order, if they were [requested](super::ArchiveOptions::headers). Each is
    /// a name in lower case and a value.
    pub headers: Option<Vec<(String, String)>>,
    /// The decoded source of the page, if it was [requested](super::ArchiveOptions::html).
    pub html: Option<String>,
}

impl ArchivedPage {
    /// The approximate memory used, in bytes.
    pub(super) fn bytes(&self) -> usize {
        let header_bytes =
            |pair: &(String, String)| size_of_val(pair) + pair.0.len() + pair.1.len();
        self.page.bytes()
            + self.headers.iter().flatten().map(header_bytes).sum::<usize>()
            + self.html.as_ref().map_or(0, String::len)
    }
}

/// Identifies the record of an archive that a page came from.
///
/// With the feature `serde`, it can be serialized on its own. A binary format then leaves out the
/// digest, because formats such as bincode need the same list of values in every release.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The `WARC-Record-ID`, as written. ARC records have none.
    pub id: Option<String>,
    /// The `WARC-Date`, as written. An ARC date is converted to the same format.
    pub date: Option<String>,
    /// The `WARC-Target-URI`, as written but without any angle brackets.
    pub uri: Option<String>,
    /// The file offset of the record, or of the compressed member in which it starts.
    pub offset: u64,
    /// Whether the record has only the first part of the page. A [notice](Page::notices) says why.
    pub truncated: bool,
    /// The `WARC-Payload-Digest`, as written, such as `sha1:` and 32 characters. It is not
    /// verified.
    pub digest: Option<String>,
}

/// A record, or junk between records, that was skipped. Its `Display` is a message suitable for a
/// log.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The kind of problem.
    pub kind: SkipKind,
    /// As [`Record::uri`], if it could be read.
    pub uri: Option<String>,
    /// As [`Record::offset`].
    pub offset: u64,
    /// A description of the problem, such as "its checksum is wrong".
    pub reason: String,
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, uri, offset, reason } = self;
        match uri {
            Some(uri) => write!(f, "skipped {uri:?} at offset {offset} ({kind}): {reason}"),
            None => write!(f, "skipped the bytes at offset {offset} ({kind}): {reason}"),
        }
    }
}

/// Why something was [skipped](Skipped). `Display` gives the words quoted for each variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SkipKind {
    /// "damaged": the archive, the response or its coding is broken.
    Damaged,
    /// "too large": the record exceeds the [maximum size](super::ArchiveOptions::max_size) or the
    /// [size limit](crate::Options::size_limit).
    TooLarge,
    /// "refused encoding": the page is in an encoding that browsers cannot read.
    RefusedEncoding,
    /// "not HTML": the body has the [signature](crate::Signature) of another kind of file.
    NotHtml,
}

impl fmt::Display for SkipKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Damaged => "damaged",
            Self::TooLarge => "too large",
            Self::RefusedEncoding => "refused encoding",
            Self::NotHtml => "not HTML",
        })
    }
}

/// Why a valid record is not a page. `Display` gives the words quoted for each variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OtherKind {
    /// "other status": a response whose final status is not 200, 203, or 206 for the whole range.
    Status,
    /// "other type": a response or a resource that is neither HTML nor XHTML.
    MediaType,
    /// "revisit": a note that a page is the same as in an earlier record.
    Revisit,
    /// "continuation": a later segment of a record.
    Continuation,
    /// "conversion": a page in another form, such as the text in a WET file.
    Conversion,
    /// "metadata": a description of another record, such as those of a WAT file.
    Metadata,
    /// "request": what the crawler sent.
    Request,
    /// "warcinfo": a description of the file.
    Info,
    /// "unknown": a record type that the standard does not define.
    Unknown,
}

impl fmt::Display for OtherKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Status => "other status",
            Self::MediaType => "other type",
            Self::Revisit => "revisit",
            Self::Continuation => "continuation",
            Self::Conversion => "conversion",
            Self::Metadata => "metadata",
            Self::Request => "request",
            Self::Info => "warcinfo",
            Self::Unknown => "unknown",
        })
    }
}
