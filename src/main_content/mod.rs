//! Tells a page's main content from its menus, banners and teasers.
//!
//! The [`Outliner`] holds the text back, and notes the elements around each line. At the end of the
//! page a [`Survey`] measures those. A rough guess at each line makes a [`Scene`], which tells where
//! the good text lies. A net then scores each line by its [`features`] in that scene.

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

/// Appends the lines of `outline` that are its main content.
pub(crate) fn write(outline: &Outline, out: &mut String) {
    selection::write(outline, &select_blocks(outline), out);
}

/// Whether each line is main content.
pub(crate) fn select_blocks(outline: &Outline) -> Vec<bool> {
    static LEXICON: LazyLock<ClassLexicon> =
        LazyLock::new(|| ClassLexicon::new(model::CLASS_WORDS.iter().copied()));
    let base = BaseFeatures::new(outline, &LEXICON);
    selection::kept_blocks(&base, &model::NETWORK.scores(&PageContext::new(&base)))
}
