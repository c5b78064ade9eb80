//! Prints the pages of archives to standard output.

use super::run::Run;
use crate::{
    arguments::WarcArgs, counts::Counts, failure::Failure, output::BufferedStdout,
    progress::Progress, signals::Signals,
};

pub fn print(arguments: &WarcArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let files: Vec<_> = arguments.pages.files.iter().map(|file| &**file).collect();
    let signals = Signals::install();
    let mut run = Run::new(
        arguments,
        arguments.options()?,
        &files,
        Progress::new(output.is_terminal()),
        &signals,
    );
    signals.defer(|| {
        let result = files.iter().try_for_each(|file| {
            let mut counts = Counts::default();
            let outcome = run.read(file, &mut counts, output);
            run.end_archive(file, &counts, outcome)
        });
        let result = result.and(output.flush());
        // Ctrl-C also ends the program that reads the output, so a write can fail after a signal.
        if result.is_ok() || signals.check().is_err() {
            run.print_counts();
        }
        result.and(run.outcome())
    })
}
