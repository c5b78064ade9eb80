//! Converts a page to Markdown.
//!
//! The same display flags and the same filter decide what is shown here as in the plain text. The
//! conversion has these stages:
//!
//! ```text
//! elements -> translator -> router ---------------------------------------> output
//!                 '-> mathml   '----> deferred -> (main_content_filter) ---'
//!
//! output -> tex::scanner -> rewriter -> writer
//!
//! writer -> blocks -> containers, fence, inline
//!    '----> grid, table
//! ```
//!
//! The [`translator`] knows HTML but no Markdown syntax. The later stages know Markdown but no
//! HTML. The [`router`] defers the events that wait for the base URL, the encoding or the choice of
//! the main content. The [`main_content_filter`] is present only if the main content was requested.
//! It also writes the [`headline`] first, and the [`post_breaks`] of a forum.
//!
//! The translator finds the formulas that are elements, and [`mathml`] converts those that have no
//! TeX. The [`tex::scanner`] finds the formulas in the text. The [`rewriter`] turns powers, indices
//! and footnote markers into text, and drops permalinks.

mod blocks;
mod containers;
mod converter;
mod deferred;
mod event;
mod event_buffer;
mod fence;
mod grid;
mod headline;
mod inline;
mod kept_blocks;
mod main_content_filter;
mod mathml;
mod output;
mod post_breaks;
mod reader;
mod rewriter;
mod router;
mod table;
mod tex;
mod translator;
mod urls;
mod writer;

pub(crate) use self::converter::MarkdownConverter;
pub use self::reader::MarkdownReader;
