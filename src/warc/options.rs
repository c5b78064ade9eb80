//! What the caller can say about an archive and how to read it.

use url::Url;

use crate::{page::PageParts, tokenizer::options::Options};

const MAX_THREADS: usize = 1024;

/// The settings of an [`ArchiveReader`](super::ArchiveReader).
///
/// ```
/// use tagsift::{Options, PageParts, warc::ArchiveOptions};
///
/// let options = ArchiveOptions::new()
///     .options(Options::new().scripting(false))
///     .parts(PageParts::new().links(false))
///     .max_size(8 << 20)
///     .threads(4);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ArchiveOptions {
    pub(super) options: Options,
    pub(super) parts: PageParts,
    pub(super) url: Option<Url>,
    pub(super) max_size: usize,
    pub(super) threads: usize,
    /// How many decoded bytes of a member wait for its checksum at most.
    pub(crate) max_unverified: usize,
    /// How many bytes a thread is given at once at least.
    pub(crate) task_size: usize,
}

impl ArchiveOptions {
    /// Whole pages of up to 32 MiB, on the caller's thread.
    pub fn new() -> Self {
        Self {
            options: Options::new(),
            parts: PageParts::new(),
            url: None,
            max_size: 32 << 20,
            threads: 1,
            max_unverified: 4 << 20,
            task_size: 256 << 10,
        }
    }

    /// Sets how each page is read. A [Content-Type](Options::content_type) among these stands in for
    /// each page's own, but has no say in which records are pages.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Sets which parts of each page are made.
    pub fn parts(mut self, parts: PageParts) -> Self {
        self.parts = parts;
        self
    }

    /// Gives an address that stands in for each page's own.
    pub fn address(mut self, address: Url) -> Self {
        self.url = Some(address);
        self
    }

    /// Sets how many bytes a body may have, once it is decoded. One that has more is skipped.
    ///
    /// This and the number of threads bound the memory that is used.
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Sets how many threads decode and read pages. The entries are the same, in the same order.
    ///
    /// With one, or none, no thread is started. More than 1,024 count as 1,024.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.min(MAX_THREADS);
        self
    }
}

impl Default for ArchiveOptions {
    fn default() -> Self {
        Self::new()
    }
}
