//! The tokenizer's SIMD code: a [`StructuralIndex`] of the tags in a window of input, and searches
//! through long runs of text.
//!
//! Building the index and searching are compiled once for each SIMD level. Reading the index needs
//! no vector instructions. docs/architecture.md shows the bitmasks for an example tag.

mod bitmap;
mod classes;
mod grammar;
mod index;
#[cfg(any(test, feature = "internals"))]
pub(crate) mod scalar;
mod search;

pub(crate) use self::{
    bitmap::Bitmap,
    index::{IndexCursor, StructuralIndex, WINDOW},
    search::{find, find_in_raw_text},
};

/// The number of bytes that one `u64` bitmask covers.
const BLOCK: usize = 64;
