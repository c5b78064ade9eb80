//! Items: the matches of one selector, each with fields that further selectors find relative to it.
//!
//! Items use the machinery of [look-ahead](super::lookahead). An item's subtree is buffered, and
//! the possible field values are collected as candidates. When the item has closed, [`path_search`]
//! finds the items that each value belongs to.

mod assembler;
mod item;
mod path_search;
mod reader;

#[cfg(feature = "page")]
pub(super) use self::assembler::ItemAssembler;
pub use self::{
    item::Item,
    reader::{ItemReader, Items},
};
