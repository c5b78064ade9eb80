//! A streaming HTML reader for crawlers. Feed it network chunks, and it yields the tokens that a
//! browser would see, borrowed from the chunk and in the right encoding. Selectors, links, main
//! text and Markdown are built on the tokens, and need one pass and no tree.
//!
//! ```
//! use tagsift::{Event, Options, Tokenizer};
//!
//! // A page in KOI8-R that is split at arbitrary points, and whose title precedes its META tag.
//! let chunks: [&[u8]; 3] =
//!     [b"<title>\xFE\xC1\xCA &a", b"mp; cake</title><meta charset=koi8-r><a hr", b"ef=/menu>"];
//!
//! let (mut text, mut links) = (String::new(), Vec::new());
//! let mut on_event = |event: Event<'_>| match event {
//!     Event::StartTag(tag) => links.extend(tag.attribute("href").map(String::from)),
//!     Event::Text(piece) => text.push_str(piece.as_str()),
//!     Event::Reference(reference) => text.push_str(reference.as_str()),
//!     _ => {}
//! };
//! let mut tokenizer = Tokenizer::new(Options::new().content_type("text/html"));
//! for chunk in chunks {
//!     tokenizer.feed(chunk, &mut on_event)?;
//! }
//! let summary = tokenizer.finish(&mut on_event)?;
//!
//! assert_eq!(summary.encoding().name(), "KOI8-R");
//! assert_eq!(text, "Чай & cake");
//! assert_eq!(links, ["/menu"]);
//! # Ok::<(), tagsift::Error>(())
//! ```
//!
//! Tokens follow the WHATWG HTML standard. The tokenizer switches states by itself, for elements
//! such as `script` and inside SVG and MathML, but builds no tree. The result does not depend on
//! how the input is split into chunks, and malformed input is never an [`Error`].
//!
//! | To | Use | Feature |
//! |---|---|---|
//! | Get a page's title, metadata, text and links | `PageReader` | `page`; `serde` to store it |
//! | Get those of each page in a WARC or ARC archive | `warc::ArchiveReader` | `warc` |
//! | Get an article's headline, authors and date | `PageParts::article` | `article` |
//! | Match CSS selectors | `Selectors`, `SelectorReader` | `select` |
//! | Scrape a list of items, each with its fields | `Items`, `ItemReader` | `select` |
//! | Add fields or items to a page's record, in the same pass | `Fields`, `PageParts` | `page` |
//! | Get the main text, the text that is visible, or that of some elements | `TextReader` | `select` |
//! | Get a page as Markdown | `MarkdownReader` | `page` |
//! | Follow elements as they open and close | [`ElementReader`] | |
//! | Tokenize chunks, a slice or a reader | [`Tokenizer`], [`tokenize`], [`tokenize_reader`] | `bytes` to feed a `Buf` |
//! | Get text or links from those tokens | [`TextExtractor`], `LinkExtractor` | `url` for links |
//! | Keep a token past the callback | [`Event::keep`] | `bytes` to share the chunk |
//! | Say what you know about the encoding | [`Options`] | `detect`, a default, to guess one |
//! | Write a page or text in another encoding | [`Transcoder`], [`Printer`] | |
//! | Escape a string, or decode its references | [`escape_text`], [`unescape_text`] | |
//!
//! You feed a *reader* the bytes of one page, and then finish it. You push the events of your own
//! tokenizer to an *extractor*. The feature `cli` builds the `tagsift` command.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(feature = "article")]
mod article;
#[cfg(feature = "page")]
mod article_record;
#[cfg(feature = "page")]
mod document;
mod elements;
mod html;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "url")]
mod links;
#[cfg(feature = "select")]
mod main_content;
#[cfg(feature = "page")]
mod markdown;
#[cfg(feature = "page")]
mod page;
#[cfg(feature = "select")]
mod select;
mod text;
mod tokenizer;
mod transcode;
mod util;
#[cfg(feature = "warc")]
pub mod warc;

#[cfg(feature = "page")]
pub use article_record::Article;
pub use elements::{ElementReader, Node, OpenElement};
pub use html::dialect::Dialect;
pub use html::element::Namespace;
pub use html::escape::{escape_attribute, escape_text, unescape_attribute, unescape_text};
pub use html::reference::ReferenceKind;
#[cfg(feature = "page")]
pub use html::signature::Signature;
#[cfg(feature = "url")]
pub use links::{Link, LinkExtractor};
#[cfg(feature = "select")]
pub use main_content::Favor;
#[cfg(feature = "page")]
pub use markdown::MarkdownReader;
#[cfg(feature = "page")]
pub use page::{Page, PageLink, PageParts, PageReader};
#[cfg(feature = "select")]
pub use select::{Field, Item, ItemReader, Items, Match, SelectorError, SelectorReader, Selectors};
#[cfg(feature = "page")]
pub use select::{FieldValue, FieldValues, Fields};
pub use text::TextExtractor;
#[cfg(feature = "select")]
pub use text::{TextFilter, TextReader};
pub use tokenizer::encoding::is_known_label;
pub use tokenizer::error::{Error, ErrorKind};
pub use tokenizer::event::{
    Attribute, Attributes, Comment, Doctype, Encoding, EncodingSource, EndTag, Event, Instruction,
    Notice, NoticeKind, OwnedEvent, Reference, StartTag, Text, TextKind,
};
pub use tokenizer::options::Options;
pub use tokenizer::outcome::{Flow, Reply, Summary};
pub use tokenizer::{Tokenizer, tokenize, tokenize_reader};
pub use transcode::{Printer, Transcoder};
#[cfg(feature = "url")]
#[doc(no_inline)]
pub use url::Url;
// The command is a separate crate, so it needs a public path to the JSON writer. Not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use util::json;

/// Runs the examples in the README and the manual as doctests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/archives.md")]
#[doc = include_str!("../docs/article.md")]
#[doc = include_str!("../docs/extraction.md")]
#[doc = include_str!("../docs/main-text.md")]
#[doc = include_str!("../docs/markdown.md")]
#[doc = include_str!("../docs/selectors.md")]
struct Readme;
