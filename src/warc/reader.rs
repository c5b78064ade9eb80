//! The public reader of archives.

use std::{
    fmt,
    io::{self, Read},
    iter::FusedIterator,
    sync::Arc,
};

use super::{
    entry::{ArchivedPage, Entry},
    error::ArchiveError,
    options::ArchiveOptions,
    parser::{ArchiveParser, ParserEvent},
    processor::RecordProcessor,
    response::PageBuffers,
    source::InputSource,
    threads::Scheduler,
};

/// Iterates over the entries of an archive, one for each record, in the archive's order.
///
/// The reader buffers its source, and never seeks. An error is the last item, and comes after all
/// entries that could be read before it. The exception is [`io::ErrorKind::WouldBlock`], after
/// which iteration can continue.
///
/// The [module](super) has an example.
pub struct ArchiveReader<R, T = ArchivedPage> {
    source: InputSource<R>,
    parser: ArchiveParser,
    processor: Arc<RecordProcessor<T>>,
    scheduler: Option<Scheduler<T>>,
    /// The buffers for reading pages on the calling thread.
    pages: PageBuffers,
    /// Why reading has stopped. It is returned once the scheduler has no entries left.
    outcome: Option<Result<(), ArchiveError>>,
}

impl<R: Read> ArchiveReader<R> {
    /// Creates a reader for one archive.
    pub fn new(source: R, options: ArchiveOptions) -> Self {
        Self::with_job(source, options, |page| page)
    }
}

impl<R: Read, T: Send + 'static> ArchiveReader<R, T> {
    /// Creates a reader that yields the result of `job` for each page. The job runs on the thread
    /// that read the page, so it is parallel too.
    ///
    /// With several threads, `job` is called in any order. It may be called for a page that is then
    /// discarded or read again, so it should have no side effects.
    ///
    /// ```
    /// use tagsift::warc::{ArchiveOptions, ArchiveReader, Entry};
    ///
    /// let file = std::fs::File::open("examples/library.warc.gz")?;
    /// let options = ArchiveOptions::new().threads(2);
    /// let mut links = 0;
    /// for entry in ArchiveReader::with_job(file, options, |found| found.page.links.len()) {
    ///     if let Entry::Page(count) = entry? {
    ///         links += count;
    ///     }
    /// }
    /// assert!(links > 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_job(
        source: R,
        options: ArchiveOptions,
        job: impl Fn(ArchivedPage) -> T + Send + Sync + 'static,
    ) -> Self {
        let job = Box::new(move |found| (job(found), None));
        Self::with_processor(source, RecordProcessor { options, job })
    }

    /// Like [`with_job`](Self::with_job), for a `job` that only borrows each page. This is faster,
    /// because later pages reuse the allocations of earlier ones.
    ///
    /// ```
    /// use tagsift::warc::{ArchiveOptions, ArchiveReader, ArchivedPage, Entry};
    ///
    /// let file = std::fs::File::open("examples/library.warc.gz")?;
    /// let count = |found: &ArchivedPage| found.page.links.len();
    /// let mut entries = ArchiveReader::with_borrowing_job(file, ArchiveOptions::new(), count);
    /// assert!(entries.any(|entry| matches!(entry, Ok(Entry::Page(1..)))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_borrowing_job(
        source: R,
        options: ArchiveOptions,
        job: impl Fn(&ArchivedPage) -> T + Send + Sync + 'static,
    ) -> Self {
        let job = Box::new(move |found: ArchivedPage| (job(&found), Some(found.page)));
        Self::with_processor(source, RecordProcessor { options, job })
    }

    fn with_processor(source: R, processor: RecordProcessor<T>) -> Self {
        let (parser, processor) = (ArchiveParser::new(&processor.options), Arc::new(processor));
        Self {
            source: InputSource::new(source),
            parser,
            scheduler: Scheduler::start(&processor),
            processor,
            pages: PageBuffers::default(),
            outcome: None,
        }
    }
}

impl<R: Read, T: Send + 'static> Iterator for ArchiveReader<R, T> {
    type Item = Result<Entry<T>, ArchiveError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(entry) =
                self.scheduler.as_mut().and_then(|scheduler| scheduler.next(self.outcome.is_some()))
            {
                return Some(Ok(entry));
            }
            if let Some(outcome) = self.outcome.take() {
                self.outcome = match &outcome {
                    Err(ArchiveError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock => {
                        None
                    }
                    _ => Some(Ok(())),
                };
                return outcome.err().map(Err);
            }
            match (self.parser.step(), &mut self.scheduler) {
                (ParserEvent::Item(item), None) => {
                    return Some(Ok(self.processor.process(item, &mut self.pages).0));
                }
                (ParserEvent::Item(item), Some(scheduler)) => scheduler.add(item),
                (ParserEvent::SyncPoint(sync_point), Some(scheduler)) => {
                    scheduler.speculate(&sync_point, &mut self.parser, &mut self.source)
                }
                (ParserEvent::SyncPoint(_) | ParserEvent::Decoded(_), _) => {}
                (ParserEvent::NeedsInput, _) => {
                    if !self.source.feed(&mut self.parser.members) {
                        self.outcome = self.source.error.take().map(ArchiveError::Io).map(Err);
                    }
                }
                (ParserEvent::End(outcome), _) => self.outcome = Some(outcome),
            }
        }
    }
}

impl<R: Read, T: Send + 'static> FusedIterator for ArchiveReader<R, T> {}

impl<R, T> fmt::Debug for ArchiveReader<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArchiveReader")
            .field("options", &self.processor.options)
            .finish_non_exhaustive()
    }
}
