//! Presents a page as balanced open and close calls for its elements, with the text between them.
//!
//! The tokenizer's stack of open elements decides the nesting. This module converts what the stack
//! reports to calls on an [`ElementSink`], and applies the tree builder's rules for text. The
//! [`Driver`] runs all this for every reader.

#[cfg(feature = "select")]
mod attributes;
mod balancer;
pub(crate) mod display;
mod driver;
mod formatting_tags;
#[cfg(feature = "select")]
mod notices;
mod reader;
mod sink;

#[cfg(feature = "page")]
pub(crate) use self::attributes::mime_parameters;
pub use self::reader::{ElementReader, Node, OpenElement};
#[cfg(feature = "select")]
pub(crate) use self::{
    attributes::{AttributeCache, KnownAttributes},
    notices::WithNotices,
};
pub(crate) use self::{
    driver::Driver,
    sink::{ElementSink, TagOrigin},
};
