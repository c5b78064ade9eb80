//! Exposes the library's feature code to the training scripts, which supply their own class weights
//! and scores.

use std::ops::Range;

use super::{
    base_features::BaseFeatures,
    features::{Feature, FeatureSink, emit_features},
    lexicon::{self, ClassLexicon},
    outline::{Outline, to_usize_range},
    page_context::PageContext,
    selection,
};

/// Class words, each with its weights for an element of one block and for an element of several.
#[derive(Debug)]
pub struct ClassWeights(ClassLexicon);

impl ClassWeights {
    /// Builds the table, which has room for only a few thousand `words`.
    pub fn new(words: &[(String, f32, f32)]) -> Self {
        Self(ClassLexicon::new(
            words
                .iter()
                .map(|(word, single_block, multi_block)| (&**word, *single_block, *multi_block)),
        ))
    }
}

/// The outline of a page that is used for training.
#[derive(Debug)]
pub struct TrainingPage(pub(crate) Outline);

impl TrainingPage {
    /// Returns the index of each block's owner node, and the block's text.
    pub fn blocks(&self) -> impl Iterator<Item = (u32, &str)> {
        self.0.blocks.iter().map(|block| (block.owner, self.0.text_of(block)))
    }

    /// Returns each node's parent, its range of blocks and its class words.
    pub fn nodes(&self) -> impl Iterator<Item = (u32, Range<usize>, Vec<String>)> {
        self.0.nodes.iter().map(|node| {
            let (names, mut words) = (self.0.names_of(node), Vec::new());
            lexicon::split_words(names, |_, range| words.push(names[range].to_ascii_lowercase()));
            (node.parent, to_usize_range(&node.blocks), words)
        })
    }

    /// Calls `on_feature` with the group, name and value of each feature of each block.
    pub fn features(
        &self,
        weights: &ClassWeights,
        on_feature: impl FnMut(&'static str, &'static str, f32),
    ) {
        let base = BaseFeatures::new(&self.0, &weights.0);
        let (context, mut sink) = (PageContext::new(&base), FeatureRecorder(on_feature));
        (0..self.0.blocks.len()).for_each(|index| emit_features(&context, index, &mut sink));
    }

    /// Returns the main text that the library would select for these `scores`.
    pub fn text(&self, weights: &ClassWeights, scores: &[f32]) -> String {
        let (base, mut text) = (BaseFeatures::new(&self.0, &weights.0), String::new());
        selection::write(&self.0, &selection::kept_blocks(&base, scores), &mut text);
        text
    }
}

/// A sink that passes every feature to a callback.
struct FeatureRecorder<F>(F);

impl<F: FnMut(&'static str, &'static str, f32)> FeatureSink for FeatureRecorder<F> {
    fn add_group<const N: usize>(
        &mut self,
        group: &'static str,
        _: u32,
        features: impl FnOnce() -> [Feature; N],
    ) {
        features().into_iter().for_each(|(name, value)| self.0(group, name, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internals::training_sample;
    use crate::main_content::{math::sigmoid, model::NETWORK};

    #[test]
    fn the_network_scores_the_features_that_training_receives() {
        let page = training_sample(include_str!("../../examples/pages/article.html"));
        let (weights, mut values) = (ClassWeights::new(&[("menu".into(), -1.0, -2.0)]), Vec::new());
        page.features(&weights, |_, _, value| values.push(value));
        let scores = NETWORK.scores(&PageContext::new(&BaseFeatures::new(&page.0, &weights.0)));
        assert!(scores.len() > 10 && values.len() == scores.len() * NETWORK.hidden.len());
        for (block, score) in values.chunks(NETWORK.hidden.len()).zip(scores) {
            let output_terms = NETWORK.output.iter().enumerate().map(|(unit, weight)| {
                let terms =
                    block.iter().zip(&NETWORK.hidden).map(|(value, (_, row))| value * row[unit]);
                weight * (NETWORK.hidden_bias[unit] + terms.sum::<f32>()).max(0.0)
            });
            assert!(
                (sigmoid(NETWORK.output_bias + output_terms.sum::<f32>()) - score).abs() < 1e-4
            );
        }
    }
}
