//! Conversion to Markdown.

mod blocks;
mod inline;
mod limits;
mod reading;

use tagsift::TextFilter;

use crate::support::{
    markdown::{assert_markdown_invariants, to_markdown},
    record::utf8,
};

fn filtered_markdown(page: &str, filter: &TextFilter) -> String {
    to_markdown(page.as_bytes(), &utf8(), None, filter, &[usize::MAX]).0
}

fn markdown(page: &str) -> String {
    filtered_markdown(page, &TextFilter::new())
}

/// Asserts that each page converts to the expected Markdown, and that the Markdown renders to the
/// page's words.
#[track_caller]
fn assert_markdown(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(markdown(page), *expected, "{page}");
        assert_markdown_invariants(page.as_bytes(), &utf8(), u8::MAX << 3, &[1]);
    }
}
