//! Helpers that know nothing about HTML.

#[cfg(feature = "page")]
#[doc(hidden)]
pub mod json;
#[cfg(feature = "page")]
pub(crate) mod reuse;
mod search;
#[cfg(feature = "select")]
mod split;
pub(crate) mod strings;
pub(crate) mod swar;
mod vector;

pub(crate) use self::search::simd_position;
#[cfg(feature = "select")]
pub(crate) use self::split::{BLOCK, block_mask, simd_split};
#[cfg(feature = "url")]
pub(crate) use self::vector::ByteVector;

/// Tells the compiler that the calling branch is rarely taken.
#[cold]
#[inline(always)]
pub(crate) fn unlikely() {}

/// Subtracts `bytes` from `budget` if they fit in it. Returns whether they did.
#[cfg(feature = "page")]
pub(crate) fn try_charge(budget: &mut usize, bytes: usize) -> bool {
    budget.checked_sub(bytes).map(|rest| *budget = rest).is_some()
}
