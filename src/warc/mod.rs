//! Reads the pages of a WARC or ARC archive as it streams, on any number of threads.
//!
//! ```
//! use tagsift::warc::{ArchiveOptions, ArchiveReader, Entry};
//!
//! let file = std::fs::File::open("examples/library.warc.gz")?;
//! let mut addresses = Vec::new();
//! for entry in ArchiveReader::new(file, ArchiveOptions::new().threads(2)) {
//!     match entry? {
//!         Entry::Page(found) => addresses.extend(found.page.url),
//!         Entry::Skipped(skipped) => eprintln!("{skipped}"),
//!         _ => {}
//!     }
//! }
//! assert_eq!(addresses, ["https://example.com/", "https://example.com/koi8-r"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An archive may be uncompressed, or compressed with gzip, LZ4 or Zstandard, in one member or
//! many. A page is a successful response, or a `resource` record, that is HTML or XHTML.
//! Reading continues after damage, and anything skipped that might be a page is reported as an
//! [`Entry`].

mod codec;
mod decoded;
mod entry;
mod error;
mod fields;
mod json;
mod members;
mod options;
mod parser;
mod processor;
mod reader;
mod records;
mod response;
#[cfg(feature = "serde")]
mod serialize;
mod sliding_buffer;
mod source;
mod threads;

pub use self::{
    entry::{ArchivedPage, Entry, OtherKind, Record, SkipKind, Skipped},
    error::ArchiveError,
    options::ArchiveOptions,
    reader::ArchiveReader,
};
