//! A page as elements that open and close in balance, with the text between them.
//!
//! The stack of open elements decides all that. This only turns what it reports into calls of an
//! [`ElementSink`], and adds what a browser's tree does to text.

mod balancer;
pub(crate) mod display;
mod formatting_tags;
mod reader;
mod sink;

pub use self::reader::{ElementReader, Node, OpenElement};
#[cfg(feature = "page")]
pub(crate) use self::sink::TeeSink;
pub(crate) use self::{
    balancer::ElementStream,
    sink::{ElementSink, TagOrigin},
};
