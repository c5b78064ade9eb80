//! Finds the authors that a page may have.

pub(super) mod byline;
mod candidates;
mod features;
mod names;
mod tokens;
mod vocabulary;
mod words;

pub(super) use self::candidates::collect;
