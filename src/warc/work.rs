//! The work that is done for each record, on whichever thread.

use super::{
    archive::Found,
    entry::{ArchivedPage, Entry, Skipped},
    options::ArchiveOptions,
    response::{self, NoPage},
};

pub(super) struct Work<T> {
    pub(super) options: ArchiveOptions,
    pub(super) job: Box<dyn Fn(ArchivedPage) -> T + Send + Sync>,
}

impl<T> Work<T> {
    /// What becomes of a record, and about how many bytes that has taken and holds.
    pub(super) fn entry(&self, found: Found<'_>) -> (Entry<T>, usize) {
        let stored = match found {
            Found::Record(stored) => stored,
            Found::Damage(skipped) => return (Entry::Skipped(skipped), 0),
        };
        match response::read(&stored, &self.options) {
            Ok((page, body)) => {
                let weight = body.max(page.page.bytes());
                (Entry::Page((self.job)(page)), weight)
            }
            Err(NoPage::Other(kind)) => (Entry::Other(kind), 0),
            Err(NoPage::Skipped(kind, reason)) => {
                let record = stored.head.record;
                (
                    Entry::Skipped(Skipped {
                        kind,
                        uri: record.uri,
                        offset: record.offset,
                        reason,
                    }),
                    0,
                )
            }
        }
    }
}
