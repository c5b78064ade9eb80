//! Tells a page's main content from its menus, banners and teasers.
//!
//! The [`Outliner`] holds the text back, and notes the elements around each line. At the end of the
//! page a [`Survey`] measures those. A rough guess at each line makes a [`Scene`], which tells where
//! the good text lies. A net then scores each line by its [`features`] in that scene.

mod choice;
mod features;
mod kinds;
mod learnt;
mod lexicon;
mod net;
mod numbers;
mod outline;
mod outliner;
mod scene;
mod shape;
mod survey;
#[cfg(feature = "internals")]
pub mod training;
mod twins;

use std::sync::LazyLock;

use self::{lexicon::Lexicon, scene::Scene, survey::Survey};
pub(crate) use self::{outline::Outline, outliner::Outliner};

/// Appends the lines of `outline` that are its main content.
pub(crate) fn write(outline: &Outline, out: &mut String) {
    choice::write(outline, &choose(outline), out);
}

/// Whether each line is main content.
pub(crate) fn choose(outline: &Outline) -> Vec<bool> {
    static LEXICON: LazyLock<Lexicon> =
        LazyLock::new(|| Lexicon::new(learnt::WORDS.iter().copied()));
    let survey = Survey::new(outline, &LEXICON);
    choice::kept(&survey, &learnt::NET.scores(&Scene::new(&survey)))
}
