//! Placeholder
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
mod options;
mod outcome;
mod pipeline;
mod reference;
mod scan;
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
pub use options::Options;
pub use outcome::{Flow, Reply, Summary};
pub use reference::ReferenceKind;
pub use tokenizer::{Tokenizer, tokenize, tokenize_reader};
#[cfg(feature = "url")]
#[doc(no_inline)]
pub use url::Url;
pub use write::{
    Printer, Transcoder, escape_attribute, escape_text, unescape_attribute, unescape_text,
};
