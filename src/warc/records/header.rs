//! The header of a record.

use super::start::{self, ArcLine, Syntax};
use crate::warc::{
    entry::{OtherKind, Record},
    fields::{self, LARGEST_HEAD, Lines, starts_with},
};

#[derive(Clone, Debug)]
pub(in crate::warc) struct Head {
    pub(in crate::warc) kind: Kind,
    /// What callers learn of it. The offset is set by whoever knows it.
    pub(in crate::warc) record: Record,
    /// The type of its block, and that which the crawler found in the payload. Either may be empty.
    pub(in crate::warc) content_type: String,
    pub(in crate::warc) identified_type: String,
    /// How many bytes it takes.
    pub(in crate::warc) size: usize,
    pub(super) syntax: Syntax,
    /// What should follow its block.
    pub(super) trailer: &'static [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::warc) enum Kind {
    Response,
    Resource,
    /// A record of ARC, or one with no type, which holds a response or a bare file.
    Either,
    Other(OtherKind),
}

/// What stands at a place where a record may start.
pub(super) enum Parsed {
    /// No record starts in this many bytes.
    Junk(usize),
    /// The bytes end before it is known whether a record starts.
    Unknown,
    /// The bytes end within a header, which has given this URI so far.
    Unfinished(Option<String>),
    /// A header, and the length of its block or why it has none.
    Head(Box<Head>, Result<u64, &'static str>),
}

pub(super) fn parse(bytes: &[u8], is_last: bool) -> Parsed {
    match start::is_here(Syntax::Warc, bytes) {
        Some(true) => warc(bytes, is_last),
        Some(false) => match start::is_here(Syntax::Arc, bytes) {
            Some(true) => arc(bytes, is_last),
            Some(false) => Parsed::Junk(1),
            None => Parsed::Unknown,
        },
        None => Parsed::Unfinished(None),
    }
}

fn warc(all: &[u8], is_last: bool) -> Parsed {
    let bytes = all.get(..LARGEST_HEAD).unwrap_or(all);
    let extent = match extent(bytes, is_last || bytes.len() == LARGEST_HEAD) {
        None if bytes.len() == LARGEST_HEAD => Some((bytes.len(), Some("its header has no end"))),
        extent => extent,
    };
    let mut lines = Lines::new(extent.map_or(bytes, |(size, _)| &bytes[..size]));
    let version = lines.next().map_or(0, <[u8]>::len);
    let names = [
        "WARC-Type",
        "WARC-Record-ID",
        "WARC-Date",
        "WARC-Target-URI",
        "WARC-Truncated",
        "WARC-Segment-Number",
        "WARC-Identified-Payload-Type",
        "Content-Type",
        "Content-Length",
    ];
    let [kind, id, date, uri, truncated, segment, identified_type, content_type, length] =
        fields::values(lines, names).map(|values| values.into_iter().next());
    let uri = uri.map(|uri| match uri.strip_prefix('<').and_then(|uri| uri.strip_suffix('>')) {
        Some(bare) => bare.into(),
        None => uri,
    });
    let Some((size, fault)) = extent else { return Parsed::Unfinished(uri) };
    if kind.is_none() && id.is_none() && uri.is_none() {
        return Parsed::Junk(size);
    }
    let head = Head {
        kind: kind.map_or(Kind::Either, |kind| Kind::named(&kind)),
        record: Record { id, date, uri, offset: 0, truncated: truncated.or(segment).is_some() },
        content_type: content_type.unwrap_or_default(),
        identified_type: identified_type.unwrap_or_default(),
        size,
        syntax: Syntax::Warc,
        trailer: if bytes.get(version) == Some(&b'\n') { b"\n\n" } else { b"\r\n\r\n" },
    };
    let length = length.and_then(|length| length.parse().ok()).ok_or("it has no Content-Length");
    Parsed::Head(Box::new(head), fault.map_or(length, Err))
}

/// The size of the WARC header that starts `bytes`, and its fault if it is torn.
fn extent(bytes: &[u8], is_last: bool) -> Option<(usize, Option<&'static str>)> {
    let torn = |size| Some((size, Some("another record starts in its header")));
    let mut lines = Lines::new(bytes);
    lines.next()?;
    let (mut has_length, mut has_type, mut suspect) = (false, false, None);
    loop {
        let (at, line) = (bytes.len() - lines.rest.len(), lines.next()?);
        let name = fields::field(line).map(|field| field.0);
        let is =
            |wanted: &str| name.is_some_and(|name| name.eq_ignore_ascii_case(wanted.as_bytes()));
        let (is_type, is_uri) = (is("WARC-Type"), is("WARC-Target-URI"));
        // A value may end like a version line. It is one if a type follows. But an address may well end
        // so, and then a field must come twice.
        match suspect {
            Some((size, true)) if is_uri || is_type && has_type => return torn(size),
            Some((size, false)) if is_type => return torn(size),
            _ => {}
        }
        match start::version_at_end(line) {
            Some(index) if name.is_none() => return torn(at + index),
            Some(index) => suspect = Some((at + index, is_uri)),
            None => {}
        }
        (has_length, has_type) = (has_length || is("Content-Length"), has_type || is_type);
        if line.is_empty() {
            // A line end in an address can leave an empty line in the middle, as in ClueWeb09.
            if !has_length && lines.rest.len() < "Content-".len() && !is_last {
                return None;
            }
            if has_length || !["WARC-", "Content-"].iter().any(|it| starts_with(lines.rest, it)) {
                return Some((bytes.len() - lines.rest.len(), None));
            }
        }
    }
}

fn arc(bytes: &[u8], is_last: bool) -> Parsed {
    let end = memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len());
    let Some(line) = ArcLine::parse(&bytes[..end]) else { return Parsed::Junk(1) };
    let uri = Some(fields::text(line.url));
    let size = match bytes[end..] {
        [b'\r'] if !is_last => return Parsed::Unfinished(uri),
        [b'\r', b'\n', ..] => end + 2,
        _ => end + 1,
    };
    let is_info = line.url.starts_with(b"filedesc:");
    let mut digits = line.date.iter().map(|&digit| char::from(digit));
    let date = "####-##-##T##:##:##Z"
        .chars()
        .map(|it| if it == '#' { digits.next().unwrap_or('0') } else { it });
    let head = Head {
        kind: if is_info { Kind::Other(OtherKind::Info) } else { Kind::Either },
        record: Record { uri, date: Some(date.collect()), ..Record::default() },
        content_type: String::new(),
        identified_type: fields::text(line.media_type),
        size,
        syntax: Syntax::Arc,
        trailer: b"\n",
    };
    Parsed::Head(Box::new(head), Ok(line.length))
}

impl Kind {
    fn named(name: &str) -> Self {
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
