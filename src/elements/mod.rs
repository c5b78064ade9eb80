//! Presents a page as balanced open and close calls for its elements, with the text between them.
//!
//! The tokenizer's stack of open elements decides the nesting. This module converts what the stack
//! reports to calls on an [`ElementSink`], and applies the tree builder's rules for text.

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
