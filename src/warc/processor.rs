//! The work that is done for each record, on whichever thread.

use super::{
    entry::{ArchivedPage, Entry, Record, Skipped},
    options::ArchiveOptions,
    parser::Found,
    response::{self, NoPage},
};

pub(super) struct Work<T> {
    pub(super) options: ArchiveOptions,
    pub(super) job: Box<dyn Fn(ArchivedPage) -> T + Send + Sync>,
}

impl<T> Work<T> {
    /// What becomes of a record, and about how many bytes that has taken and holds.
    pub(super) fn entry(&self, found: Found<'_>) -> (Entry<T>, usize) {
        let own = size_of::<Entry<T>>();
        let stored = match found {
            Found::Record(stored) => stored,
            Found::Damage(skipped) => return (Entry::Skipped(skipped), own),
        };
        let weight = own + stored.head.size;
        match response::read(&stored, &self.options) {
            Ok((found, body)) => {
                let weight = weight + body.max(found.page.bytes());
                (Entry::Page((self.job)(found)), weight)
            }
            Err(NoPage::Other(kind)) => (Entry::Other(kind), own),
            Err(NoPage::Skipped(kind, reason)) => {
                let Record { uri, offset, .. } = stored.head.record;
                (Entry::Skipped(Skipped { kind, uri, offset, reason }), weight)
            }
        }
    }
}
