//! One row of the comparison table. Every contender does the same job on the same pages, with a new
//! reader for each page.

use std::{sync::LazyLock, thread, time::Duration};

use super::{Counts, corpus::Pages, time};

type Job = Box<dyn Fn(&[u8]) -> Counts + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    /// Another library. The ratio is computed against the fastest peer.
    Peer,
    /// Another tagsift job, against which the ratio is computed.
    Baseline,
    /// Does only part of the job, and is shown only for scale.
    PartialWork,
    /// Shows how well the hardware itself scales across threads.
    Control,
}

pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    /// Each thread reads all the pages.
    threads: usize,
    job: Job,
    /// Replaces `job` in [`Row::check`].
    check_job: Option<Job>,
}

pub struct Row {
    pub id: String,
    pub title: String,
    pages: &'static LazyLock<Pages>,
    /// The first contender is tagsift.
    pub contenders: Vec<Contender>,
}

impl Row {
    pub(super) fn new(id: &str, title: &str, pages: &'static LazyLock<Pages>) -> Self {
        Self { id: id.into(), title: title.into(), pages, contenders: Vec::new() }
    }

    pub(super) fn with(
        mut self,
        role: Role,
        name: &'static str,
        job: impl Fn(&[u8]) -> Counts + Sync + 'static,
    ) -> Self {
        self.contenders.push(Contender {
            name,
            role,
            threads: 1,
            job: Box::new(job),
            check_job: None,
        });
        self
    }

    pub(super) fn ours(self, job: impl Fn(&[u8]) -> Counts + Sync + 'static) -> Self {
        self.with(Role::Ours, "tagsift", job)
    }

    pub(super) fn peer(
        self,
        name: &'static str,
        job: impl Fn(&[u8]) -> Counts + Sync + 'static,
    ) -> Self {
        self.with(Role::Peer, name, job)
    }

    /// Makes the last contender run on two threads.
    pub(super) fn on_two_threads(mut self) -> Self {
        self.contenders.last_mut().expect("an entrant").threads = 2;
        self
    }

    /// Makes [`check`](Self::check) run `job` for the last contender. `job` is never timed.
    pub(super) fn checked_by(mut self, job: impl Fn(&[u8]) -> Counts + Sync + 'static) -> Self {
        self.contenders.last_mut().expect("an entrant").check_job = Some(Box::new(job));
        self
    }

    /// How many bytes one [`run`](Self::run) reads.
    pub fn bytes(&self, contender: &Contender) -> usize {
        contender.threads * self.pages.iter().map(Vec::len).sum::<usize>()
    }

    pub fn run(&self, contender: &Contender) -> Counts {
        self.run_job(&contender.job, contender.threads)
    }

    /// Returns the time that `contender` takes on each page. In a multithreaded row, returns one
    /// time for all the pages.
    pub fn times(&self, contender: &Contender) -> Vec<Duration> {
        if self.contenders[0].threads > 1 {
            return vec![time(|| self.run(contender))];
        }
        self.pages.iter().map(|page| time(|| (contender.job)(page))).collect()
    }

    fn run_job(&self, job: &Job, threads: usize) -> Counts {
        // Threads start at different pages, so that one does not warm the cache for the other.
        let read_all = |thread: usize| {
            let (later, first) = self.pages.split_at(self.pages.len() * thread / threads);
            let mut counts = Counts::default();
            first.iter().chain(later).for_each(|page| counts += job(page));
            counts
        };
        thread::scope(|scope| {
            for thread in 1..threads {
                scope.spawn(move || read_all(thread));
            }
            read_all(0)
        })
    }

    /// Asserts that each peer reads about as much as tagsift, and returns the largest relative
    /// difference.
    ///
    /// The counts cannot be exactly equal. lol_html leaves references and CRs as written, and
    /// html5ever and html5gum switch tokenizer states by tag name alone.
    pub fn check(&self) -> f64 {
        const TOLERANCE: f64 = 0.05;
        let counts_of = |contender: &Contender| {
            self.run_job(contender.check_job.as_ref().unwrap_or(&contender.job), contender.threads)
        };
        let ours = counts_of(&self.contenders[0]);
        let relative_difference =
            |one: usize, other: usize| one.abs_diff(other) as f64 / one.max(1) as f64;
        let peers = self.contenders.iter().filter(|contender| contender.role == Role::Peer);
        let differences = peers.map(|peer| {
            let theirs = counts_of(peer);
            let difference = relative_difference(ours.items, theirs.items)
                .max(relative_difference(ours.bytes, theirs.bytes));
            assert!(
                ours.bytes > 0 && difference <= TOLERANCE,
                "{}: tagsift read {ours:?}, but {} read {theirs:?}",
                self.id,
                peer.name
            );
            difference
        });
        differences.fold(0.0, f64::max)
    }
}
