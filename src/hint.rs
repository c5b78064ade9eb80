//! Hints to the compiler.

/// Tells the compiler that the branch which calls it is the rare one.
#[cold]
#[inline(always)]
pub(crate) fn unlikely() {}
