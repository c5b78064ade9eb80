//! A neural network with one hidden layer, which scores a text block by its features.

use fearless_simd::{Level, dispatch, f32x8, f32x16, prelude::*};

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
        const { assert!(UNITS == 8 || UNITS == 16, "the units must fill one vector") };
        dispatch!(Level::new(), simd => match UNITS {
            8 => self.score_blocks::<_, f32x8<_>>(simd, page),
            _ => self.score_blocks::<_, f32x16<_>>(simd, page),
        })
    }

    /// `V` is a vector with one lane for each unit.
    #[inline(always)]
    fn score_blocks<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        page: &impl FeatureSource,
    ) -> Vec<f32> {
        let mut cache = [(None, V::splat(simd, 0.0)); SHARED_GROUPS];
        let mut scores = vec![0.0; page.block_count()];
        for (index, score) in scores.iter_mut().enumerate() {
            if let Some(settled) = page.settled_score(index) {
                *score = settled;
                continue;
            }
            let (units, rows) = (V::from_slice(simd, &self.hidden_bias), &self.hidden);
            let mut layer = HiddenLayer { simd, units, rows, cache: &mut cache, next_shared: 0 };
            page.emit_features(index, &mut layer);
            let terms = layer.units.max_precise(0.0) * V::from_slice(simd, &self.output);
            *score = sigmoid(self.output_bias + terms.as_slice().iter().sum::<f32>());
        }
        scores
    }
}

/// Computes the hidden layer for one block.
struct HiddenLayer<'a, S, V, const UNITS: usize> {
    simd: S,
    units: V,
    /// The weights of the features that the block has not supplied yet.
    rows: &'a [(&'static str, [f32; UNITS])],
    /// For each shared group, its last key and its contribution to the units for that key.
    /// Neighbouring blocks have the same key for most groups.
    cache: &'a mut [(Option<u32>, V); SHARED_GROUPS],
    next_shared: usize,
}

impl<S: Simd, V: SimdFloat<S, Element = f32>, const UNITS: usize> HiddenLayer<'_, S, V, UNITS> {
    /// Returns the contribution of the next `features` to the units.
    #[inline(always)]
    fn weigh<const N: usize>(&self, features: [Feature; N]) -> V {
        let mut sums = V::splat(self.simd, 0.0);
        for ((_, value), (_, weights)) in features.iter().zip(&self.rows[..N]) {
            sums += V::from_slice(self.simd, weights) * *value;
        }
        sums
    }
}

impl<S: Simd, V: SimdFloat<S, Element = f32>, const UNITS: usize> FeatureSink
    for HiddenLayer<'_, S, V, UNITS>
{
    #[inline(always)]
    fn add_group<const N: usize>(&mut self, _: &str, features: [Feature; N]) {
        self.units += self.weigh(features);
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
        self.units += self.cache[self.next_shared].1;
        (self.rows, self.next_shared) = (&self.rows[N..], self.next_shared + 1);
    }
}
