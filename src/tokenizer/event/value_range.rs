//! Where an attribute's value lies, in one word, for whoever looks up several at once.

use std::{num::NonZeroU64, ops::Range};

/// Unlike an [`Attribute`](super::Attribute), this stays in a register. The size limit keeps each
/// offset below 2 GiB.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ValueRange(NonZeroU64);

impl ValueRange {
    #[inline]
    pub(super) fn new(value: Range<usize>, needs_decoding: bool) -> Self {
        let word =
            (value.start as u64) << 33 | (value.end as u64) << 2 | u64::from(needs_decoding) << 1;
        Self(NonZeroU64::MIN | word)
    }

    #[inline]
    pub(super) fn bytes(self) -> Range<usize> {
        (self.0.get() >> 33) as usize..(self.0.get() >> 2) as usize & 0x7FFF_FFFF
    }

    #[inline]
    pub(super) fn needs_decoding(self) -> bool {
        self.0.get() & 2 != 0
    }
}
