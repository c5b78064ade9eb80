//! Writes the pages of archives to an output folder, and resumes an earlier run there.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
    thread,
    time::Duration,
};

use super::run::Run;
use crate::{
    arguments::WarcArgs,
    counts::Counts,
    failure::Failure,
    folder::{Archive, Claim, OutputFolder},
    progress::Progress,
    signals::{self, Signals},
};

/// The pause before the archives that another run is reading are tried again.
const RETRY_INTERVAL: Duration = Duration::from_millis(100);

/// Stores the pages in the folder at `path`. `flags` must equal those of its first run.
pub fn store(
    arguments: &WarcArgs,
    path: &Path,
    flags: BTreeMap<String, Vec<String>>,
) -> Result<(), Failure> {
    let options = arguments.options()?;
    let mut archives: Vec<_> =
        arguments.pages.files.iter().map(|file| Archive::new(file)).collect::<Result<_, _>>()?;
    let mut names = BTreeSet::new();
    archives.retain(|archive| names.insert(archive.name.clone()));
    signals::ignore_file_size_signal();
    let (folder, signals) = (OutputFolder::open(path, flags)?, Signals::install());
    let files: Vec<_> = archives.iter().map(|archive| archive.path).collect();
    let run = Run::new(arguments, options, &files, Progress::new(false), &signals);
    let mut store = Store { run, folder, signals: &signals, threads: arguments.threads() };
    signals.defer(|| {
        let result = store.store_all(archives).and(store.folder.sync());
        store.run.print_counts();
        let (finished, all) = (store.run.succeeded(), files.len());
        if finished < all {
            store.run.warn(format_args!(
                "{finished} of {all} archives are finished; the same command continues with the rest"
            ));
        }
        result.and(store.run.outcome())
    })
}

/// A run and its folder. The run's counts are those of the finished archives, because the folder
/// has no pages of the others.
struct Store<'a> {
    run: Run<'a>,
    folder: OutputFolder,
    signals: &'a Signals,
    threads: usize,
}

impl Store<'_> {
    fn store_all(&mut self, archives: Vec<Archive<'_>>) -> Result<(), Failure> {
        let unfinished = self.skip_finished(archives)?;
        let mut busy = self.store_unless_busy(unfinished)?;
        // The other run may be killed, so its archives are not done until they are finished.
        if let Some(archive) = busy.first() {
            self.run
                .warn(format_args!("waiting for another run, which is reading {:?}", archive.path));
        }
        while !busy.is_empty() {
            thread::sleep(RETRY_INTERVAL);
            busy = self.store_unless_busy(busy)?;
        }
        Ok(())
    }

    /// Counts the finished archives first, so that the progress includes them. Returns the others.
    fn skip_finished<'a>(
        &mut self,
        archives: Vec<Archive<'a>>,
    ) -> Result<Vec<Archive<'a>>, Failure> {
        let (all, mut unfinished) = (archives.len(), Vec::new());
        for archive in archives {
            match self.folder.finished(&archive) {
                Some(counts) => self.run.end_archive(archive.path, &counts, Ok(()))?,
                None => unfinished.push(archive),
            }
        }
        if let finished @ 1.. = all - unfinished.len() {
            self.run
                .warn(format_args!("skipping {finished} of {all} archives as already finished"));
        }
        Ok(unfinished)
    }

    /// Returns the archives that another run is reading, after it has stored the others.
    fn store_unless_busy<'a>(
        &mut self,
        archives: Vec<Archive<'a>>,
    ) -> Result<Vec<Archive<'a>>, Failure> {
        let mut busy = Vec::new();
        for archive in archives {
            self.signals.check()?;
            match self.folder.claim(&archive, self.threads)? {
                Claim::Finished(counts) => self.run.end_archive(archive.path, &counts, Ok(()))?,
                Claim::Busy => busy.push(archive),
                Claim::Claimed(mut output) => {
                    let mut counts = Counts::default();
                    let outcome = self.run.read(archive.path, &mut counts, &mut output.writer);
                    let outcome =
                        outcome.and_then(|()| self.folder.commit(&archive, output, &counts));
                    let stored = if outcome.is_ok() { counts } else { Counts::default() };
                    self.run.end_archive(archive.path, &stored, outcome)?;
                }
            }
        }
        Ok(busy)
    }
}
