//! Finds the headlines that a page may have.

mod candidates;
mod elements;
mod title;
mod words;

pub(super) use self::candidates::Headlines;
