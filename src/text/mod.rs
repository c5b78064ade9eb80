//! Extracts a page's readable text, and filters it.
//!
//! [`renderer`] writes the text. [`TextExtractor`] drives it from a tokenizer's events.
//! `TextReader` drives it from balanced elements, through a `TextFilter`.

mod extractor;
#[cfg(feature = "select")]
mod filter;
#[cfg(feature = "select")]
mod reader;
mod renderer;
#[cfg(feature = "select")]
mod style;
mod whitespace;

pub use self::extractor::TextExtractor;
#[cfg(all(feature = "select", feature = "internals"))]
pub(crate) use self::reader::read_outline;
#[cfg(feature = "page")]
pub(crate) use self::{
    filter::FilteredText,
    whitespace::{TextPiece, WhitespaceCollapser, split_words},
};
#[cfg(feature = "select")]
pub use self::{filter::TextFilter, reader::TextReader};
