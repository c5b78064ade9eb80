//! The `warc` command, which prints the pages of archives. It continues after an archive fails.

mod counts;
mod pipe;

use std::{io, path::Path};

use tagsift::warc::{ArchiveError, ArchiveOptions, ArchiveReader, ArchivedPage, Entry};

use self::counts::Counts;
use crate::{
    arguments::WarcArgs,
    failure::{Failure, warn},
    input,
    json::RecordWriter,
    output::BufferedStdout,
    progress::Progress,
};

pub fn print(archives: &WarcArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let mut printer = ArchivePrinter {
        archives,
        options: archives.options()?,
        progress: Progress::new(output),
        counts: Counts::default(),
        output,
    };
    let (files, mut failed) = (&archives.pages.files, 0);
    for (done, file) in files.iter().enumerate() {
        match printer.read(file, done) {
            Ok(()) => {}
            Err(failure @ Failure::Write(_)) => return Err(failure),
            Err(failure) => {
                printer.progress.clear();
                failed += 1;
                _ = failure.report();
            }
        }
    }
    printer.progress.clear();
    printer.output.flush()?;
    if failed < files.len() || !printer.counts.is_empty() {
        warn(printer.counts);
    }
    if failed == 0 { Ok(()) } else { Err(Failure::FilesFailed { failed, of: files.len() }) }
}

/// The state of one run of the command, across all its files.
struct ArchivePrinter<'a> {
    archives: &'a WarcArgs,
    options: ArchiveOptions,
    progress: Progress,
    counts: Counts,
    output: &'a mut BufferedStdout,
}

impl ArchivePrinter<'_> {
    /// Prints the pages of `file`. `done` is the number of files before it.
    fn read(&mut self, file: &Path, done: usize) -> Result<(), Failure> {
        let (pages, name) = (&self.archives.pages, input::name(Some(file)));
        let source = pipe::open(file, pages.reading.chunk_size)
            .map_err(|error| Failure::Read(name.clone(), error))?;
        let writer = RecordWriter::new(file, pages.keys.printed());
        let line = move |page: &ArchivedPage| writer.line(page, ArchivedPage::write_json_keys);
        let before = self.counts.clone();
        for entry in ArchiveReader::with_borrowing_job(source, self.options.clone(), line) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(ArchiveError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.output.flush()?;
                    continue;
                }
                Err(ArchiveError::Io(error)) => return Err(Failure::Read(name, error)),
                Err(error) => return Err(Failure::Archive(name, error)),
            };
            self.counts.add(&entry);
            match entry {
                Entry::Page(line) => self.output.print(line.as_bytes())?,
                Entry::Skipped(skipped) => {
                    self.progress.clear();
                    warn(format_args!("{name}: {skipped}"));
                }
                _ => {}
            }
            let (count, all) = (self.counts.pages, pages.files.len());
            self.progress.show(format_args!("{done} of {all} files, {count} pages"));
        }
        if let Some(why) = self.counts.why_no_pages_since(&before) {
            self.progress.clear();
            warn(format_args!("{name} has no pages: {why}; read the crawl's WARC files instead"));
        }
        Ok(())
    }
}
