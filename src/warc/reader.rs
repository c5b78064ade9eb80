//! The reader of archives, as callers use it.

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
    source::InputSource,
    threads::Scheduler,
};

/// Iterates over what becomes of each record of an archive, in the archive's order.
///
/// It buffers its source, and never seeks. An error is the last item, and comes after all the entries
/// that could be read before it. But after [`io::ErrorKind::WouldBlock`] it can go on.
///
/// The [module](super) has an example.
pub struct ArchiveReader<R, T = ArchivedPage> {
    source: InputSource<R>,
    parser: ArchiveParser,
    processor: Arc<RecordProcessor<T>>,
    scheduler: Option<Scheduler<T>>,
    /// Why no more is read. It is given once the crew has nothing left.
    outcome: Option<Result<(), ArchiveError>>,
}

impl<R: Read> ArchiveReader<R> {
    /// A reader at the start of an archive.
    pub fn new(source: R, options: ArchiveOptions) -> Self {
        Self::with_job(source, options, |page| page)
    }
}

impl<R: Read, T: Send + 'static> ArchiveReader<R, T> {
    /// A reader that gives what `job` makes of each page. The job runs on the thread that has read
    /// the page, so it is shared out as well.
    ///
    /// With several threads it is called in any order, and at times for a page that is then not
    /// given, or is read again. So it should do nothing but make its result.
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
        let parser = ArchiveParser::new(&options);
        let processor = Arc::new(RecordProcessor { options, job: Box::new(job) });
        Self {
            source: InputSource::new(source),
            parser,
            scheduler: Scheduler::start(&processor),
            processor,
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
            if let Some(halt) = self.outcome.take() {
                let is_pause = matches!(&halt, Err(ArchiveError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock);
                self.outcome = (!is_pause).then_some(Ok(()));
                return halt.err().map(Err);
            }
            match (self.parser.step(), &mut self.scheduler) {
                (ParserEvent::Item(found), None) => {
                    return Some(Ok(self.processor.process(found).0));
                }
                (ParserEvent::Item(found), Some(scheduler)) => scheduler.add(found),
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
