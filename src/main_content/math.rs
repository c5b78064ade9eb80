//! Arithmetic that gives the same bits on every processor.

use std::ops::Range;

/// The sum of a value over any range of lines, in constant time.
#[derive(Debug)]
pub(super) struct PrefixSums(Vec<f64>);

impl PrefixSums {
    /// The sums for `count` lines, each of which has its `value`.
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

/// Close to the binary logarithm of one more than `value`: its exponent, and a straight line between.
#[inline]
pub(super) fn log2_1p(value: f32) -> f32 {
    (value + 1.0).to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// Close to the logistic function: from 0 to 1, and a half at 0.
#[inline]
pub(super) fn sigmoid(logit: f32) -> f32 {
    // This is (1 + x/16)^16, which nears e^x.
    let power = (0..4).fold(1.0 + logit.abs().min(30.0) / 16.0, |power, _| power * power);
    (if logit < 0.0 { 1.0 } else { power }) / (1.0 + power)
}

#[inline]
pub(super) fn indicator(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}
