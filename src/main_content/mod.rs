//! Separates a page's main content from its menus, banners and teasers.
//!
//! The [`OutlineBuilder`] buffers the page's text as *text blocks*, with the elements around them.
//! The rest happens at the end of the page:
//!
//! 1. [`base_features`] measures each block and element. [`page_context`] gives each block a rough
//!    prior score, and finds the page's [`structure`] and its [`exclusions`].
//! 2. A small neural [`network`] scores each block by its [`features`], unless the block is plainly
//!    [`boilerplate`].
//! 3. [`sequence`] sums those scores over the structures around each block. A second network scores
//!    the doubtful blocks inside the text again, by their [`sequence_features`].
//! 4. [`selection`] keeps the best blocks, [`completion`] adds the rest of their structures, and
//!    [`copies`] drops repeated text.
//!
//! An element's *names* are its `class`, `id`, `role` and `itemprop` values, and the tag name of a
//! custom element. The words in them are its *class words*.

mod base_features;
mod boilerplate;
mod categories;
mod completion;
mod copies;
mod dedup;
mod exclusions;
mod features;
#[cfg(feature = "page")]
mod headline;
mod hints;
mod lexicon;
mod math;
mod model;
mod network;
mod outline;
mod outline_builder;
mod page_context;
mod result;
mod selection;
mod sequence;
mod sequence_features;
mod structure;
mod text_stats;
#[cfg(feature = "internals")]
pub mod training;
mod words;

#[cfg(any(feature = "page", feature = "internals"))]
pub(crate) use self::outline::Outline;
#[cfg(feature = "page")]
pub(crate) use self::result::MainContentSummary;
pub use self::selection::Favor;
pub(crate) use self::{outline_builder::OutlineBuilder, result::MainContent};
