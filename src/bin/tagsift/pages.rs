//! The `page` command, which reads many files. It continues after a file fails.

use std::path::Path;

use tagsift::{Page, PageParts, PageReader};

use crate::{
    arguments::PagesArgs,
    failure::{Failure, warn},
    input::Input,
    json,
    output::BufferedStdout,
    progress::Progress,
};

pub fn print(pages: &PagesArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let (files, parts, mut failed) = (&pages.files, pages.parts(), 0);
    let mut progress = Progress::new(output);
    for (done, file) in files.iter().enumerate() {
        progress.show(format_args!("{done} of {} files", files.len()));
        let failure = match read(file, pages, &parts, output) {
            Ok((page, outcome)) => {
                let key = json::file_key(&file.to_string_lossy());
                output.print(json::page(&key, |line| page.write_json(line)).as_bytes())?;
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

/// Returns the record of `file`, and the error if only part of the file could be read.
fn read(
    file: &Path,
    pages: &PagesArgs,
    parts: &PageParts,
    output: &mut BufferedStdout,
) -> Result<(Page, Result<(), Failure>), Failure> {
    let mut input = Input::open(Some(file), pages.reading.chunk_size)?;
    let mut reader =
        PageReader::with_parts(pages.reading.options(), pages.links.base.clone(), parts);
    while let Some(chunk) = input.next(output)? {
        reader.feed(chunk)?;
    }
    Ok((reader.finish()?, input.outcome()))
}
