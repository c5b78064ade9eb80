//! The pages in a WARC or ARC archive.

mod archive;
mod codec;
mod entry;
mod error;
mod fields;
mod members;
mod options;
mod records;
mod response;
mod run;
mod tape;
