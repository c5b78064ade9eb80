//! Extracts a page's links. The [`finder`] finds them as written, and the [`resolver`] makes them
//! absolute.

mod attributes;
mod base;
mod extractor;
mod fast_path;
mod finder;
mod link;
mod microsyntax;
#[cfg(feature = "page")]
mod nonstandard;
mod raw_link;
mod resolver;
#[cfg(feature = "page")]
mod table;

#[cfg(feature = "page")]
pub(crate) use self::{
    base::BaseFinder,
    finder::LinkFinder,
    microsyntax::srcset_candidates,
    raw_link::{LinkEvent, RawLink},
    table::{UrlForms, UrlId, UrlTable},
};
pub use self::{extractor::LinkExtractor, link::Link};
