//! The text that a reader would see.

mod extractor;
#[cfg(feature = "select")]
mod filter;
mod look;
#[cfg(feature = "select")]
mod main;
#[cfg(feature = "page")]
mod markdown;
mod prose;
#[cfg(feature = "select")]
mod reader;
#[cfg(feature = "select")]
mod stream;
#[cfg(feature = "select")]
mod style;
mod words;

pub use self::extractor::TextExtractor;
#[cfg(all(feature = "select", feature = "internals"))]
pub use self::main::training;
#[cfg(feature = "page")]
pub use self::markdown::MarkdownReader;
#[cfg(feature = "page")]
pub(crate) use self::{
    filter::Filtered,
    markdown::Converter,
    stream::FilterStream,
    words::{Gap, Words},
};
#[cfg(feature = "select")]
pub use self::{filter::TextFilter, reader::TextReader};
