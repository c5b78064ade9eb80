//! A page as Markdown.
//!
//! What is shown is decided by the looks and the filter of the plain text. From there:
//!
//! ```text
//! elements -> translator -> steps -> (sieve) -> writer -> blocks -> margin, fence, inline
//!                                                  '----> grid, table
//! ```
//!
//! The [`translator`] knows HTML and no Markdown, and all that follows it the reverse. The [`main_content_filter`] is
//! only there for the main content.

mod blocks;
mod containers;
mod converter;
mod event;
mod event_buffer;
mod fence;
mod grid;
mod inline;
mod language;
mod list;
mod main_content_filter;
mod reader;
mod role;
mod table;
mod translator;
mod urls;
mod writer;

pub(crate) use self::converter::MarkdownConverter;
pub use self::reader::MarkdownReader;
