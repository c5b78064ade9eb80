//! The jobs that read each group of shapes.

use std::sync::LazyLock;

use tagsift::{
    Favor, Field, Fields, Items, Options, PageParts, PageReader, Selectors, TextFilter, Transcoder,
    Url,
    warc::{ArchiveOptions, ArchiveReader},
};

use crate::{archive::ChunkedReader, support::ours};

/// Reads an input in chunks of the given size. Returns a count that depends on all the work.
pub type Job = fn(&[u8], usize) -> usize;

pub const PAGE_JOBS: &[(&str, Job)] = &[
    ("Tokens", tokens),
    ("Links and text", extractors),
    ("Selectors", selectors),
    ("`*`", every_element),
    ("Main text", main_content),
    ("Markdown", markdown),
    ("Record", record),
    ("Every part", every_part),
    ("Transcoder", transcoder),
];

pub const MARKDOWN_JOBS: &[(&str, Job)] = &[
    ("Markdown", markdown),
    ("Main content", main_markdown),
    ("Without URLs", markdown_without_urls),
];

pub const ARTICLE_JOBS: &[(&str, Job)] = &[("Article", article), ("Every part", every_part)];

pub const LOOKAHEAD_JOBS: &[(&str, Job)] =
    &[("Looking ahead", lookahead), ("In a filter", lookahead_filter), ("Items", items)];

pub const ARCHIVE_JOBS: &[(&str, Job)] = &[
    ("One thread", |archive, chunk_size| {
        entries(archive, chunk_size, ArchiveOptions::new().threads(1))
    }),
    ("Two threads, with headers and HTML", |archive, chunk_size| {
        entries(archive, chunk_size, ArchiveOptions::new().threads(2).headers(true).html(true))
    }),
];

/// The hold window is small, so that holding input takes the same share of both sizes.
fn options() -> Options {
    Options::new().hold_window(1024)
}

/// Raises the size limit, which would otherwise truncate or simplify the larger page's result.
fn unlimited() -> Options {
    options().size_limit(1 << 30)
}

fn url() -> Url {
    Url::parse("https://example.com/").expect("a URL")
}

fn tokens(page: &[u8], chunk_size: usize) -> usize {
    ours::read_all_tokens(page, chunk_size, &options()).bytes
}

fn extractors(page: &[u8], chunk_size: usize) -> usize {
    ours::links(page, chunk_size, &options(), &url()).bytes
        + ours::text(page, chunk_size, &options()).bytes
}

fn selectors(page: &[u8], chunk_size: usize) -> usize {
    static EXPENSIVE: LazyLock<Selectors> = LazyLock::new(|| {
        Selectors::new(["h2 ~ p", "* * * b[class*=z]", ":nth-of-type(2n)::attr(id)", "* ::text"])
            .expect("selectors")
    });
    ours::select(page, chunk_size, &options(), &EXPENSIVE).bytes
}

/// Matches `*`. On a deeply nested page the output is 512 times as long as the text, whatever the
/// size of the page.
fn every_element(page: &[u8], chunk_size: usize) -> usize {
    static ALL: LazyLock<Selectors> = LazyLock::new(|| "*".parse().expect("a selector"));
    ours::select(page, chunk_size, &unlimited(), &ALL).bytes
}

const LOOKAHEAD_SELECTORS: &str =
    "li:has(~ b), div:has(div b), div:contains(needle), :nth-last-of-type(2n), :not(:empty)";

fn lookahead(page: &[u8], chunk_size: usize) -> usize {
    static IDS: LazyLock<Selectors> = LazyLock::new(|| {
        format!(":is({LOOKAHEAD_SELECTORS})::attr(id), body::html").parse().expect("a list")
    });
    ours::select(page, chunk_size, &options(), &IDS).bytes
}

fn lookahead_filter(page: &[u8], chunk_size: usize) -> usize {
    let filter = TextFilter::new().only(LOOKAHEAD_SELECTORS.parse().expect("a list"));
    ours::filtered(page, chunk_size, &options(), &filter).bytes
}

fn items(page: &[u8], chunk_size: usize) -> usize {
    static ITEMS: LazyLock<Items> = LazyLock::new(|| {
        let fields = [Field::First("div b, ~ li"), Field::All("~ li ~ b"), Field::All("> b")];
        Items::new("li, div", fields).expect("selectors")
    });
    ours::items(page, chunk_size, &options(), &ITEMS).bytes
}

fn main_content(page: &[u8], chunk_size: usize) -> usize {
    ours::filtered(page, chunk_size, &unlimited(), &TextFilter::new().main(true)).bytes
}

fn markdown(page: &[u8], chunk_size: usize) -> usize {
    ours::markdown(page, chunk_size, &unlimited(), &url(), &TextFilter::new()).bytes
}

fn main_markdown(page: &[u8], chunk_size: usize) -> usize {
    ours::markdown(page, chunk_size, &unlimited(), &url(), &TextFilter::new().main(true)).bytes
}

fn record(page: &[u8], chunk_size: usize) -> usize {
    ours::page(page, chunk_size, &options(), &url()).bytes
}

/// Builds a record with these `parts`, and writes it as JSON.
fn record_json(page: &[u8], chunk_size: usize, parts: &PageParts) -> usize {
    let mut reader = PageReader::with_parts(unlimited(), Some(url()), parts);
    page.chunks(chunk_size).try_for_each(|chunk| reader.feed(chunk)).expect("a readable page");
    let mut json = String::new();
    reader.finish().expect("a readable page").write_json(&mut json);
    json.len()
}

fn no_parts() -> PageParts {
    PageParts::new().text(false).links(false).metadata(false)
}

fn markdown_without_urls(page: &[u8], chunk_size: usize) -> usize {
    record_json(page, chunk_size, &no_parts().text(true).markdown(true).markdown_urls(false))
}

fn article(page: &[u8], chunk_size: usize) -> usize {
    record_json(page, chunk_size, &no_parts().article(true))
}

/// Requests every part at once, with main content as Markdown.
fn every_part(page: &[u8], chunk_size: usize) -> usize {
    static PARTS: LazyLock<PageParts> = LazyLock::new(|| {
        let fields = [("name", Field::First("h1, b")), ("to", Field::All("a::attr(href)"))];
        PageParts::new()
            .filter(TextFilter::new().main(true).favor(Favor::Recall))
            .markdown(true)
            .main_score(true)
            .article(true)
            .fields(Fields::new(fields).expect("selectors"))
            .items(Items::named("li, p", fields).expect("selectors"))
    });
    record_json(page, chunk_size, &PARTS)
}

fn transcoder(page: &[u8], chunk_size: usize) -> usize {
    let mut transcoder =
        Transcoder::new(options(), "Shift_JIS").expect("a target").mark_missing(true);
    let (mut out, mut written) = (Vec::new(), 0);
    for chunk in page.chunks(chunk_size) {
        transcoder.feed(chunk, &mut out, |_| {}).expect("a readable page");
        written += out.drain(..).len();
    }
    transcoder.finish(&mut out, |_| {}).expect("a readable page");
    written + out.len()
}

fn entries(bytes: &[u8], chunk_size: usize, options: ArchiveOptions) -> usize {
    let chunk_sizes = [chunk_size];
    ArchiveReader::new(ChunkedReader { bytes, chunk_sizes: chunk_sizes.iter().cycle() }, options)
        .count()
}
