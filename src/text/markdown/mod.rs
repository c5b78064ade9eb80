//! A page as Markdown.
//!
//! What is shown is decided by the looks and the filter of the plain text. From there:
//!
//! ```text
//! elements -> translator -> steps -> (sieve) -> writer -> blocks -> margin, fence, inline
//!                                                  '----> grid, table
//! ```
//!
//! The [`translator`] knows HTML and no Markdown, and all that follows it the reverse. The [`sieve`] is
//! only there for the main content.

mod addresses;
mod blocks;
mod converter;
mod fence;
mod grid;
mod inline;
mod language;
mod list;
mod margin;
mod reader;
mod role;
mod sieve;
mod step;
mod table;
mod tape;
mod translator;
mod writer;

pub(crate) use self::converter::Converter;
pub use self::reader::MarkdownReader;
