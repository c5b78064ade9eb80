//! Prints how much memory a tokenizer allocates and retains, and how many allocations a page record
//! takes. The input is UTF-8, declared in the Content-Type header and fed in 16 KiB chunks.
//!
//! This is a separate binary, because counting allocations would slow down the peer libraries in
//! the other benchmarks.

mod support;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::{corpus, rows::CHUNK_SIZE};
use tagsift::{Event, Options, Page, PageParts, PageReader, TextFilter, Tokenizer, Url};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Options for a UTF-8 page. `rows::utf8` allocates, which would add one to every count.
fn options() -> Options {
    Options::new().content_type("text/html; charset=utf-8")
}

fn mean(values: &[usize]) -> usize {
    values.iter().sum::<usize>() / values.len().max(1)
}

/// Tokenizes `page`. Returns the number of allocations, and the bytes that the tokenizer retains
/// after each chunk.
///
/// Attribute values are never read, so allocations for decoding them are not counted.
fn measure(page: &[u8]) -> (usize, Vec<usize>) {
    let mut resident = Vec::with_capacity(page.len() / CHUNK_SIZE + 1);
    let region = Region::new(ALLOCATOR);
    let mut tokenizer = Tokenizer::new(options());
    for chunk in page.chunks(CHUNK_SIZE) {
        tokenizer.feed(chunk, |_| {}).expect("a readable page");
        let change = region.change();
        resident.push(size_of::<Tokenizer>() + change.bytes_allocated - change.bytes_deallocated);
    }
    tokenizer.finish(|_| {}).expect("a readable page");
    let change = region.change();
    (change.allocations + change.reallocations, resident)
}

/// Returns the bytes of incomplete tokens, summed over all chunk boundaries. Any streaming
/// tokenizer has to buffer these bytes.
fn split_token_bytes(page: &[u8]) -> usize {
    let mut total = 0;
    let mut add = |event: Event<'_>| {
        let Some(span) = event.span().filter(|_| !matches!(event, Event::Text(_))) else { return };
        let (start, end) = (span.start as usize, span.end as usize);
        total += (start.next_multiple_of(CHUNK_SIZE)..end)
            .step_by(CHUNK_SIZE)
            .map(|boundary| boundary - start)
            .sum::<usize>();
    };
    tagsift::tokenize(page, Options::new().encoding("utf-8"), &mut add).expect("a readable page");
    total
}

fn print_tokenizer_table(pages: &[Vec<u8>]) {
    let (mut allocations, resident): (Vec<usize>, Vec<Vec<usize>>) =
        pages.iter().map(|page| measure(page)).unzip();
    let by_page: Vec<usize> = resident.iter().map(|chunks| mean(chunks)).collect();
    let mut resident = resident.concat();
    allocations.sort_unstable();
    resident.sort_unstable();
    let huge = format!("<img src='{}'>{}", "x".repeat(10 << 20), "<p>text".repeat(CHUNK_SIZE));

    println!("\n| Memory | Measured |\n|---|--:|");
    println!("| Allocations for a page, median | {} |", allocations[allocations.len() / 2]);
    println!("| Allocations for a page, maximum | {} |", allocations[allocations.len() - 1]);
    println!("| Bytes kept between chunks, mean over pages | {} |", mean(&by_page));
    println!("| Bytes kept between chunks, mean over chunks | {} |", mean(&resident));
    println!(
        "| Of that mean, bytes of the incomplete token | {} |",
        pages.iter().map(|page| split_token_bytes(page)).sum::<usize>() / resident.len()
    );
    println!("| Bytes kept between chunks, median | {} |", resident[resident.len() / 2]);
    println!(
        "| Bytes kept after a 10 MiB tag | {} |",
        measure(huge.as_bytes()).1.last().expect("a chunk")
    );
    println!("| The `Tokenizer` itself, included in the bytes kept | {} |", size_of::<Tokenizer>());
}

/// Returns the mean number of allocations and reallocations that `read` makes for one of `pages`.
fn mean_allocations(pages: &[Vec<u8>], mut read: impl FnMut(&[u8])) -> usize {
    let region = Region::new(ALLOCATOR);
    pages.iter().for_each(|page| read(page));
    let change = region.change();
    (change.allocations + change.reallocations) / pages.len().max(1)
}

fn print_record_table(pages: &[Vec<u8>]) {
    let address = Url::parse("https://example.com/news/page.html").ok();
    let feed = |reader: &mut PageReader, page: &[u8]| {
        page.chunks(CHUNK_SIZE).try_for_each(|chunk| reader.feed(chunk)).expect("a readable page");
    };
    let without_links = PageParts::new().links(false);
    let main_markdown = without_links.clone().markdown(true).filter(TextFilter::new().main(true));

    println!("\n| Allocations for a page, mean | A new reader | A reused reader and record |");
    println!("|---|--:|--:|");
    for (name, parts) in [
        ("The whole record", PageParts::new()),
        ("Without links", without_links),
        ("Main Markdown, without links", main_markdown),
    ] {
        let new = mean_allocations(pages, |page| {
            let mut reader = PageReader::with_parts(options(), address.clone(), &parts);
            feed(&mut reader, page);
            reader.finish().expect("a readable page");
        });
        let mut reader = PageReader::with_parts(options(), None, &parts);
        let mut record = Page::default();
        let reused = mean_allocations(pages, |page| {
            reader.reset(options(), address.clone());
            feed(&mut reader, page);
            reader.finish_into(&mut record).expect("a readable page");
        });
        println!("| {name} | {new} | {reused} |");
    }
}

fn main() {
    let pages = corpus::in_utf8("corpus/web");
    print_tokenizer_table(&pages);
    print_record_table(&pages);
}
