//! Why a selector was refused.

use std::fmt;

/// The longest part of a selector that a message quotes.
const MAX_QUOTED_SELECTOR: usize = 120;

/// A selector is malformed, or is not supported. Its `Display` gives place and cause.
///
/// ```
/// let error = tagsift::Selectors::new(["h1", "li:hover"]).unwrap_err();
/// assert_eq!((error.selector(), error.offset()), (1, 2));
/// assert!(error.to_string().contains("`:hover` is not supported"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelectorError {
    selector: usize,
    offset: usize,
    message: Box<str>,
}

/// What is wrong in one selector, and at which byte.
#[derive(Debug)]
pub(super) struct SyntaxError {
    pub(super) offset: usize,
    pub(super) cause: String,
}

impl SyntaxError {
    pub(super) fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: cause.into() }
    }

    pub(super) fn in_selector(self, selector: usize, source: &str) -> SelectorError {
        let Self { offset, cause } = self;
        let column = 1 + source.char_indices().take_while(|&(at, _)| at < offset).count();
        let quoted: String = source.chars().take(MAX_QUOTED_SELECTOR).collect();
        let message = format!("in the selector {quoted:?}, at column {column}: {cause}").into();
        SelectorError { selector, offset, message }
    }
}

impl SelectorError {
    /// Which of the selectors it is, counted from 0.
    pub fn selector(&self) -> usize {
        self.selector
    }

    /// The byte in that selector at which the faulty part starts.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for SelectorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SelectorError {}
