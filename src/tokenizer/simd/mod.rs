//! The vector stages: a [`Map`] of the tags in a window of input, and searches through long runs
//! and short strings.
//!
//! Only the map and the long searches are compiled once for each SIMD level. Reading a map takes no
//! vector instructions. docs/architecture.md shows the rows of bits for one tag.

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

/// The bytes that one word of bits stands for.
const BLOCK: usize = 64;
