//! A net of one hidden layer, which scores a line by its features.

use super::{
    features::{Feature, GROUPS, Judge, describe},
    math::squash,
    page_context::Scene,
};

/// Its sums are made in a fixed order, and with no fused multiplication, so every processor gives
/// the same bits.
#[derive(Debug)]
pub(super) struct Net<const FEATURES: usize, const UNITS: usize> {
    /// Each feature's name, and what it adds to each unit.
    pub(super) inner: [(&'static str, [f32; UNITS]); FEATURES],
    pub(super) inner_bias: [f32; UNITS],
    pub(super) outer: [f32; UNITS],
    pub(super) outer_bias: f32,
}

impl<const FEATURES: usize, const UNITS: usize> Net<FEATURES, UNITS> {
    /// How likely each line is to be main content, from 0 to 1.
    pub(super) fn scores(&self, scene: &Scene<'_>) -> Vec<f32> {
        let mut layer = Layer { rows: &[], groups: [(None, [0.0; UNITS]); GROUPS], seen: 0 };
        let score = |at| {
            (layer.rows, layer.seen) = (&self.inner, 0);
            describe(scene, at, &mut layer);
            let mut units = self.inner_bias;
            layer.groups.iter().for_each(|(_, sums)| add(&mut units, 1.0, sums));
            let votes = units.iter().zip(self.outer).map(|(unit, weight)| unit.max(0.0) * weight);
            squash(self.outer_bias + votes.sum::<f32>())
        };
        (0..scene.scores.len()).map(score).collect()
    }
}

/// The hidden layer at work. Neighbours share most groups of features, so it keeps each one's sums.
struct Layer<'a, const UNITS: usize> {
    /// The weights of the features that this line has yet to show.
    rows: &'a [(&'static str, [f32; UNITS])],
    /// The key that each group last had, and what it then added to each unit.
    groups: [(Option<u32>, [f32; UNITS]); GROUPS],
    seen: usize,
}

impl<const UNITS: usize> Judge for Layer<'_, UNITS> {
    #[inline]
    fn see<const N: usize>(&mut self, _: &str, key: u32, features: impl FnOnce() -> [Feature; N]) {
        let Some((rows, rest)) = self.rows.split_first_chunk::<N>() else { return };
        let group = &mut self.groups[self.seen];
        (self.rows, self.seen) = (rest, self.seen + 1);
        if group.0 != Some(key) {
            let mut sums = [0.0; UNITS];
            for ((_, value), (_, weights)) in features().iter().zip(rows) {
                add(&mut sums, *value, weights);
            }
            *group = (Some(key), sums);
        }
    }
}

#[inline]
fn add<const UNITS: usize>(sums: &mut [f32; UNITS], value: f32, weights: &[f32; UNITS]) {
    sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += value * weight);
}
