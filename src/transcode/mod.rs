//! Writes pages and text in other encodings, following HTML 4.0 chapter 5.

mod declaration;
mod encoder;
mod printer;
mod replacement;
mod rewriter;
mod target;
mod transcoder;

pub use printer::Printer;
pub use transcoder::Transcoder;
