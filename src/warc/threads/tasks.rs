//! One thread's share of the work.

use std::vec;

use crate::warc::{
    entry::Entry,
    members::Dictionary,
    parser::{ArchiveItem, ArchiveParser, ParserEvent, SyncPoint},
    processor::RecordProcessor,
};

/// A thread stops once it has decoded, or its results hold, about this many times the bytes of a share.
const MAX_EXPANSION: usize = 16;

/// Members that are guessed to start at a rest.
pub(super) struct MemberRange {
    pub(super) offset: u64,
    pub(super) bytes: Vec<u8>,
    pub(super) dictionary: Dictionary,
}

impl MemberRange {
    /// The last rest that it comes to before anything is amiss, and the entries up to there.
    ///
    /// `spare` is the machine that the thread has used before.
    pub(super) fn read<T>(
        self,
        processor: &RecordProcessor<T>,
        cached_parser: &mut Option<ArchiveParser>,
    ) -> Option<(SyncPoint, Vec<Entry<T>>)> {
        let parser = cached_parser.take().unwrap_or_else(|| ArchiveParser::new(&processor.options));
        let parser =
            cached_parser.insert(parser.restart(self.offset, self.bytes, &self.dictionary));
        let (mut entries, mut last, mut decoded, mut retained) = (Vec::new(), None, 0, 0);
        let max = MAX_EXPANSION * processor.options.task_size;
        loop {
            match parser.step() {
                ParserEvent::Item(found @ ArchiveItem::Record(_)) if retained <= max => {
                    let (entry, cost) = processor.process(found);
                    entries.push(entry);
                    retained += cost;
                }
                ParserEvent::SyncPoint(sync_point) => last = Some((sync_point, entries.len())),
                ParserEvent::Decoded(bytes) if decoded <= 2 * max && retained <= max => {
                    decoded += bytes
                }
                _ => break,
            }
        }
        let (sync_point, count) = last?;
        entries.truncate(count);
        Some((sync_point, entries))
    }
}

/// Records that the leading thread has cut out itself.
pub(super) type Batch = vec::IntoIter<ArchiveItem<'static>>;

/// The entries of a batch, and what is left of it if they have grown too large to go on.
pub(super) fn read_batch<T>(
    mut batch: Batch,
    processor: &RecordProcessor<T>,
) -> (Vec<Entry<T>>, Batch) {
    let (mut entries, mut retained) = (Vec::new(), 0);
    while retained <= MAX_EXPANSION * processor.options.task_size
        && let Some(found) = batch.next()
    {
        let (entry, cost) = processor.process(found);
        entries.push(entry);
        retained += cost;
    }
    (entries, batch)
}
