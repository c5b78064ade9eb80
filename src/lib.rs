//! A streaming HTML tokenizer for crawlers: network chunks in, a browser's tokens out, borrowed
//! from the chunk and in the right encoding.
//!
//! ```
//! use tagsift::{Event, Options, Tokenizer};
//!
//! // A page in KOI8-R that is cut anywhere, and whose title stands above its META.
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
//! Tokens follow the WHATWG HTML standard. The tokenizer switches states by itself, for scripts
//! and the like and in SVG and MathML, but builds no tree. How the input is cut into chunks never
//! shows, and malformed input is never an [`Error`].
//!
//! | To | Use |
//! |---|---|
//! | Tokenize chunks, a slice or a reader | [`Tokenizer`], [`tokenize`], [`tokenize_reader`] |
//! | Say what you know about the encoding | [`Options`] |
//! | Keep an event past the callback | [`Event::keep`] |
//! | Get the readable text or the links | [`TextExtractor`], `LinkExtractor` |
//! | Write a page or text in another encoding | [`Transcoder`], [`Printer`] |
//! | Escape a string, or decode its references | [`escape_text`], [`unescape_text`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `detect` (default) | Guessing an undeclared legacy encoding |
//! | `url` | `LinkExtractor` |
//! | `bytes` | `Tokenizer::feed_buf` and `Event::keep_in` |
//! | `cli` | The `tagsift` command |

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod dialect;
mod element;
mod encoding;
mod error;
mod event;
mod extract;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod lex;
mod nesting;
mod options;
mod outcome;
mod pipeline;
mod reference;
mod scan;
#[cfg(feature = "select")]
mod select;
mod structure;
mod syntax;
mod tokenizer;
mod word;
mod write;

pub use dialect::Dialect;
pub use encoding::is_known_label;
pub use error::{Error, ErrorKind};
pub use event::{
    Attribute, Attributes, Comment, Doctype, Encoding, EncodingSource, EndTag, Event, Instruction,
    Namespace, Notice, NoticeKind, OwnedEvent, Reference, StartTag, Text, TextKind,
};
pub use extract::TextExtractor;
#[cfg(feature = "url")]
pub use extract::{Link, LinkExtractor};
#[cfg(feature = "page")]
pub use extract::{Page, PageLink, PageParts, PageReader};
#[cfg(feature = "select")]
pub use extract::{TextFilter, TextReader};
pub use options::Options;
pub use outcome::{Flow, Reply, Summary};
pub use reference::ReferenceKind;
#[cfg(feature = "select")]
pub use select::{Match, SelectorError, SelectorReader, Selectors};
pub use structure::{ElementReader, Node, OpenElement};
pub use tokenizer::{Tokenizer, tokenize, tokenize_reader};
#[cfg(feature = "url")]
#[doc(no_inline)]
pub use url::Url;
pub use write::{
    Printer, Transcoder, escape_attribute, escape_text, unescape_attribute, unescape_text,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
