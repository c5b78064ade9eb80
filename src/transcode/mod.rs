//! HTML 4.0 chapter 5 for those who write and show pages.

mod declaration;
mod encoder;
mod printer;
mod replacement;
mod rewriter;
mod target;
mod transcoder;

pub use printer::Printer;
pub use transcoder::Transcoder;
