//! Converts a page to Markdown.
//!
//! The same display flags and the same filter decide what is shown here as in the plain text. The
//! conversion has these stages:
//!
//! ```text
//! elements -> translator -> events -> (main_content_filter) -> writer
//!
//! writer -> blocks -> containers, fence, inline
//!    '----> grid, table
//! ```
//!
//! The [`translator`] knows HTML but no Markdown syntax. The later stages know Markdown but no
//! HTML. The [`main_content_filter`] is present only if the main content was requested.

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
