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
    parser::{Archive, Step},
    processor::Work,
    source::Source,
    threads::Crew,
};

/// Iterates over what becomes of each record of an archive, in the archive's order.
///
/// It buffers its source, and never seeks. An error is the last item, and comes after all the entries
/// that could be read before it. But after [`io::ErrorKind::WouldBlock`] it can go on.
///
/// The [module](super) has an example.
pub struct ArchiveReader<R, T = ArchivedPage> {
    source: Source<R>,
    archive: Archive,
    work: Arc<Work<T>>,
    crew: Option<Crew<T>>,
    /// Why no more is read. It is given once the crew has nothing left.
    halt: Option<Result<(), ArchiveError>>,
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
        let archive = Archive::new(&options);
        let work = Arc::new(Work { options, job: Box::new(job) });
        Self { source: Source::new(source), archive, crew: Crew::start(&work), work, halt: None }
    }
}

impl<R: Read, T: Send + 'static> Iterator for ArchiveReader<R, T> {
    type Item = Result<Entry<T>, ArchiveError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(entry) = self.crew.as_mut().and_then(|crew| crew.next(self.halt.is_some()))
            {
                return Some(Ok(entry));
            }
            if let Some(halt) = self.halt.take() {
                let is_pause = matches!(&halt, Err(ArchiveError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock);
                self.halt = (!is_pause).then_some(Ok(()));
                return halt.err().map(Err);
            }
            match (self.archive.step(), &mut self.crew) {
                (Step::Found(found), None) => return Some(Ok(self.work.entry(found).0)),
                (Step::Found(found), Some(crew)) => crew.add(found),
                (Step::Rest(rest), Some(crew)) => {
                    crew.read_on(&rest, &mut self.archive, &mut self.source)
                }
                (Step::Rest(_) | Step::Decoded(_), _) => {}
                (Step::Hungry, _) => {
                    if !self.source.feed(&mut self.archive.members) {
                        self.halt = self.source.error.take().map(ArchiveError::Io).map(Err);
                    }
                }
                (Step::End(outcome), _) => self.halt = Some(outcome),
            }
        }
    }
}

impl<R: Read, T: Send + 'static> FusedIterator for ArchiveReader<R, T> {}

impl<R, T> fmt::Debug for ArchiveReader<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArchiveReader").field("options", &self.work.options).finish_non_exhaustive()
    }
}
