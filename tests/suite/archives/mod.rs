//! Reading pages from WARC and ARC archives, both intact and damaged.

mod codings;
mod damage;
mod files;
mod pages;
mod reader;
mod whole_members;

use tagsift::warc::{ArchiveOptions, ArchivedPage, Entry};

use crate::support::archive::{
    ArchiveOutput, MAX_UNVERIFIED, ReadConfig, http, read_and_compare, response,
};

/// Reads an archive with several chunk sizes, on one thread and on two. Asserts that the output is
/// always the same, and returns the output.
fn read_archive(archive: &[u8], options: &ArchiveOptions) -> ArchiveOutput {
    let small = 1 + archive.len() / 5000;
    let configs = [([small; 3], 1, 1), ([usize::MAX; 3], 2, 1), ([small, 0, 100 * small], 2, 300)];
    let [.., last] = configs.map(|(chunk_sizes, threads, task_size)| {
        read_and_compare(
            archive,
            options.clone(),
            MAX_UNVERIFIED,
            ReadConfig { chunk_sizes, threads, task_size },
        )
    });
    last
}

/// Summarizes an archive as a `|`-separated list. A page appears as its text, followed by `…` if it
/// is truncated. Any other entry appears as its kind in parentheses. An error comes last.
fn summarize_with(archive: &[u8], options: &ArchiveOptions) -> String {
    let (entries, error) = read_archive(archive, options);
    let entries = entries.iter().map(|entry| match entry {
        Entry::Page(archived) => {
            format!("{}{}", archived.page.text, if archived.record.truncated { "…" } else { "" })
        }
        Entry::Skipped(skipped) => format!("({})", skipped.kind),
        Entry::Other(kind) => format!("({kind})"),
        _ => unreachable!(),
    });
    let error =
        error.map(|message| if message.contains("cut off") { "cut off".into() } else { message });
    entries.chain(error).collect::<Vec<_>>().join("|")
}

fn summarize(archive: &[u8]) -> String {
    summarize_with(archive, &ArchiveOptions::new())
}

fn only_page(archive: &[u8], options: &ArchiveOptions) -> ArchivedPage {
    match &read_archive(archive, options) {
        (entries, None) if entries.len() == 1 => match &entries[0] {
            Entry::Page(page) => page.clone(),
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    }
}

/// A response record in which `name` is both the URL's path and the page's text.
fn page(name: &str) -> Vec<u8> {
    response(name, &http("", format!("<p>{name}</p>").as_bytes()))
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = String::from_utf8(bytes.into()).unwrap();
    assert!(text.contains(old), "{text}");
    text.replace(old, new).into()
}

/// Deterministic pseudo-random bytes, which do not compress.
fn random_bytes(length: usize) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(7), next).map(|state| (state >> 56) as u8).take(length).collect()
}
