//! The pages in a WARC or ARC archive.

mod codec;
mod entry;
mod error;
mod fields;
mod members;
mod records;
mod run;
mod tape;
