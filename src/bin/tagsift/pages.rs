//! The `page` command, which reads many files. It continues after a file fails.

use std::path::Path;

use tagsift::{Page, PageReader};

use crate::{
    arguments::PagesArgs,
    failure::{Failure, warn},
    input::Input,
    json::RecordWriter,
    output::BufferedStdout,
    progress::Progress,
    signals::Signals,
};

pub fn print(pages: &PagesArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let (files, mut page, mut failed) = (&pages.files, Page::default(), 0);
    let mut reader =
        PageReader::with_parts(pages.reading.options(), None, &pages.parts_for_file()?);
    let (mut progress, signals) = (Progress::new(output.is_terminal()), Signals::install());
    for (done, file) in files.iter().enumerate() {
        progress.show(|| format!("{done} of {} files", files.len()));
        let failure = match read(file, pages, &mut reader, &mut page, output) {
            Ok(outcome) => {
                let writer = RecordWriter::new(file, pages.keys.printed());
                let line = writer.line(&page);
                signals.defer(|| output.print(line.as_bytes()).and_then(|()| output.flush()))?;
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
    if failed == 0 { Ok(()) } else { Err(Failure::FilesFailed { failed, of: files.len() }) }
}

/// Replaces `page` with the record of `file`. The inner result is an error if only part of the file
/// could be read.
fn read(
    file: &Path,
    pages: &PagesArgs,
    reader: &mut PageReader,
    page: &mut Page,
    output: &mut BufferedStdout,
) -> Result<Result<(), Failure>, Failure> {
    let mut input = Input::open(Some(file), pages.reading.chunk_size)?;
    reader.reset(pages.reading.options(), pages.links.base.clone());
    while let Some(chunk) = input.next(output)? {
        reader.feed(chunk)?;
    }
    reader.finish_into(page)?;
    Ok(input.outcome())
}
