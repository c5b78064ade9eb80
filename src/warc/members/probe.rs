//! Finds where a member may start, at a bounded cost for each false start.

use super::{decoders::Decoders, skippable};
use crate::warc::{
    codec::{Format, Status},
    records::start,
    sliding_buffer::Search,
};

/// How many bytes of a member are tried.
pub(super) const TRIED: usize = 1 << 10;
/// How many decoded bytes tell whether a record starts.
const SEEN: usize = 16;
/// How many magic numbers are tried, each with all that has come, in a file whose start is damaged.
const MOST_TRIES: usize = 64;

/// How much some bytes look like a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::warc) enum Likeness {
    None,
    /// They decode, but no record starts in them. Deflate leaves a gzipped body as it is, so this
    /// may be one.
    Stream,
    /// They have a sound header, and their first block is too long to try. Or they are a dictionary.
    Frame,
    Record,
}

/// The first place in `bytes` that has at least this `likeness`.
pub(in crate::warc) fn find(
    bytes: &[u8],
    is_last: bool,
    likeness: Likeness,
    decoders: &mut Decoders,
) -> Search {
    for index in first_bytes(bytes) {
        let tried = match bytes[index..].get(..TRIED) {
            Some(tried) => tried,
            None if is_last => &bytes[index..],
            None => return Search::NotBefore(index),
        };
        if probe(tried, decoders) >= likeness {
            return Search::At(index);
        }
    }
    Search::NotBefore(bytes.len())
}

/// Whether a file that starts with neither a member nor a record is made of members.
pub(super) fn has_members(bytes: &[u8], decoders: &mut Decoders) -> bool {
    let (mut best, mut tries) = (Likeness::None, 0..MOST_TRIES);
    for index in first_bytes(bytes) {
        let mut rest = &bytes[index..];
        if skippable::is_plainly_dictionary(rest) {
            return true;
        }
        let Some(format) = Format::of(rest).filter(|_| tries.next().is_some()) else { continue };
        best = best.max(probe(rest, decoders));
        // Members follow each other, while a compressed body has the rest of its record after it.
        let goes_on = match format.decode(&mut rest, start::WINDOW as usize).1 {
            Status::Ended => rest.is_empty(),
            status => status == Status::Going,
        };
        if goes_on || best == Likeness::Record {
            return true;
        }
    }
    best > Likeness::None && matches!(start::find(None, bytes, true), Search::NotBefore(_))
}

fn first_bytes(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let [one, two, three] = Format::MAGIC.map(|(magic, _)| magic[0]);
    let wanted = [one, two, three, skippable::DICTIONARY_MAGIC[0]];
    (0..bytes.len()).filter(move |&index| wanted.contains(&bytes[index]))
}

fn probe(mut bytes: &[u8], decoders: &mut Decoders) -> Likeness {
    if skippable::is_plainly_dictionary(bytes) {
        return Likeness::Frame;
    }
    let Some(format) = Format::of(bytes) else { return Likeness::None };
    let (codec, mut out, mut status) =
        (decoders.get(format), Vec::with_capacity(SEEN), Status::Going);
    codec.restart();
    while status == Status::Going && out.len() < SEEN {
        status = codec.step(&mut bytes, &mut out);
    }
    match status {
        _ if start::is_likely(&out) => Likeness::Record,
        Status::Failed(_) => Likeness::None,
        Status::Hungry if out.is_empty() && format != Format::Gzip => Likeness::Frame,
        _ => Likeness::Stream,
    }
}
