//! A net of one hidden layer, which scores a line by its features.

use super::{features::describe, numbers::squash, scene::Scene};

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
    /// How likely the line `at` is to be main content, from 0 to 1.
    pub(super) fn score(&self, scene: &Scene<'_>, at: usize) -> f32 {
        let mut values = [0.0; FEATURES];
        let mut free = values.iter_mut();
        describe(scene, at, |_, _, value| free.next().into_iter().for_each(|slot| *slot = value));
        let mut units = self.inner_bias;
        for (value, (_, weights)) in values.iter().zip(&self.inner) {
            for (unit, weight) in units.iter_mut().zip(weights) {
                *unit += value * weight;
            }
        }
        let votes = units.iter().zip(self.outer).map(|(unit, weight)| unit.max(0.0) * weight);
        squash(self.outer_bias + votes.sum::<f32>())
    }
}
