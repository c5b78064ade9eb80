//! What crawlers want from a page: text, Markdown, links, and a record of the whole.

pub(crate) mod text;

#[cfg(feature = "page")]
pub use text::MarkdownReader;
pub use text::TextExtractor;
#[cfg(all(feature = "select", feature = "internals"))]
pub use text::training;
#[cfg(feature = "select")]
pub use text::{TextFilter, TextReader};
