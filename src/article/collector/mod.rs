//! Builds a page's snapshot while the page streams.

mod attributes;
mod declarations;
mod elements;
mod state;
mod text;

pub(crate) use self::state::ArticleCollector;
