//! Undoes the codings of a body, as far as its bytes bear the headers out.
//!
//! Crawlers store bodies half decoded under the headers that they came with, and servers name codings
//! wrongly. So a header only says that a coding may be there.

use std::borrow::Cow;

use super::{
    chunks::{self, Joined},
    sniff,
};
use crate::{
    html::signature::{FileKind, Signature},
    warc::codec::{Format, Status},
};

/// How many compressions are looked for, from the outermost. It bounds the work for one body.
const MOST_COMPRESSIONS: usize = 4;

pub(super) struct Body<'a> {
    pub(super) bytes: Cow<'a, [u8]>,
    /// Whether a coding ended early.
    pub(super) is_cut: bool,
    pub(super) has_broken_chunks: bool,
}

pub(super) enum Fault {
    TooLarge,
    Damaged(String),
}

/// `codings` are the names in the headers, parted by commas, as they were applied.
pub(super) fn undo<'a>(
    stored: &'a [u8],
    codings: &str,
    max_size: usize,
) -> Result<Body<'a>, Fault> {
    let codings = codings.to_ascii_lowercase();
    let names = codings.split([',', ' ']).filter(|name| !matches!(*name, "" | "identity"));
    let mut body = Body { bytes: stored.into(), is_cut: false, has_broken_chunks: false };
    if names.clone().any(|name| name == "chunked")
        && let Some((joined, how)) = chunks::join(stored)
    {
        let (is_cut, has_broken_chunks) = (how == Joined::Early, how == Joined::Broken);
        body = Body { bytes: joined.into(), is_cut, has_broken_chunks };
    }
    let (mut names, mut left, mut last) =
        (names.rev().filter(|name| *name != "chunked"), None, None);
    for _ in 0..MOST_COMPRESSIONS {
        // A server may compress what is compressed already, and name that once.
        let Some(name) = names.next().or(last.filter(|_| Format::of(&body.bytes).is_some())) else {
            break;
        };
        (left, last) = (Some(name), Some(name));
        if let Some((bytes, is_cut)) = decompress(&body.bytes, name, max_size)? {
            (body.bytes, body.is_cut, left) = (bytes.into(), is_cut, None);
        }
    }
    match left {
        _ if body.bytes.len() > max_size => Err(Fault::TooLarge),
        Some(name) if !is_decoded(&body.bytes) && !sniff::is_mostly_text(&body.bytes) => {
            let name: String = name.chars().take(64).collect();
            Err(Fault::Damaged(format!("its coding {name:?} cannot be undone")))
        }
        _ => Ok(body),
    }
}

/// `bytes` with one compression undone, and whether that ended early. `None` if there is none.
fn decompress(bytes: &[u8], name: &str, max_size: usize) -> Result<Option<(Vec<u8>, bool)>, Fault> {
    let magic = Format::of(bytes);
    let formats = match (magic.as_slice(), name) {
        ([], "br") => &[Format::Brotli][..],
        ([], "deflate" | "x-deflate" | "gzip" | "x-gzip") => &[Format::Zlib, Format::Deflate],
        (magic, _) => magic,
    };
    for format in formats {
        let mut rest = bytes;
        let (out, status) = format.decode(&mut rest, max_size);
        // Without a magic number, a page may happen to decode for a while.
        let is_exact = status == Status::Ended && rest.trim_ascii().is_empty();
        match status {
            _ if magic.is_none() && !is_exact && is_decoded(bytes) => {}
            Status::Going => return Err(Fault::TooLarge),
            Status::Failed(cause) if magic.is_some() => {
                return Err(Fault::Damaged(format!("its body cannot be decoded: {cause}")));
            }
            Status::Ended | Status::Hungry
                if magic.is_none() && !is_exact && !sniff::is_text(&out) => {}
            Status::Hungry if magic.is_none() && out.is_empty() => {}
            Status::Failed(_) => {}
            Status::Ended | Status::Hungry => return Ok(Some((out, status == Status::Hungry))),
        }
    }
    Ok(None)
}

/// Whether `bytes` are a text, or a file of a known kind, as they are.
fn is_decoded(bytes: &[u8]) -> bool {
    sniff::is_text(bytes) || Signature::of(bytes).is_some_and(|it| it.kind != FileKind::Compressed)
}
