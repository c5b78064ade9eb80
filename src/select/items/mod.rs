//! Items: the matches of one selector, each with the values that further selectors find from it.
//!
//! An item is held as an element is that a selector [looks into](super::lookahead), and its fields'
//! values are candidates. Once it has closed, [`path_search`] tells whose each of them is.

mod assembler;
mod item;
mod path_search;
mod reader;

pub use self::{
    item::Item,
    reader::{Field, ItemReader, Items},
};
