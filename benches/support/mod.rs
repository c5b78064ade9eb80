//! What the benchmarks share: the pages, each tokenizer's way of doing each job, and the rows
//! that set them side by side.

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

/// What a tokenizer read, to be held against what the others did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    /// Start tags, attributes or links.
    pub items: usize,
    /// The length of all strings.
    pub bytes: usize,
}

impl Counts {
    /// Reads a string, in a way that the optimizer cannot skip.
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

/// The words after `--` that choose what to run. Cargo adds `--bench` itself.
pub fn filters() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect()
}
