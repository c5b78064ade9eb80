//! Rules out most strings by two of their bytes, before a slower test.

/// A set of pairs of bytes that can have false positives. It ignores ASCII case.
#[derive(Debug, Default)]
pub(super) struct PairFilter([u32; 32]);

impl PairFilter {
    pub(super) fn insert(&mut self, first: u8, second: u8) {
        self.0[usize::from(first & 31)] |= 1 << (second & 31);
    }

    #[inline]
    pub(super) fn may_contain(&self, first: u8, second: u8) -> bool {
        self.0[usize::from(first & 31)] >> (second & 31) & 1 == 1
    }
}
