//! Parses the header of a WARC or ARC record.

use super::start::{self, ArcLine, ArchiveFormat};
use crate::warc::{
    entry::{OtherKind, Record},
    fields::{self, Lines, MAX_HEADER_SIZE, starts_with_ignore_case},
};

/// A parsed record header.
#[derive(Debug)]
pub(in crate::warc) struct RecordHeader {
    pub(in crate::warc) kind: RecordKind,
    /// The fields that callers see. The record reader fills in the offset.
    pub(in crate::warc) record: Record,
    /// The block's Content-Type, which may be empty.
    pub(in crate::warc) content_type: String,
    /// The payload type that the crawler detected, which may be empty.
    pub(in crate::warc) identified_type: String,
    /// The size of the header in bytes.
    pub(in crate::warc) size: usize,
    /// The bytes of line ends between the block and its trailer. They are left out of the block,
    /// but may be the end of a body whose record's length is too short. The record reader fills
    /// this in.
    pub(in crate::warc) surplus_line_ends: usize,
    pub(super) format: ArchiveFormat,
    /// The line ends that should follow the block.
    pub(super) trailer: &'static [u8],
}

/// The type of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::warc) enum RecordKind {
    Response,
    Resource,
    /// An ARC record, or a WARC record without a type. It contains an HTTP response or a bare file.
    Untyped,
    Other(OtherKind),
}

/// The result of parsing at a position where a record may start.
pub(super) enum ParsedHeader {
    /// No record starts within this many bytes.
    Junk(usize),
    /// The input ends before it is clear whether a record starts.
    Undecided,
    /// The input ends inside a header. The URI is included if it has been read.
    Unfinished(Option<String>),
    /// A header, and the length of its block or the reason why the length is unknown.
    Header(Box<RecordHeader>, Result<u64, &'static str>),
}

pub(super) fn parse(bytes: &[u8], is_last: bool) -> ParsedHeader {
    match start::starts_record(ArchiveFormat::Warc, bytes) {
        Some(true) => parse_warc(bytes, is_last),
        Some(false) => match start::starts_record(ArchiveFormat::Arc, bytes) {
            Some(true) => parse_arc(bytes, is_last),
            Some(false) => ParsedHeader::Junk(1),
            None => ParsedHeader::Undecided,
        },
        None => ParsedHeader::Unfinished(None),
    }
}

fn parse_warc(all: &[u8], is_last: bool) -> ParsedHeader {
    let bytes = all.get(..MAX_HEADER_SIZE).unwrap_or(all);
    let measured = match header_size(bytes, is_last || bytes.len() == MAX_HEADER_SIZE) {
        None if bytes.len() == MAX_HEADER_SIZE => {
            Some((bytes.len(), Some("its header has no end")))
        }
        measured => measured,
    };
    let mut lines = Lines::new(measured.map_or(bytes, |(size, _)| &bytes[..size]));
    let version = lines.next().map_or(0, <[u8]>::len);
    let names = [
        "WARC-Type",
        "WARC-Record-ID",
        "WARC-Date",
        "WARC-Target-URI",
        "WARC-Payload-Digest",
        "WARC-Truncated",
        "WARC-Segment-Number",
        "WARC-Identified-Payload-Type",
        "Content-Type",
        "Content-Length",
    ];
    let [kind, id, date, uri, digest, truncated, segment, identified_type, content_type, length] =
        fields::values(lines, names).map(|values| values.into_iter().next());
    let uri = uri.map(|uri| match uri.strip_prefix('<').and_then(|uri| uri.strip_suffix('>')) {
        Some(bare) => bare.into(),
        None => uri,
    });
    let Some((size, error)) = measured else { return ParsedHeader::Unfinished(uri) };
    if kind.is_none() && id.is_none() && uri.is_none() {
        return ParsedHeader::Junk(size);
    }
    let truncated = truncated.or(segment).is_some();
    let header = RecordHeader {
        kind: kind.map_or(RecordKind::Untyped, |kind| RecordKind::from_name(&kind)),
        record: Record { id, date, uri, offset: 0, truncated, digest },
        content_type: content_type.unwrap_or_default(),
        identified_type: identified_type.unwrap_or_default(),
        size,
        surplus_line_ends: 0,
        format: ArchiveFormat::Warc,
        trailer: if bytes.get(version) == Some(&b'\n') { b"\n\n" } else { b"\r\n\r\n" },
    };
    let length = length.and_then(|length| length.parse().ok()).ok_or("it has no Content-Length");
    ParsedHeader::Header(Box::new(header), error.map_or(length, Err))
}

/// Returns the size of the WARC header at the start of `bytes`, with an error if another record
/// interrupts it. Returns `None` if more input is needed.
fn header_size(bytes: &[u8], is_last: bool) -> Option<(usize, Option<&'static str>)> {
    let interrupted = |size| Some((size, Some("another record starts in its header")));
    let mut lines = Lines::new(bytes);
    lines.next()?;
    let (mut has_length, mut has_type, mut suspect) = (false, false, None);
    loop {
        let (at, line) = (bytes.len() - lines.rest.len(), lines.next()?);
        let name = fields::field(line).map(|field| field.0);
        let is =
            |wanted: &str| name.is_some_and(|name| name.eq_ignore_ascii_case(wanted.as_bytes()));
        let (is_type, is_uri) = (is("WARC-Type"), is("WARC-Target-URI"));
        // A field value that ends like a version line may be a new record that interrupted this
        // header. It is one if `WARC-Type` follows. But a URL can legitimately end that way, so
        // after a URL the evidence must be a repeated field.
        match suspect {
            Some((size, true)) if is_uri || is_type && has_type => return interrupted(size),
            Some((size, false)) if is_type => return interrupted(size),
            _ => {}
        }
        match start::version_at_end(line) {
            Some(index) if name.is_none() => return interrupted(at + index),
            Some(index) => suspect = Some((at + index, is_uri)),
            None => {}
        }
        (has_length, has_type) = (has_length || is("Content-Length"), has_type || is_type);
        if line.is_empty() {
            // A line end inside a URL can leave an empty line in the middle of a header, as in
            // ClueWeb09.
            if !has_length && lines.rest.len() < "Content-".len() && !is_last {
                return None;
            }
            if has_length
                || !["WARC-", "Content-"].iter().any(|it| starts_with_ignore_case(lines.rest, it))
            {
                return Some((bytes.len() - lines.rest.len(), None));
            }
        }
    }
}

fn parse_arc(bytes: &[u8], is_last: bool) -> ParsedHeader {
    let end = memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len());
    let Some(line) = ArcLine::parse(&bytes[..end]) else { return ParsedHeader::Junk(1) };
    let uri = Some(fields::to_text(line.url));
    let size = match bytes[end..] {
        [b'\r'] if !is_last => return ParsedHeader::Unfinished(uri),
        [b'\r', b'\n', ..] => end + 2,
        _ => end + 1,
    };
    let is_info = line.url.starts_with(b"filedesc:");
    let mut digits = line.date.iter().map(|&digit| char::from(digit));
    let date = "####-##-##T##:##:##Z"
        .chars()
        .map(|it| if it == '#' { digits.next().unwrap_or('0') } else { it });
    let header = RecordHeader {
        kind: if is_info { RecordKind::Other(OtherKind::Info) } else { RecordKind::Untyped },
        record: Record { uri, date: Some(date.collect()), ..Record::default() },
        content_type: String::new(),
        identified_type: fields::to_text(line.media_type),
        size,
        surplus_line_ends: 0,
        format: ArchiveFormat::Arc,
        trailer: b"\n",
    };
    ParsedHeader::Header(Box::new(header), Ok(line.length))
}

impl RecordKind {
    fn from_name(name: &str) -> Self {
        Self::Other(match &*name.to_ascii_lowercase() {
            "response" => return Self::Response,
            "resource" => return Self::Resource,
            "warcinfo" => OtherKind::Info,
            "request" => OtherKind::Request,
            "metadata" => OtherKind::Metadata,
            "revisit" => OtherKind::Revisit,
            "conversion" => OtherKind::Conversion,
            "continuation" => OtherKind::Continuation,
            _ => OtherKind::Unknown,
        })
    }
}
