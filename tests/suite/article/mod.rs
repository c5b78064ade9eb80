//! An article's metadata.

mod bylines;
mod dates;
mod pages;
mod record;

use tagsift::{Article, Options, PageParts, PageReader};

use crate::support::record::utf8;

const URL: &str = "https://example.com/news/a";

fn parts() -> PageParts {
    PageParts::new().text(false).links(false).metadata(false).article(true)
}

fn read_at(url: &str, page: &str, options: Options) -> Article {
    let reader = PageReader::with_parts(options, url.parse().ok(), &parts());
    reader.read(page.as_bytes()).unwrap().article.unwrap()
}

fn read(page: &str) -> Article {
    read_at(URL, page, utf8())
}

/// Returns a page with `head` before its headline, and `under` between that and three paragraphs.
fn story(head: &str, under: &str) -> String {
    let paragraph =
        "The library lent more books than ever, and its reading room was full. ".repeat(4);
    format!(
        "{head}<article><h1>Loans are up</h1>{under}{}</article>",
        format!("<p>{paragraph}").repeat(3)
    )
}

fn json_ld(json: &str) -> String {
    format!("<script type=application/ld+json>{json}</script>")
}

/// Returns `text` with each accent as a separate character (NFD).
fn decomposed(text: &str) -> String {
    icu_normalizer::DecomposingNormalizerBorrowed::new_nfd().normalize(text).into()
}
