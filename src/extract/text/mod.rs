//! The text that a reader would see.

mod extractor;
mod look;
mod words;

pub use extractor::TextExtractor;
