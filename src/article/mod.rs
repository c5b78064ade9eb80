//! Finds an article's headline, authors and dates.

mod collector;
mod declared;
mod language;
mod site;
mod snapshot;
mod strings;
