//! The two kinds of task that a worker runs: a speculative range of members, and a batch of
//! records.

use std::vec;

use crate::warc::{
    entry::Entry,
    members::Dictionary,
    parser::{ArchiveItem, ArchiveParser, ParserEvent, SyncPoint},
    processor::RecordProcessor,
    response::PageBuffers,
};

/// A task stops early once its results retain about this many times the task size. A range also
/// stops once it has decompressed twice that.
const MAX_RETAINED_FACTOR: usize = 16;

/// What a worker keeps from one task to the next, in order to reuse its allocations.
#[derive(Default)]
pub(super) struct WorkerState {
    /// The parser of the last range.
    parser: Option<ArchiveParser>,
    pages: PageBuffers,
}

/// A range of the file that is assumed to start at a sync point.
pub(super) struct MemberRange {
    pub(super) offset: u64,
    pub(super) bytes: Vec<u8>,
    pub(super) dictionary: Dictionary,
}

impl MemberRange {
    /// Reads the range. Returns the last sync point before any damage or limit, and the entries up
    /// to that point.
    pub(super) fn read<T>(
        self,
        processor: &RecordProcessor<T>,
        state: &mut WorkerState,
    ) -> Option<(SyncPoint, Vec<Entry<T>>)> {
        let parser = state.parser.take().unwrap_or_else(|| ArchiveParser::new(&processor.options));
        let parser = state.parser.insert(parser.restart(self.offset, self.bytes, &self.dictionary));
        let (mut entries, mut last, mut decoded, mut retained) = (Vec::new(), None, 0, 0);
        let max = MAX_RETAINED_FACTOR * processor.options.task_size;
        loop {
            match parser.step() {
                ParserEvent::Item(item @ ArchiveItem::Record(_)) if retained <= max => {
                    let (entry, cost) = processor.process(item, &mut state.pages);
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

/// Records that the calling thread has parsed.
pub(super) type Batch = vec::IntoIter<ArchiveItem<'static>>;

/// Returns the entries of a batch. If they grow too large, also returns the records that remain.
pub(super) fn read_batch<T>(
    mut batch: Batch,
    processor: &RecordProcessor<T>,
    state: &mut WorkerState,
) -> (Vec<Entry<T>>, Batch) {
    let (mut entries, mut retained) = (Vec::new(), 0);
    while retained <= MAX_RETAINED_FACTOR * processor.options.task_size
        && let Some(item) = batch.next()
    {
        let (entry, cost) = processor.process(item, &mut state.pages);
        entries.push(entry);
        retained += cost;
    }
    (entries, batch)
}
