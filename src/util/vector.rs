//! Sixteen bytes in a vector of the kind that every processor has.
//!
//! The level is a constant, so nothing is chosen at run time and each method is an instruction or
//! two. Unlike fearless_simd's own types this one is not generic, and so a closure can take it.

use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

use fearless_simd::{Level, dispatch, mask8x16, prelude::*, u8x16};

pub(super) const LANES: usize = 16;
const LEVEL: Level = Level::baseline();

#[derive(Clone, Copy)]
pub(crate) struct ByteVector(pub(super) [u8; LANES]);

/// The lanes that have passed a test.
#[derive(Clone, Copy)]
pub(crate) struct ByteMask([i8; LANES]);

impl ByteVector {
    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> ByteMask {
        dispatch!(LEVEL, simd => ByteMask::from_mask(u8x16::load_array(simd, self.0).simd_eq(byte)))
    }

    #[inline(always)]
    pub(crate) fn is_any<const N: usize>(self, bytes: &[u8; N]) -> ByteMask {
        bytes.iter().fold(ByteMask([0; _]), |hits, &byte| hits | self.is(byte))
    }

    #[inline(always)]
    pub(crate) fn is_in(self, range: RangeInclusive<u8>) -> ByteMask {
        let (first, last) = range.into_inner();
        dispatch!(LEVEL, simd => ByteMask::from_mask((u8x16::load_array(simd, self.0) - first).simd_le(last - first)))
    }

    /// The byte after each, and a zero after the last.
    #[inline(always)]
    pub(super) fn shifted(self) -> Self {
        dispatch!(LEVEL, simd => Self(u8x16::load_array(simd, self.0).slide::<1>(0).to_array()))
    }
}

impl ByteMask {
    #[inline(always)]
    fn from_mask<S: Simd>(mask: mask8x16<S>) -> Self {
        Self(mask.into())
    }

    #[inline(always)]
    fn to_mask<S: Simd>(self, simd: S) -> mask8x16<S> {
        self.0.simd_into(simd)
    }

    /// A bit for each lane.
    #[inline(always)]
    pub(super) fn to_bitmask(self) -> u64 {
        dispatch!(LEVEL, simd => self.to_mask(simd).to_bitmask())
    }
}

impl BitOr for ByteMask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        dispatch!(LEVEL, simd => Self::from_mask(self.to_mask(simd) | other.to_mask(simd)))
    }
}

impl BitAnd for ByteMask {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        dispatch!(LEVEL, simd => Self::from_mask(self.to_mask(simd) & other.to_mask(simd)))
    }
}

impl Not for ByteMask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        dispatch!(LEVEL, simd => Self::from_mask(!self.to_mask(simd)))
    }
}
