//! The links of a page. A finder finds them as they are written, and a resolver makes them
//! absolute.

#[cfg(feature = "page")]
mod css;
mod embedding;
mod extractor;
mod finder;
mod found;
mod link;
mod microsyntax;
mod plain;
mod resolver;
mod sources;
#[cfg(feature = "page")]
mod unofficial;

pub use self::{extractor::LinkExtractor, link::Link};
#[cfg(feature = "page")]
pub(super) use self::{
    finder::Finder,
    found::{Found, Source},
    resolver::Resolver,
};
