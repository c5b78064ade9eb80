//! One comparison: one job over the same pages, with a new reader for each page.

use std::{sync::LazyLock, thread, time::Duration};

use super::{Tally, corpus::Pages, time};

type Job = Box<dyn Fn(&[u8]) -> Tally + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    /// The ratio is taken against the fastest of these.
    Rival,
    /// Another job of our own, against which the ratio is taken.
    Baseline,
    /// Shown for scale only.
    DoesLess,
    /// Shows what the machine itself allows.
    Control,
}

pub struct Entrant {
    pub name: &'static str,
    pub role: Role,
    /// Each thread reads all the pages.
    threads: usize,
    job: Job,
    /// Stands in for `job` in [`Row::check`].
    checked_job: Option<Job>,
}

pub struct Row {
    pub id: String,
    pub title: String,
    pages: &'static LazyLock<Pages>,
    /// The first is ours.
    pub entrants: Vec<Entrant>,
}

impl Row {
    pub(super) fn new(id: &str, title: &str, pages: &'static LazyLock<Pages>) -> Self {
        Self { id: id.into(), title: title.into(), pages, entrants: Vec::new() }
    }

    pub(super) fn with(
        mut self,
        role: Role,
        name: &'static str,
        job: impl Fn(&[u8]) -> Tally + Sync + 'static,
    ) -> Self {
        self.entrants.push(Entrant {
            name,
            role,
            threads: 1,
            job: Box::new(job),
            checked_job: None,
        });
        self
    }

    pub(super) fn ours(self, job: impl Fn(&[u8]) -> Tally + Sync + 'static) -> Self {
        self.with(Role::Ours, "tagsift", job)
    }

    pub(super) fn rival(
        self,
        name: &'static str,
        job: impl Fn(&[u8]) -> Tally + Sync + 'static,
    ) -> Self {
        self.with(Role::Rival, name, job)
    }

    /// Has the entrant that was added last run on two threads.
    pub(super) fn on_two_threads(mut self) -> Self {
        self.entrants.last_mut().expect("an entrant").threads = 2;
        self
    }

    /// Has the entrant that was added last checked by `job`, which is not timed.
    pub(super) fn checked_by(mut self, job: impl Fn(&[u8]) -> Tally + Sync + 'static) -> Self {
        self.entrants.last_mut().expect("an entrant").checked_job = Some(Box::new(job));
        self
    }

    /// How many bytes one [`run`](Self::run) reads.
    pub fn bytes(&self, entrant: &Entrant) -> usize {
        entrant.threads * self.pages.iter().map(Vec::len).sum::<usize>()
    }

    pub fn run(&self, entrant: &Entrant) -> Tally {
        self.run_job(&entrant.job, entrant.threads)
    }

    /// How long `entrant` takes on each page or, in a row of threads, on all of them.
    pub fn times(&self, entrant: &Entrant) -> Vec<Duration> {
        if self.entrants[0].threads > 1 {
            return vec![time(|| self.run(entrant))];
        }
        self.pages.iter().map(|page| time(|| (entrant.job)(page))).collect()
    }

    fn run_job(&self, job: &Job, threads: usize) -> Tally {
        // Threads start at different pages, or else one would warm the cache for the other.
        let read_all = |thread: usize| {
            let (later, first) = self.pages.split_at(self.pages.len() * thread / threads);
            let mut tally = Tally::default();
            first.iter().chain(later).for_each(|page| tally += job(page));
            tally
        };
        thread::scope(|scope| {
            for thread in 1..threads {
                scope.spawn(move || read_all(thread));
            }
            read_all(0)
        })
    }

    /// Checks that each rival reads as much as we do, and gives the largest difference.
    ///
    /// They cannot agree to the byte: lol_html leaves references and CRs as written, and the other
    /// two are switched between states by tag name alone.
    pub fn check(&self) -> f64 {
        const TOLERANCE: f64 = 0.05;
        let tally_of = |entrant: &Entrant| {
            self.run_job(entrant.checked_job.as_ref().unwrap_or(&entrant.job), entrant.threads)
        };
        let ours = tally_of(&self.entrants[0]);
        let apart = |one: usize, other: usize| one.abs_diff(other) as f64 / one.max(1) as f64;
        let rivals = self.entrants.iter().filter(|entrant| entrant.role == Role::Rival);
        let differences = rivals.map(|rival| {
            let theirs = tally_of(rival);
            let difference = apart(ours.items, theirs.items).max(apart(ours.bytes, theirs.bytes));
            assert!(
                ours.bytes > 0 && difference <= TOLERANCE,
                "{}: tagsift read {ours:?}, but {} read {theirs:?}",
                self.id,
                rival.name
            );
            difference
        });
        differences.fold(0.0, f64::max)
    }
}
