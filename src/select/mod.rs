//! CSS selectors, matched as elements open.
//!
//! [`parse`] reads a selector with Servo's parser, and [`program`] compiles it to *steps*, one for
//! each compound selector. When an element matches a step, the next step is enabled for that
//! element's children, descendants or siblings. So the [`matcher`] never looks back. For each open
//! element it keeps only a bitset of the steps that are enabled inside it. The [`collector`]
//! gathers the values of the matches.
//!
//! [`lookahead`] and [`items`] are built on top of this. The pseudo-elements `::text`, `::attr()`,
//! `::html` and `::inner-html` are called *endings* in the public documentation.

mod collector;
mod compiled;
mod compound;
mod error;
mod field;
mod filter;
mod items;
mod lookahead;
mod matcher;
#[cfg(feature = "page")]
mod named;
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
#[cfg(feature = "page")]
pub(crate) use self::named::ValueCollector;
#[cfg(feature = "page")]
pub use self::named::{FieldValue, FieldValues, Fields};
pub use self::{
    error::SelectorError,
    field::Field,
    items::{Item, ItemReader, Items},
    reader::{SelectorReader, Selectors},
    selector_match::Match,
};
