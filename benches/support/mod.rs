//! Code that the benchmarks share: the pages, each library's implementation of each job, and the
//! table rows that compare the implementations.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod corpus;
pub mod html5ever;
pub mod html5gum;
pub mod lol_html;
pub mod ours;
pub mod row;
pub mod rows;
pub mod selectors;

use std::{
    hint::black_box,
    ops::AddAssign,
    time::{Duration, Instant},
};

/// How much a library read. Comparing the counts shows that the libraries did the same work.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    /// The number of start tags, attributes or links.
    pub items: usize,
    /// The total length of all strings.
    pub bytes: usize,
}

impl Counts {
    /// Counts the bytes of `string`, in a way that the optimizer cannot remove.
    #[inline]
    pub fn add_bytes(&mut self, string: impl AsRef<[u8]>) {
        self.bytes += black_box(string.as_ref()).len();
    }

    #[inline]
    pub fn add_item(&mut self, string: impl AsRef<[u8]>) {
        self.items += 1;
        self.add_bytes(string);
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.items += other.items;
        self.bytes += other.bytes;
    }
}

pub fn time<T>(job: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    black_box(job());
    start.elapsed()
}

/// Returns the arguments after `--` that select what to run. Skips flags, because Cargo adds
/// `--bench`.
pub fn filters() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect()
}
