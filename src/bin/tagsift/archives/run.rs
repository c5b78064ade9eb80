//! Reads the archives of one run in turn, and reports on the run as a whole.

use std::{cell::Cell, fmt::Display, fs, io, path::Path};

use tagsift::warc::{ArchiveError, ArchiveOptions, ArchiveReader, ArchivedPage, Entry};

use super::source::Source;
use crate::{
    arguments::WarcArgs,
    counts::Counts,
    failure::{Failure, warn},
    input,
    json::RecordWriter,
    output::LineSink,
    progress::Progress,
    signals::Signals,
};

/// The state of one run of the command, across all its archives.
pub struct Run<'a> {
    arguments: &'a WarcArgs,
    options: ArchiveOptions,
    progress: Progress,
    signals: &'a Signals,
    /// The number of archives in the run, and their size.
    total: Amount,
    /// The archives that have ended, whether or not they failed.
    ended: Amount,
    failed: usize,
    counts: Counts,
}

/// A number of archives, and their total size.
#[derive(Default)]
struct Amount {
    files: usize,
    bytes: u64,
}

impl Amount {
    /// Adds one archive. Its size is looked up only if `progress` will show it. A pipe or a missing
    /// file counts as empty.
    fn add(&mut self, file: &Path, progress: &Progress) {
        self.files += 1;
        if progress.is_shown()
            && let Ok(metadata) = fs::metadata(file)
            && metadata.is_file()
        {
            self.bytes = self.bytes.saturating_add(metadata.len());
        }
    }
}

impl<'a> Run<'a> {
    pub fn new(
        arguments: &'a WarcArgs,
        options: ArchiveOptions,
        files: &[&Path],
        progress: Progress,
        signals: &'a Signals,
    ) -> Self {
        let (mut total, ended) = (Amount::default(), Amount::default());
        files.iter().for_each(|file| total.add(file, &progress));
        Self {
            arguments,
            options,
            progress,
            signals,
            total,
            ended,
            failed: 0,
            counts: Counts::default(),
        }
    }

    /// Writes a line to `sink` for each page of `file`, and adds its entries to `counts`.
    pub fn read(
        &mut self,
        file: &Path,
        counts: &mut Counts,
        sink: &mut impl LineSink,
    ) -> Result<(), Failure> {
        let (pages, name, position) =
            (&self.arguments.pages, input::name(Some(file)), Cell::new(0));
        let source = Source::open(file, pages.reading.chunk_size, &position, self.signals)
            .map_err(|error| Failure::Read(name.clone(), error))?;
        let writer = RecordWriter::new(file, pages.keys.printed());
        let line = move |page: &ArchivedPage| writer.line(page);
        for entry in ArchiveReader::with_borrowing_job(source, self.options.clone(), line) {
            self.signals.check()?;
            let entry = match entry {
                Ok(entry) => entry,
                Err(ArchiveError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock => {
                    sink.pause()?;
                    continue;
                }
                Err(ArchiveError::Io(error)) => return Err(Failure::Read(name, error)),
                Err(error) => return Err(Failure::Archive(name, error)),
            };
            match &entry {
                Entry::Page(line) => sink.write_line(line)?,
                Entry::Skipped(skipped) => self.warn(format_args!("{name}: {skipped}")),
                _ => {}
            }
            counts.add(&entry);
            self.show_progress(position.get(), counts.pages);
        }
        // Ctrl-C also ends the program that writes to a pipe, so this may not be the archive's end.
        self.signals.check()?;
        if let Some(why) = counts.why_no_pages() {
            self.warn(format_args!("{name} has no pages: {why}"));
        }
        Ok(())
    }

    /// Adds the `counts` of `file` to the run's. Reports a failure of that archive alone, and
    /// returns any other, which ends the run.
    pub fn end_archive(
        &mut self,
        file: &Path,
        counts: &Counts,
        outcome: Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.counts.merge(counts);
        match outcome {
            Ok(()) => {}
            Err(failure @ (Failure::Read(..) | Failure::Archive(..))) => {
                self.progress.clear();
                self.failed += 1;
                _ = failure.report();
            }
            Err(failure) => return Err(failure),
        }
        self.ended.add(file, &self.progress);
        Ok(())
    }

    /// Prints the counts, unless every archive failed before it had any entry.
    pub fn print_counts(&mut self) {
        if self.failed < self.total.files || !self.counts.is_empty() {
            self.warn(self.counts.clone());
        }
    }

    /// Returns the number of archives that have ended without a failure.
    pub fn succeeded(&self) -> usize {
        self.ended.files - self.failed
    }

    /// Returns a failure if any archive failed.
    pub fn outcome(&self) -> Result<(), Failure> {
        let (failed, of) = (self.failed, self.total.files);
        if failed == 0 { Ok(()) } else { Err(Failure::FilesFailed { failed, of }) }
    }

    /// Prints a message in place of the progress line.
    pub fn warn(&mut self, message: impl Display) {
        self.progress.clear();
        warn(message);
    }

    /// Shows the progress of the whole run. `bytes` and `pages` are those of the current archive.
    fn show_progress(&mut self, bytes: u64, pages: u64) {
        let Self { progress, total, ended, counts, .. } = self;
        progress.show(|| {
            let read = u128::from(ended.bytes) + u128::from(bytes);
            let percent = (100 * read).checked_div(total.bytes.into());
            let percent = percent.map(|it| format!("{}%, ", it.min(100))).unwrap_or_default();
            let pages = counts.pages.saturating_add(pages);
            format!("{percent}{} of {} files, {pages} pages", ended.files, total.files)
        });
    }
}
