//! The pages in a WARC or ARC archive.

mod codec;
