//! Arithmetic that gives bit-identical results on every processor.

use std::{hint::select_unpredictable, ops::Range};

/// Prefix sums of a value for each block, which give the sum over any range in constant time.
#[derive(Debug)]
pub(super) struct PrefixSums(Vec<f64>);

impl PrefixSums {
    /// Computes the prefix sums of `value` for `count` blocks.
    pub(super) fn new(count: usize, value: impl Fn(usize) -> f32) -> Self {
        let mut sum = 0.0;
        let running = (0..count).map(|index| {
            sum += f64::from(value(index));
            sum
        });
        Self([0.0].into_iter().chain(running).collect())
    }

    #[inline]
    pub(super) fn sum(&self, blocks: &Range<usize>) -> f32 {
        (self.0[blocks.end] - self.0[blocks.start]) as f32
    }
}

/// Approximates `log2(1 + value)` from the bits of the float: exact at powers of two, and linear
/// between them.
#[inline]
pub(super) fn log2_1p(value: f32) -> f32 {
    (value + 1.0).to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// Approximates the logistic function, which rises from 0 to 1 and is 0.5 at 0.
#[inline]
pub(super) fn sigmoid(logit: f32) -> f32 {
    // (1 + x/16)^16 approximates e^x.
    let power = (0..4).fold(1.0 + logit.abs().min(30.0) / 16.0, |power, _| power * power);
    select_unpredictable(logit < 0.0, 1.0, power) / (1.0 + power)
}

#[inline]
pub(super) fn indicator(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}
