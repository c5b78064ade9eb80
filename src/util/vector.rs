//! A 16-byte SIMD vector that uses only the target's baseline instructions.
//!
//! The SIMD level is a constant, so nothing is chosen at run time and each method compiles to one
//! or two instructions. Unlike the types of fearless_simd, [`ByteVector`] is not generic, so it can
//! be the parameter of a closure.

use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

use fearless_simd::{Level, dispatch, mask8x16, prelude::*, u8x16};

pub(super) const LANES: usize = 16;
const LEVEL: Level = Level::baseline();

/// Sixteen bytes that are tested together.
#[derive(Clone, Copy)]
pub(crate) struct ByteVector(pub(super) [u8; LANES]);

/// The result of a test on a [`ByteVector`]: all ones in each lane that matched.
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

    /// Returns a vector in which each lane has the byte of the next lane. The last lane is zero.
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

    /// Returns one bit for each lane.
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
