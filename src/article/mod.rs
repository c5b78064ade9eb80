//! Finds an article's headline, authors and dates.
//!
//! The `collector` buffers a `snapshot` of the page while it streams. At the end of the page,
//! `headline`, `authors` and `dates` list their *candidates*: the places in the text and in the
//! `declared` metadata that may state the value. The `ranker` scores each candidate by its
//! features, such as which sources agree with it and its `position` relative to the headline.

mod authors;
mod collector;
mod context;
mod dates;
mod declared;
mod extract;
mod headline;
mod hints;
mod keywords;
mod language;
mod model;
mod pair_filter;
mod position;
mod ranker;
mod site;
mod snapshot;
mod strings;
#[cfg(feature = "internals")]
pub mod training;

pub(crate) use self::collector::ArticleCollector;
#[cfg(feature = "warc")]
pub(crate) use self::language::language_tag;
