//! HTML 4.0 chapter 5 for those who write and show pages.

mod declaration;
mod encoder;
mod escape;
mod printer;
mod rewriter;
mod stand_in;
mod target;
mod transcoder;

#[cfg(feature = "select")]
pub(crate) use escape::Signs;
pub use escape::{escape_attribute, escape_text, unescape_attribute, unescape_text};
pub use printer::Printer;
pub use transcoder::Transcoder;
