//! Finds an article's headline, authors and dates.

mod collector;
mod snapshot;
