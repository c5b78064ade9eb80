//! Hands the allocation of a buffer from one page to the next.
//!
//! A reader is reset by building its state anew, and then calling `reuse_buffers` with the old
//! state. Only emptied buffers move, so nothing of one page can affect the next.

use std::mem;

/// A larger buffer is freed, so that one huge page does not keep its memory for the rest of a
/// crawl.
const MAX_REUSED_BYTES: usize = 256 << 10;

/// Gives `new` the allocation of `old`. The content of `new` stays, and that of `old` is dropped.
pub(crate) fn reuse_vec<T>(new: &mut Vec<T>, mut old: Vec<T>) {
    if old.capacity() > new.capacity() && old.capacity() * size_of::<T>() <= MAX_REUSED_BYTES {
        old.clear();
        old.append(new);
        *new = old;
    }
}

/// Like [`reuse_vec`], for a string.
pub(crate) fn reuse_string(new: &mut String, mut old: String) {
    if old.capacity() > new.capacity() && old.capacity() <= MAX_REUSED_BYTES {
        old.clear();
        old.push_str(&mem::take(new));
        *new = old;
    }
}
