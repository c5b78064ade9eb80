//! Finds an article's headline, authors and dates.

mod authors;
mod collector;
mod context;
mod declared;
mod hints;
mod language;
mod position;
mod ranker;
mod site;
mod snapshot;
mod strings;
mod dates;
mod headline;
