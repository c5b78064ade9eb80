//! Prints what a tokenizer allocates and keeps, for UTF-8 with a header in 16 KiB chunks.
//!
//! It is a program of its own, since counting allocations would slow the peers in the others.

mod support;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::{corpus, rows::CHUNK};
use tagsift::{Options, Tokenizer};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Reads `page`. Gives the allocations, and the bytes that the tokenizer has after each chunk.
///
/// No value is read, so those that must be rewritten are not counted.
fn measure(page: &[u8]) -> (usize, Vec<usize>) {
    let mut resident = Vec::with_capacity(page.len() / CHUNK + 1);
    let region = Region::new(ALLOCATOR);
    let mut tokenizer = Tokenizer::new(Options::new().content_type("text/html; charset=utf-8"));
    for chunk in page.chunks(CHUNK) {
        tokenizer.feed(chunk, |_| {}).expect("a readable page");
        let change = region.change();
        resident.push(size_of::<Tokenizer>() + change.bytes_allocated - change.bytes_deallocated);
    }
    tokenizer.finish(|_| {}).expect("a readable page");
    let change = region.change();
    (change.allocations + change.reallocations, resident)
}

fn main() {
    let (mut allocations, resident): (Vec<usize>, Vec<Vec<usize>>) = corpus::web().iter().map(|page| measure(page)).unzip();
    let mut resident = resident.concat();
    allocations.sort_unstable();
    resident.sort_unstable();
    let huge = format!("<img src='{}'>{}", "x".repeat(10 << 20), "<p>text".repeat(CHUNK));

    println!("\n| Memory | Measured | Target |\n|---|--:|--:|");
    println!("| Allocations for a page, median | {} | 4 |", allocations[allocations.len() / 2]);
    println!("| Allocations for a page, most | {} | |", allocations[allocations.len() - 1]);
    println!("| Bytes kept between chunks, mean | {} | 2048 |", resident.iter().sum::<usize>() / resident.len());
    println!("| Bytes kept between chunks, median | {} | |", resident[resident.len() / 2]);
    println!("| Bytes kept after a 10 MiB tag | {} | |", measure(huge.as_bytes()).1.last().expect("a chunk"));
    println!("| Of these, the `Tokenizer` itself | {} | |", size_of::<Tokenizer>());
}
