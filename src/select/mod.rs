//! CSS selectors, matched as elements open.
//!
//! [`parse`] reads a selector with Servo's parser, and [`program`] turns it into steps, one for each
//! compound. A step that an element passes enables the next for that element's children,
//! descendants or siblings. So the [`matcher`] never looks back: it only keeps, for each open
//! element, a word of the steps that are enabled inside it. The [`collector`] gathers the values.
//!
//! What looks [`ahead`], and [`items`], are built on that.

mod advice;
mod ahead;
mod chooser;
mod collector;
mod compiled;
mod compound;
mod error;
mod feeder;
mod found;
mod items;
mod markup;
mod matcher;
mod parse;
mod program;
mod query;
mod queue;
mod reader;
mod servo;
mod steps;
mod survey;

pub(crate) use self::chooser::{Choice, Chooser};
pub use self::{
    error::SelectorError,
    found::Match,
    items::{Field, Item, ItemReader, Items},
    reader::{SelectorReader, Selectors},
};
