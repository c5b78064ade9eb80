//! Errors in selectors.

use std::fmt;

/// The maximum number of characters of a selector that a message quotes.
const MAX_QUOTED_SELECTOR: usize = 120;

/// A selector is malformed or unsupported, or two fields have one name. `Display` gives the
/// position and the cause.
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

/// An error and its byte offset, before it is known which of the caller's selectors has it.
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
    pub(super) fn repeated_name(selector: usize, name: &str) -> Self {
        Self { selector, offset: 0, message: format!("the name {name:?} is given twice").into() }
    }

    pub(super) fn in_field(self, name: &str) -> Self {
        Self { message: format!("{name}: {}", self.message).into(), ..self }
    }

    /// The index of the selector, counted from 0.
    pub fn selector(&self) -> usize {
        self.selector
    }

    /// The byte offset in that selector at which the error starts.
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
