//! One thread's share of the work.

use std::vec;

use crate::warc::{
    entry::Entry,
    members::Dictionary,
    parser::{Archive, Found, Rest, Step},
    processor::Work,
};

/// A thread stops once it has decoded, or its results hold, about this many times the bytes of a share.
const EXPANSION: usize = 16;

/// Members that are guessed to start at a rest.
pub(super) struct Stretch {
    pub(super) offset: u64,
    pub(super) bytes: Vec<u8>,
    pub(super) dictionary: Dictionary,
}

impl Stretch {
    /// The last rest that it comes to before anything is amiss, and the entries up to there.
    ///
    /// `spare` is the machine that the thread has used before.
    pub(super) fn read<T>(
        self,
        work: &Work<T>,
        spare: &mut Option<Archive>,
    ) -> Option<(Rest, Vec<Entry<T>>)> {
        let archive = spare.take().unwrap_or_else(|| Archive::new(&work.options));
        let archive = spare.insert(archive.restart(self.offset, self.bytes, &self.dictionary));
        let (mut entries, mut last, mut decoded, mut held) = (Vec::new(), None, 0, 0);
        let most = EXPANSION * work.options.share;
        loop {
            match archive.step() {
                Step::Found(found @ Found::Record(_)) if held <= most => {
                    let (entry, weight) = work.entry(found);
                    entries.push(entry);
                    held += weight;
                }
                Step::Rest(rest) => last = Some((rest, entries.len())),
                Step::Decoded(bytes) if decoded <= 2 * most && held <= most => decoded += bytes,
                _ => break,
            }
        }
        let (rest, count) = last?;
        entries.truncate(count);
        Some((rest, entries))
    }
}

/// Records that the leading thread has cut out itself.
pub(super) type Batch = vec::IntoIter<Found<'static>>;

/// The entries of a batch, and what is left of it if they have grown too large to go on.
pub(super) fn read_batch<T>(mut batch: Batch, work: &Work<T>) -> (Vec<Entry<T>>, Batch) {
    let (mut entries, mut held) = (Vec::new(), 0);
    while held <= EXPANSION * work.options.share
        && let Some(found) = batch.next()
    {
        let (entry, weight) = work.entry(found);
        entries.push(entry);
        held += weight;
    }
    (entries, batch)
}
