//! A neural network with one hidden layer, which scores a text block by its features.

use fearless_simd::{Level, dispatch};

use super::{
    features::{Feature, FeatureSink, FeatureSource, SHARED_GROUPS},
    math::sigmoid,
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
    #[inline(never)]
    pub(super) fn scores(&self, page: &impl FeatureSource) -> Vec<f32> {
        // The compiler vectorizes the loops over the units for each SIMD level.
        dispatch!(Level::new(), _ => self.score_blocks(page))
    }

    #[inline(always)]
    fn score_blocks(&self, page: &impl FeatureSource) -> Vec<f32> {
        let cache = [(None, [0.0; UNITS]); SHARED_GROUPS];
        let mut layer = HiddenLayer { units: [0.0; UNITS], rows: &[], cache, next_shared: 0 };
        let mut scores = Vec::with_capacity(page.block_count());
        for index in 0..page.block_count() {
            if let Some(score) = page.settled_score(index) {
                scores.push(score);
                continue;
            }
            (layer.units, layer.rows, layer.next_shared) = (self.hidden_bias, &self.hidden, 0);
            page.emit_features(index, &mut layer);
            let terms = layer.units.iter().zip(self.output).map(|(unit, it)| unit.max(0.0) * it);
            scores.push(sigmoid(self.output_bias + terms.sum::<f32>()));
        }
        scores
    }
}

/// Computes the hidden layer for one block after another. Neighbouring blocks have the same values
/// for most shared groups, so the sums of those are cached.
struct HiddenLayer<'a, const UNITS: usize> {
    units: [f32; UNITS],
    /// The weights of the features that the current block has not supplied yet.
    rows: &'a [(&'static str, [f32; UNITS])],
    /// For each shared group, its last key and its contribution to each unit for that key.
    cache: [(Option<u32>, [f32; UNITS]); SHARED_GROUPS],
    next_shared: usize,
}

impl<const UNITS: usize> HiddenLayer<'_, UNITS> {
    /// Returns the contribution of the next `features` to each unit.
    #[inline(always)]
    fn weigh<const N: usize>(&self, features: [Feature; N]) -> [f32; UNITS] {
        let mut sums = [0.0; UNITS];
        for ((_, value), (_, weights)) in features.iter().zip(&self.rows[..N]) {
            add_scaled(&mut sums, *value, weights);
        }
        sums
    }
}

impl<const UNITS: usize> FeatureSink for HiddenLayer<'_, UNITS> {
    #[inline(always)]
    fn add_group<const N: usize>(&mut self, _: &str, features: [Feature; N]) {
        let sums = self.weigh(features);
        add_scaled(&mut self.units, 1.0, &sums);
        self.rows = &self.rows[N..];
    }

    #[inline(always)]
    fn add_shared_group<const N: usize>(
        &mut self,
        _: &str,
        key: u32,
        features: impl FnOnce() -> [Feature; N],
    ) {
        if self.cache[self.next_shared].0 != Some(key) {
            self.cache[self.next_shared] = (Some(key), self.weigh(features()));
        }
        add_scaled(&mut self.units, 1.0, &self.cache[self.next_shared].1);
        (self.rows, self.next_shared) = (&self.rows[N..], self.next_shared + 1);
    }
}

#[inline(always)]
fn add_scaled<const UNITS: usize>(sums: &mut [f32; UNITS], value: f32, weights: &[f32; UNITS]) {
    sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += value * weight);
}
