//! The `warc` command, which prints the pages of archives. It continues after an archive fails.

mod counts;
mod pipe;
mod run;

use self::{counts::Counts, run::Run};
use crate::{arguments::WarcArgs, failure::Failure, output::BufferedStdout, progress::Progress};

pub fn print(arguments: &WarcArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let files: Vec<_> = arguments.pages.files.iter().map(|file| &**file).collect();
    let mut run = Run::new(arguments, arguments.options()?, &files, Progress::new(output));
    for file in files {
        let mut counts = Counts::default();
        let outcome = run.read(file, &mut counts, output);
        run.end_archive(file, &counts, outcome)?;
    }
    output.flush()?;
    run.print_counts();
    run.outcome()
}
