//! The options of the archive reader.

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
    pub(super) headers: bool,
    pub(super) html: bool,
    pub(super) url: Option<Url>,
    pub(super) max_size: usize,
    pub(super) threads: usize,
    /// The maximum decompressed bytes of a member that are held back for its checksum.
    pub(crate) max_unverified: usize,
    /// The minimum number of bytes in one task for a worker thread.
    pub(crate) task_size: usize,
}

impl ArchiveOptions {
    /// Creates the default options: the default parts of each page, bodies of up to 32 MiB, and no
    /// extra threads.
    pub fn new() -> Self {
        Self {
            options: Options::new(),
            parts: PageParts::new(),
            headers: false,
            html: false,
            url: None,
            max_size: 32 << 20,
            threads: 1,
            max_unverified: 4 << 20,
            task_size: 256 << 10,
        }
    }

    /// Sets how each page is read. A [Content-Type](Options::content_type) in these options
    /// replaces each page's own, but does not affect which records are pages.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Sets which parts of each [`Page`](crate::Page) are built.
    pub fn parts(mut self, parts: PageParts) -> Self {
        self.parts = parts;
        self
    }

    /// Sets whether each page has its HTTP [`headers`](super::ArchivedPage::headers). The default
    /// is `false`.
    ///
    /// ```
    /// use tagsift::warc::{ArchiveOptions, ArchiveReader, Entry};
    ///
    /// let file = std::fs::File::open("examples/library.warc.gz")?;
    /// for entry in ArchiveReader::new(file, ArchiveOptions::new().headers(true).html(true)) {
    ///     if let Entry::Page(found) = entry? {
    ///         assert!(found.headers.iter().flatten().any(|(name, _)| name == "content-type"));
    ///         assert!(found.html.is_some_and(|html| html.contains("<title>")));
    ///     }
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn headers(mut self, headers: bool) -> Self {
        self.headers = headers;
        self
    }

    /// Sets whether each page has its source, as [`html`](super::ArchivedPage::html). The default
    /// is `false`.
    ///
    /// The body is decompressed, and decoded in the page's [encoding](crate::Page::encoding). A
    /// META tag in it still names the original encoding.
    pub fn html(mut self, html: bool) -> Self {
        self.html = html;
        self
    }

    /// Sets a URL to use instead of each page's own.
    pub fn address(mut self, address: Url) -> Self {
        self.url = Some(address);
        self
    }

    /// Sets the maximum decompressed size of a body, in bytes. A larger one is skipped.
    ///
    /// This and the number of threads bound the memory use.
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Sets how many threads decompress and read pages. The entries and their order do not depend
    /// on it.
    ///
    /// With 0 or 1, no thread is started. More than 1,024 counts as 1,024.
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
