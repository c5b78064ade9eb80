//! Decodes the content and transfer codings of an HTTP body, as far as its bytes confirm the
//! headers.
//!
//! Crawlers store partly decoded bodies under their original headers, and servers name codings
//! wrongly or not at all. So a header only shows that a coding may be present.

use std::borrow::Cow;

use super::{
    chunks::{self, ChunkedStatus},
    sniff,
};
use crate::{
    html::signature::{FileKind, Signature},
    warc::codec::{Compression, DecodeStatus, Decompressed, after_skippable_frames},
};

const KNOWN_CODINGS: [&str; 8] =
    ["chunked", "gzip", "x-gzip", "deflate", "x-deflate", "br", "zstd", "compress"];
/// The maximum number of compression layers that are tried, which bounds the work for one body.
const MAX_COMPRESSIONS: usize = 4;
/// The size of the header that precedes the raw Deflate data of a zlib stream (RFC 1950).
const ZLIB_HEADER_SIZE: usize = 2;

/// A body after its codings have been removed.
#[derive(Default)]
pub(super) struct DecodedBody<'a> {
    pub(super) bytes: Cow<'a, [u8]>,
    /// Whether a coding ended early.
    pub(super) is_truncated: bool,
    /// Whether a known coding was declared or found. The stored body may then be shorter than its
    /// Content-Length and still be whole, because the crawler may have removed the coding.
    pub(super) has_coding: bool,
    pub(super) has_broken_chunks: bool,
    /// Whether compressed data was complete, but its checksum was wrong or missing.
    pub(super) is_unverified: bool,
}

impl DecodedBody<'_> {
    /// Replaces the body with the result of removing one layer of compression.
    fn replace_with(&mut self, layer: Decompressed) {
        // Complete compressed data shows that the body is whole, even if its last chunk is missing.
        self.is_truncated = layer.status == DecodeStatus::NeedsInput;
        self.is_unverified |= layer.is_unverified;
        (self.bytes, self.has_coding) = (layer.bytes.into(), true);
    }
}

/// Why a body could not be decoded.
pub(super) enum BodyError {
    TooLarge,
    Damaged(String),
}

/// Decodes a `stored` body. `codings` lists the names from the headers, separated by commas, in the
/// order in which they were applied.
pub(super) fn decode_body<'a>(
    stored: &'a [u8],
    codings: &str,
    max_size: usize,
) -> Result<DecodedBody<'a>, BodyError> {
    let codings = codings.to_ascii_lowercase();
    let names = codings.split([',', ' ', '\t']).filter(|name| !matches!(*name, "" | "identity"));
    let has_coding = names.clone().any(|name| KNOWN_CODINGS.contains(&name));
    let mut body = DecodedBody { bytes: stored.into(), has_coding, ..DecodedBody::default() };
    if names.clone().any(|name| name == "chunked")
        && let Some((joined, status)) = chunks::dechunk(stored)
    {
        body.bytes = joined.into();
        body.is_truncated = status == ChunkedStatus::Truncated;
        body.has_broken_chunks = status == ChunkedStatus::Broken;
    }
    let (mut names, mut undecoded, mut last) =
        (names.rev().filter(|name| *name != "chunked"), None, None);
    for _ in 0..MAX_COMPRESSIONS {
        // A server may compress a body that is already compressed, and name the coding only once.
        let Some(name) = names.next().or(last.filter(|_| Compression::of(&body.bytes).is_some()))
        else {
            break;
        };
        (undecoded, last) = (Some(name), Some(name));
        if let Some(layer) = decompress(&body.bytes, name, max_size)? {
            body.replace_with(layer);
            undecoded = None;
        }
    }
    if last.is_none() {
        remove_undeclared_compression(&mut body, max_size);
    }
    match undecoded {
        _ if body.bytes.len() > max_size => Err(BodyError::TooLarge),
        Some(name) if !is_decoded(&body.bytes) && !sniff::is_mostly_text(&body.bytes) => {
            let name: String = name.chars().take(64).collect();
            Err(BodyError::Damaged(format!("its coding {name:?} cannot be undone")))
        }
        _ => Ok(body),
    }
}

/// Decompresses a body that has a magic number but no declared coding. A download that is labelled
/// as HTML can have the same magic number, so the result is used only if it is text.
fn remove_undeclared_compression(body: &mut DecodedBody<'_>, max_size: usize) {
    let mut bytes = after_skippable_frames(&body.bytes);
    let Some(format) = Compression::of(bytes) else { return };
    let layer = format.decode(&mut bytes, max_size);
    let is_corrupt = matches!(layer.status, DecodeStatus::Failed(_));
    if !is_corrupt && !layer.bytes.is_empty() && sniff::is_text(&layer.bytes) {
        body.replace_with(layer);
    }
}

/// Removes one layer of compression. Returns `None` if `bytes` is not compressed.
fn decompress(
    bytes: &[u8],
    name: &str,
    max_size: usize,
) -> Result<Option<Decompressed>, BodyError> {
    let bytes = after_skippable_frames(bytes);
    let magic = Compression::of(bytes);
    let formats = match (magic.as_slice(), name) {
        ([], "br") => &[Compression::Brotli][..],
        ([], "deflate" | "x-deflate" | "gzip" | "x-gzip") => {
            &[Compression::Zlib, Compression::Deflate]
        }
        (magic, _) => magic,
    };
    for format in formats {
        let mut rest = bytes;
        let mut layer = format.decode(&mut rest, max_size);
        if *format == Compression::Zlib && layer.status != DecodeStatus::Ended {
            layer = without_zlib_trailer(bytes, &layer).unwrap_or(layer);
        }
        let Decompressed { bytes: out, status, .. } = &layer;
        // Without a magic number, an uncompressed page can decode for a while by chance.
        let is_exact = *status == DecodeStatus::Ended && rest.trim_ascii().is_empty();
        match status {
            _ if magic.is_none() && !is_exact && is_decoded(bytes) => {}
            DecodeStatus::Continue => return Err(BodyError::TooLarge),
            DecodeStatus::Failed(cause) if magic.is_some() => {
                return Err(BodyError::Damaged(format!("its body cannot be decoded: {cause}")));
            }
            DecodeStatus::Ended | DecodeStatus::NeedsInput
                if magic.is_none() && !is_exact && !sniff::is_text(out) => {}
            DecodeStatus::NeedsInput if magic.is_none() && out.is_empty() => {}
            DecodeStatus::Failed(_) => {}
            DecodeStatus::Ended | DecodeStatus::NeedsInput => return Ok(Some(layer)),
        }
    }
    Ok(None)
}

/// Returns the data of a zlib stream that failed or ended early, if only its trailer is at fault.
/// `failed` is the result of decoding the stream.
fn without_zlib_trailer(bytes: &[u8], failed: &Decompressed) -> Option<Decompressed> {
    // Output shows that the stream has a valid header.
    let has_header = !failed.bytes.is_empty() && failed.status != DecodeStatus::Continue;
    let mut raw = bytes.get(ZLIB_HEADER_SIZE..).filter(|_| has_header)?;
    let layer = Compression::Deflate.decode(&mut raw, failed.bytes.len());
    (layer.status == DecodeStatus::Ended).then_some(Decompressed { is_unverified: true, ..layer })
}

/// Whether `bytes` is already text, or an uncompressed file of a known kind.
fn is_decoded(bytes: &[u8]) -> bool {
    sniff::is_text(bytes) || Signature::of(bytes).is_some_and(|it| it.kind != FileKind::Compressed)
}
