//! Conversion to Markdown.

mod blocks;
mod code;
mod formulas;
mod inline;
mod limits;
mod mathml;
mod properties;
mod reading;
mod rewriting;

use tagsift::TextFilter;

use crate::support::{
    markdown::{assert_markdown_invariants, to_markdown},
    record::utf8,
};

/// The `choices` of [`assert_markdown_invariants`] that resolve links and use no filter.
const UNFILTERED: u8 = u8::MAX << 3;

fn filtered_markdown(page: &str, filter: &TextFilter) -> String {
    to_markdown(page.as_bytes(), &utf8(), None, filter, &[usize::MAX]).0
}

fn markdown(page: &str) -> String {
    filtered_markdown(page, &TextFilter::new())
}

/// Asserts that each page converts to the expected Markdown, whole or byte by byte, and that the
/// Markdown has no HTML.
#[track_caller]
fn assert_markdown(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(markdown(page), *expected, "{page}");
        assert_markdown_invariants(page.as_bytes(), &utf8(), UNFILTERED, &[1]);
    }
}
