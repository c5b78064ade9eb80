//! What crawlers want from a page, made from its events: links and readable text.

#[cfg(feature = "url")]
mod links;
mod text;

#[cfg(feature = "url")]
pub use links::{Link, LinkExtractor};
pub use text::TextExtractor;
