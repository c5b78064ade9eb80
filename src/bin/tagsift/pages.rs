//! The `page` command, which reads many files and goes on after one that fails.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use tagsift::{Page, PageParts, PageReader};

use crate::{
    arguments::Pages,
    failure::{Failure, warn},
    input::Input,
    json,
    output::Output,
};

/// A run shows its progress once it has taken this long, and then as often.
const PATIENCE: Duration = Duration::from_millis(500);

pub fn print(pages: &Pages, output: &mut Output) -> Result<(), Failure> {
    let standard_input = [PathBuf::from("-")];
    let files = if pages.files.is_empty() { &standard_input } else { &pages.files[..] };
    let (parts, mut failed) = (pages.parts(), 0);
    // Where the records go to the terminal too, they are the progress.
    let mut progress = Progress::new(io::stderr().is_terminal() && !output.is_terminal());
    for (done, file) in files.iter().enumerate() {
        progress.show(done, files.len());
        let failure = match read(file, pages, &parts, output) {
            Ok((page, outcome)) => {
                json::page(&file.to_string_lossy(), &page, output.buffer());
                outcome.err()
            }
            Err(failure @ Failure::Write(_)) => return Err(failure),
            Err(failure) => Some(failure),
        };
        if let Some(failure) = failure {
            progress.clear();
            failed += 1;
            match failure {
                Failure::Refused(error) => warn(format_args!("{file:?}: {error}")),
                failure => _ = failure.report(),
            }
        }
    }
    if failed == 0 { Ok(()) } else { Err(Failure::Some { failed, of: files.len() }) }
}

/// The record of `file`, and whether that is of all of it.
fn read(
    file: &Path,
    pages: &Pages,
    parts: &PageParts,
    output: &mut Output,
) -> Result<(Page, Result<(), Failure>), Failure> {
    let mut input = Input::open(Some(file), pages.reading.chunk_size)?;
    let mut reader = PageReader::with_parts(pages.options(), pages.links.base.clone(), parts);
    while let Some(chunk) = input.next(output)? {
        reader.feed(chunk)?;
    }
    Ok((reader.finish()?, input.outcome()))
}

/// A line on standard error that is written over.
struct Progress {
    /// When it is next due; never, if it is not wanted.
    due: Option<Instant>,
    width: usize,
}

impl Progress {
    fn new(is_wanted: bool) -> Self {
        Self { due: is_wanted.then(|| Instant::now() + PATIENCE), width: 0 }
    }

    fn show(&mut self, done: usize, all: usize) {
        if let Some(due) = self.due.as_mut().filter(|due| **due <= Instant::now()) {
            *due = Instant::now() + PATIENCE;
            let line = format!("{done} of {all} files");
            self.width = line.len();
            let _ = write!(io::stderr(), "\r{line}");
        }
    }

    fn clear(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", std::mem::take(&mut self.width));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
