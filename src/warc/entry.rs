//! What becomes of each record of an archive.

use std::fmt::{self, Write};

use crate::page::{Page, json::WriteJson};

/// What has become of one record. Every record gives one, and so does junk between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<T = ArchivedPage> {
    /// A page, or what the [job](super::ArchiveReader::with_job) has made of it.
    Page(T),
    /// Something that may have been a page, and cannot be read.
    Skipped(Skipped),
    /// A sound record that is no page.
    Other(OtherKind),
}

/// A page, and the record that it came from.
///
/// With the feature `serde` it has the form that `tagsift warc` prints: the keys of the page, and
/// `record`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct ArchivedPage {
    /// The page, read with its own address and Content-Type.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub page: Page,
    /// Its record.
    pub record: Record,
}

impl ArchivedPage {
    /// Appends it to `out` as [`Page::write_json`] does, with the key `record` at the end.
    pub fn write_json(&self, out: &mut String) {
        let Record { id, date, uri, offset, truncated } = &self.record;
        self.page.write_unclosed_json(out);
        id.write_after(r#","record":{"id":"#, out);
        date.write_after(r#","date":"#, out);
        uri.write_after(r#","uri":"#, out);
        let _ = write!(out, r#","offset":{offset},"truncated":{truncated}}}}}"#);
    }
}

/// Which record of an archive a page came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Record {
    /// Its `WARC-Record-ID`, as written. ARC has none.
    pub id: Option<String>,
    /// Its `WARC-Date`, as written. That of ARC is put in the same form.
    pub date: Option<String>,
    /// Its `WARC-Target-URI`, as written but for any angle brackets.
    pub uri: Option<String>,
    /// Where in the file it starts, or the compressed member that it starts in.
    pub offset: u64,
    /// Whether it has only the first part of the page. A [notice](Page::notices) says why.
    pub truncated: bool,
}

/// A record, or junk between records, that was passed over. Its `Display` is a message fit for a log.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The kind of fault.
    pub kind: SkipKind,
    /// As [`Record::uri`], if that much could be read.
    pub uri: Option<String>,
    /// As [`Record::offset`].
    pub offset: u64,
    /// The fault in words, such as "its checksum is wrong".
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

/// Why something was [skipped](Skipped). It displays as the words that are quoted here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SkipKind {
    /// "damaged": the archive, the response or its coding is broken.
    Damaged,
    /// "too large": it passes the [largest size](super::ArchiveOptions::max_size) or the
    /// [size limit](crate::Options::size_limit).
    TooLarge,
    /// "refused encoding": it is in one that browsers cannot read.
    RefusedEncoding,
    /// "not HTML": it has the [signature](crate::Signature) of another kind of file.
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

/// Why a sound record is no page. It displays as the words that are quoted here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OtherKind {
    /// "other status": a response whose final status is not 200.
    Status,
    /// "other type": a response or a resource that is neither HTML nor XHTML.
    MediaType,
    /// "revisit": word that a page is the same as in an earlier record.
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
    /// "unknown": a type of record that the standard does not have.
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
