//! CSS selectors, matched as elements open.
//!
//! [`parse`] reads a selector with Servo's parser, and [`program`] turns it into steps, one for each
//! compound. A step that an element passes enables the next for that element's children,
//! descendants or siblings. So the [`matcher`] never looks back: it only keeps, for each open
//! element, a word of the steps that are enabled inside it. The [`collector`] gathers the values.
//!
//! What looks [`lookahead`], and [`items`], are built on that.

mod collector;
mod compiled;
mod compound;
mod error;
mod filter;
mod items;
mod lookahead;
mod matcher;
mod parse;
mod parser_types;
mod program;
mod query;
mod queue;
mod reader;
mod selector_match;
mod serialize;
mod steps;
mod stream;
mod suggestions;
mod validate;

pub(crate) use self::filter::{FilterMatcher, FilterSelectors};
pub use self::{
    error::SelectorError,
    items::{Field, Item, ItemReader, Items},
    reader::{SelectorReader, Selectors},
    selector_match::Match,
};
