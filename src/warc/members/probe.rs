//! Searches for the start of a member, with a bounded cost for each false candidate.

use super::{decoders::Decoders, skippable};
use crate::warc::{
    codec::{Compression, DecodeStatus, NO_DICTIONARY},
    records::start,
    sliding_buffer::SearchResult,
};

/// The number of input bytes with which a candidate is tested.
pub(super) const PROBE_INPUT_SIZE: usize = 1 << 10;
/// The number of decompressed bytes needed to tell whether a record starts.
const PROBE_OUTPUT_SIZE: usize = 16;
/// The maximum number of candidates that are fully decompressed in a file whose start is damaged.
const MAX_PROBES: usize = 64;

/// How likely some bytes are to be the start of a member, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::warc) enum Confidence {
    None,
    /// The bytes decompress, but not to the start of a record. They may be a gzipped HTTP body
    /// inside a record, since the outer compression often stores such a body unchanged.
    Stream,
    /// The bytes have a valid frame header, but the first block is too long to test or needs a
    /// missing dictionary. Or they are a dictionary frame.
    Frame,
    /// The bytes decompress to the start of a record.
    Record,
}

/// Finds the first index in `bytes` that reaches this `confidence`.
pub(in crate::warc) fn find(
    bytes: &[u8],
    is_last: bool,
    confidence: Confidence,
    decoders: &mut Decoders,
) -> SearchResult {
    for index in magic_candidates(bytes) {
        let sample = match bytes[index..].get(..PROBE_INPUT_SIZE) {
            Some(sample) => sample,
            None if is_last => &bytes[index..],
            None => return SearchResult::NotBefore(index),
        };
        if probe(sample, decoders) >= confidence {
            return SearchResult::At(index);
        }
    }
    SearchResult::NotBefore(bytes.len())
}

/// Whether a file that starts with neither a member nor a record is compressed.
pub(super) fn has_members(bytes: &[u8], decoders: &mut Decoders) -> bool {
    let (mut best, mut tries) = (Confidence::None, 0..MAX_PROBES);
    for index in magic_candidates(bytes) {
        let mut rest = &bytes[index..];
        if skippable::is_clearly_dictionary(rest) {
            return true;
        }
        let Some(format) = Compression::of(rest).filter(|_| tries.next().is_some()) else {
            continue;
        };
        best = best.max(probe(rest, decoders));
        // A member is followed by another member, whereas a compressed body is followed by the rest
        // of its record.
        let member = format.decode(&mut rest, start::DETECTION_WINDOW as usize);
        let continues = match member.status {
            DecodeStatus::Ended => rest.is_empty() && !member.is_unverified,
            status => status == DecodeStatus::Continue,
        };
        if continues || best == Confidence::Record {
            return true;
        }
    }
    best > Confidence::None && !start::find(None, bytes, true).is_found()
}

fn magic_candidates(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let [one, two, three] = Compression::MAGIC.map(|(magic, _)| magic[0]);
    let wanted = [one, two, three, skippable::DICTIONARY_MAGIC[0]];
    (0..bytes.len()).filter(move |&index| wanted.contains(&bytes[index]))
}

fn probe(mut bytes: &[u8], decoders: &mut Decoders) -> Confidence {
    if skippable::is_clearly_dictionary(bytes) {
        return Confidence::Frame;
    }
    let Some(format) = Compression::of(bytes) else { return Confidence::None };
    let (decoder, mut out, mut status) =
        (decoders.get(format), Vec::with_capacity(PROBE_OUTPUT_SIZE), DecodeStatus::Continue);
    decoder.restart();
    while status == DecodeStatus::Continue && out.len() < PROBE_OUTPUT_SIZE {
        status = decoder.step(&mut bytes, &mut out);
    }
    match status {
        _ if start::looks_like_record(&out) => Confidence::Record,
        DecodeStatus::Failed(NO_DICTIONARY) => Confidence::Frame,
        DecodeStatus::Failed(_) => Confidence::None,
        DecodeStatus::NeedsInput if out.is_empty() && format != Compression::Gzip => {
            Confidence::Frame
        }
        _ => Confidence::Stream,
    }
}
