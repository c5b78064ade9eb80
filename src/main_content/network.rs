//! A neural network with one hidden layer, which scores a text block by its features.

use super::{
    features::{Feature, FeatureSink, GROUPS, emit_features},
    math::sigmoid,
    page_context::PageContext,
};

/// The weights of the network. Sums are computed in a fixed order and without fused multiply-add,
/// so every processor gives bit-identical scores.
#[derive(Debug)]
pub(super) struct Network<const FEATURES: usize, const UNITS: usize> {
    /// Each feature's name, and its weight for each hidden unit.
    pub(super) hidden: [(&'static str, [f32; UNITS]); FEATURES],
    pub(super) hidden_bias: [f32; UNITS],
    pub(super) output: [f32; UNITS],
    pub(super) output_bias: f32,
}

impl<const FEATURES: usize, const UNITS: usize> Network<FEATURES, UNITS> {
    /// Returns the probability that each block is main content.
    pub(super) fn scores(&self, context: &PageContext<'_>) -> Vec<f32> {
        let mut layer =
            HiddenLayer { rows: &[], groups: [(None, [0.0; UNITS]); GROUPS], next_group: 0 };
        let score = |index| {
            (layer.rows, layer.next_group) = (&self.hidden, 0);
            emit_features(context, index, &mut layer);
            let mut units = self.hidden_bias;
            layer.groups.iter().for_each(|(_, sums)| add_scaled(&mut units, 1.0, sums));
            let terms = units.iter().zip(self.output).map(|(unit, weight)| unit.max(0.0) * weight);
            sigmoid(self.output_bias + terms.sum::<f32>())
        };
        (0..context.prior_scores.len()).map(score).collect()
    }
}

/// Computes the hidden layer for one block after another. Neighbouring blocks share most feature
/// groups, so each group's sums are cached.
struct HiddenLayer<'a, const UNITS: usize> {
    /// The weights of the features that the current block has not supplied yet.
    rows: &'a [(&'static str, [f32; UNITS])],
    /// For each group, its last key and its contribution to each unit for that key.
    groups: [(Option<u32>, [f32; UNITS]); GROUPS],
    next_group: usize,
}

impl<const UNITS: usize> FeatureSink for HiddenLayer<'_, UNITS> {
    #[inline]
    fn add_group<const N: usize>(
        &mut self,
        _: &str,
        key: u32,
        features: impl FnOnce() -> [Feature; N],
    ) {
        let Some((rows, rest)) = self.rows.split_first_chunk::<N>() else { return };
        let group = &mut self.groups[self.next_group];
        (self.rows, self.next_group) = (rest, self.next_group + 1);
        if group.0 != Some(key) {
            let mut sums = [0.0; UNITS];
            for ((_, value), (_, weights)) in features().iter().zip(rows) {
                add_scaled(&mut sums, *value, weights);
            }
            *group = (Some(key), sums);
        }
    }
}

#[inline]
fn add_scaled<const UNITS: usize>(sums: &mut [f32; UNITS], value: f32, weights: &[f32; UNITS]) {
    sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += value * weight);
}
