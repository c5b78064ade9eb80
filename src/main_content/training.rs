//! Exposes the library's feature code to the training scripts, which supply their own class weights
//! and scores.

use std::ops::Range;

use super::{
    base_features::BaseFeatures,
    features::{Feature, FeatureSink, FeatureSource},
    lexicon::ClassLexicon,
    outline::{ElementNode, Outline, TextBlock, to_usize_range},
    page_context::PageContext,
    result::MainContent,
    selection::Favor,
    sequence::ScoredPage,
    words::split_class_words,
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
            split_class_words(names.as_bytes(), names.len(), |_, range| {
                words.push(names[range].to_ascii_lowercase())
            });
            (node.parent, to_usize_range(&node.blocks), words)
        })
    }

    /// Returns the index and the features of each block that a network scores. They are those of
    /// the second network if the first one's scores are given.
    pub fn features(
        &self,
        weights: &ClassWeights,
        first_scores: Option<&[f32]>,
    ) -> Vec<(usize, Vec<f32>)> {
        let base = BaseFeatures::new(&self.0, &weights.0);
        let context = PageContext::new(&base);
        match first_scores {
            None => rows(&context),
            Some(scores) => rows(&ScoredPage::new(&context, scores)),
        }
    }

    /// Returns the main text that the library would select for the `scores` of its two networks.
    pub fn text(&self, weights: &ClassWeights, scores: [&[f32]; 2]) -> String {
        let (base, mut text) = (BaseFeatures::new(&self.0, &weights.0), String::new());
        let context = PageContext::new(&base);
        let page = ScoredPage::new(&context, scores[0]);
        MainContent::from_scores(&self.0, &page, scores[1], Favor::Balanced).write(&mut text);
        text
    }
}

/// Returns the names of the features of the first network and of the second.
pub fn feature_names() -> [Vec<String>; 2] {
    fn names(page: &impl FeatureSource) -> Vec<String> {
        let mut names = Vec::new();
        let mut sink = FeatureRecorder(|group, name, _| names.push(format!("{group}: {name}")));
        page.emit_features(0, &mut sink);
        names
    }
    let document = ElementNode { blocks: 0..1, ..ElementNode::DOCUMENT };
    let outline =
        Outline { blocks: vec![TextBlock::default()], nodes: vec![document], ..Outline::default() };
    let base = BaseFeatures::new(&outline, &ClassLexicon::new([]));
    let context = PageContext::new(&base);
    [names(&context), names(&ScoredPage::new(&context, &[0.0]))]
}

fn rows(page: &impl FeatureSource) -> Vec<(usize, Vec<f32>)> {
    let row = |index| {
        let mut values = Vec::new();
        page.emit_features(index, &mut FeatureRecorder(|_, _, value| values.push(value)));
        (index, values)
    };
    (0..page.block_count()).filter(|&index| page.settled_score(index).is_none()).map(row).collect()
}

/// A sink that passes every feature to a callback.
struct FeatureRecorder<F>(F);

impl<F: FnMut(&'static str, &'static str, f32)> FeatureSink for FeatureRecorder<F> {
    fn add_group<const N: usize>(&mut self, group: &'static str, features: [Feature; N]) {
        features.into_iter().for_each(|(name, value)| self.0(group, name, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internals::training_sample;
    use crate::main_content::{
        math::sigmoid,
        model::{NETWORK, SEQUENCE_NETWORK},
        network::Network,
    };

    fn assert_scores_match<const FEATURES: usize, const UNITS: usize>(
        network: &Network<FEATURES, UNITS>,
        rows: &[(usize, Vec<f32>)],
        scores: &[f32],
    ) {
        assert!(rows.len() > 5);
        for (index, values) in rows {
            let output_terms = network.output.iter().enumerate().map(|(unit, weight)| {
                let terms = values.iter().zip(&network.hidden).map(|(it, (_, row))| it * row[unit]);
                weight * (network.hidden_bias[unit] + terms.sum::<f32>()).max(0.0)
            });
            let expected = sigmoid(network.output_bias + output_terms.sum::<f32>());
            assert!((expected - scores[*index]).abs() < 1e-4);
        }
    }

    #[test]
    fn the_networks_score_the_features_that_training_receives() {
        let page = training_sample(include_str!("../../examples/pages/article.html"));
        let weights = ClassWeights::new(&[("menu".into(), -1.0, -2.0)]);
        let base = BaseFeatures::new(&page.0, &weights.0);
        let context = PageContext::new(&base);
        let first = NETWORK.scores(&context);
        assert_scores_match(&NETWORK, &page.features(&weights, None), &first);
        // These scores put every block in doubt.
        let first = vec![0.5; first.len()];
        let second = SEQUENCE_NETWORK.scores(&ScoredPage::new(&context, &first));
        assert_scores_match(&SEQUENCE_NETWORK, &page.features(&weights, Some(&first)), &second);
    }
}
