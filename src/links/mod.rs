//! The links of a page. A finder finds them as they are written, and a resolver makes them
//! absolute.

mod attributes;
mod extractor;
mod fast_path;
mod finder;
mod link;
mod microsyntax;
#[cfg(feature = "page")]
mod nonstandard;
mod raw_link;
mod resolver;

pub use self::{extractor::LinkExtractor, link::Link};
#[cfg(feature = "page")]
pub(crate) use self::{
    finder::LinkFinder,
    raw_link::{LinkEvent, RawLink},
    resolver::UrlResolver,
};
