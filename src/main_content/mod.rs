//! Separates a page's main content from its menus, banners and teasers.
//!
//! The [`OutlineBuilder`] buffers the page's text as *text blocks*, with the elements around them.
//! At the end of the page, [`BaseFeatures`] measures each block and element. [`PageContext`] gives
//! each block a rough prior score, and works out where the content is concentrated. A small neural
//! [`network`] then scores each block by its [`features`], and [`selection`] keeps the best.
//!
//! An element's *names* are its `class`, `id`, `role` and `itemprop` values, and the tag name of a
//! custom element. The words in them are its *class words*.

mod base_features;
mod categories;
mod dedup;
mod features;
mod lexicon;
mod math;
mod model;
mod network;
mod outline;
mod outline_builder;
mod page_context;
mod selection;
mod text_stats;
#[cfg(feature = "internals")]
pub mod training;

use std::sync::LazyLock;

use self::{base_features::BaseFeatures, lexicon::ClassLexicon, page_context::PageContext};
pub(crate) use self::{outline::Outline, outline_builder::OutlineBuilder};

/// Appends the main content of `outline` to `out`.
pub(crate) fn write(outline: &Outline, out: &mut String) {
    selection::write(outline, &select_blocks(outline), out);
}

/// Returns whether each block is main content.
pub(crate) fn select_blocks(outline: &Outline) -> Vec<bool> {
    static LEXICON: LazyLock<ClassLexicon> =
        LazyLock::new(|| ClassLexicon::new(model::CLASS_WORDS.iter().copied()));
    let base = BaseFeatures::new(outline, &LEXICON);
    selection::kept_blocks(&base, &model::NETWORK.scores(&PageContext::new(&base)))
}
