//! The work for each record, which can run on any thread.

use super::{
    entry::{ArchivedPage, Entry, Record, Skipped},
    options::ArchiveOptions,
    parser::ArchiveItem,
    response::{self, NoPage, PageBuffers},
};
use crate::page::Page;

/// The caller's job. If it only borrows the page, it also returns the page for reuse.
type PageJob<T> = dyn Fn(ArchivedPage) -> (T, Option<Page>) + Send + Sync;

/// Reads the page in a record, and runs the caller's job on it.
pub(super) struct RecordProcessor<T> {
    pub(super) options: ArchiveOptions,
    pub(super) job: Box<PageJob<T>>,
}

impl<T> RecordProcessor<T> {
    /// Returns the entry for a record, and an estimate of the bytes that it processed and retains.
    pub(super) fn process(
        &self,
        item: ArchiveItem<'_>,
        buffers: &mut PageBuffers,
    ) -> (Entry<T>, usize) {
        let entry_size = size_of::<Entry<T>>();
        let record = match item {
            ArchiveItem::Record(record) => record,
            ArchiveItem::Damage(skipped) => return (Entry::Skipped(skipped), entry_size),
        };
        let cost = entry_size + record.header.size;
        match response::read(&record, &self.options, buffers) {
            Ok((found, body)) => {
                let cost = cost + body.max(found.bytes());
                let (result, spare) = (self.job)(found);
                buffers.spare = spare.unwrap_or_default();
                (Entry::Page(result), cost)
            }
            Err(NoPage::Other(kind)) => (Entry::Other(kind), entry_size),
            Err(NoPage::Skipped(kind, reason)) => {
                let Record { uri, offset, .. } = record.header.record;
                (Entry::Skipped(Skipped { kind, uri, offset, reason }), cost)
            }
        }
    }
}
