//! Classifies bytes. Each byte gets one bit in each of four bit planes, and the four bits encode
//! one of eleven classes.
//!
//! | Class | Bytes | Plane 0 | 1 | 2 | 3 |
//! |---|---|---|---|---|---|
//! | Part of a name | All others | | | | |
//! | Upper case | `A` to `Z`, and `?` and `@` | x | | | |
//! | | `<` | x | | | x |
//! | | `=` | x | x | | |
//! | | `>` | x | x | | x |
//! | | `"` | | x | | |
//! | | `'` | | x | | x |
//! | | `/` | | x | x | |
//! | Space | Space, tab, LF, FF | | | x | |
//! | Space, and special | CR | | | x | x |
//! | Special | `&`, NUL | | | | x |
//!
//! Each plane costs one comparison, whereas a mask for each class would cost eleven. `?` and `@`
//! are classed as upper case only because they fall in the range of plane 0. That can cause a
//! needless lower-case copy of a tag, but changes no result.

use fearless_simd::{Level, prelude::*, u8x16, u8x64};

use super::BLOCK;

pub(super) const PLANES: usize = 4;

/// Returns the four bit planes of one block.
#[inline(always)]
pub(super) fn planes<S: Simd>(simd: S, block: &[u8; BLOCK]) -> [u64; PLANES] {
    let bytes = u8x64::load_array_ref(simd, block);
    [
        in_range(bytes, b'<', b'Z'),
        in_set(bytes, &const { ByteSet::of(*b"=>\"'/") }),
        in_set(bytes, &const { ByteSet::of(*b" \t\n\x0C\r/") }),
        in_set(bytes, &const { ByteSet::of(*b"<>&\0\r'") }),
    ]
}

/// A set of bytes whose low four bits all differ. One table look-up by those bits, and one
/// comparison with the result, tests for every member at once.
struct ByteSet<const N: usize> {
    members: [u8; N],
    by_low_bits: [u8; 16],
}

impl<const N: usize> ByteSet<N> {
    const fn of(members: [u8; N]) -> Self {
        let (mut by_low_bits, mut at) = ([members[0]; 16], 1);
        while at < N {
            let entry = &mut by_low_bits[members[at] as usize % 16];
            assert!(*entry == members[0] && members[at] % 16 != members[0] % 16);
            *entry = members[at];
            at += 1;
        }
        Self { members, by_low_bits }
    }
}

#[inline(always)]
fn in_set<S: Simd, const N: usize>(bytes: u8x64<S>, set: &ByteSet<N>) -> u64 {
    if has_byte_shuffle(bytes.simd.level()) {
        let table = u8x64::block_splat(u8x16::load_array(bytes.simd, set.by_low_bits));
        return bytes.simd_eq(table.swizzle_dyn_within_blocks(bytes & 0x0F)).to_bitmask();
    }
    let mut found = bytes.simd_eq(set.members[0]);
    for &member in &set.members[1..] {
        found |= bytes.simd_eq(member);
    }
    found.to_bitmask()
}

/// Returns a bitmask of the bytes from `first` to `last`. An addition moves the range to the lowest
/// signed values, so one comparison is enough.
#[inline(always)]
fn in_range<S: Simd>(bytes: u8x64<S>, first: u8, last: u8) -> u64 {
    let moved = (bytes + (0x80 - first)).cast_signed();
    moved.simd_lt(i8::MIN + (last - first + 1) as i8).to_bitmask()
}

#[inline(always)]
fn has_byte_shuffle(level: Level) -> bool {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse2(_) => false,
        _ => true,
    }
}

/// A bitmask for each byte class. Each `u64` lane covers one 64-byte block.
pub(super) struct ByteClasses<S: Simd> {
    /// Bytes that can be part of a name, including upper-case letters.
    pub(super) name_byte: S::u64s,
    pub(super) uppercase: S::u64s,
    pub(super) less: S::u64s,
    pub(super) equals: S::u64s,
    pub(super) greater: S::u64s,
    pub(super) double_quote: S::u64s,
    pub(super) single_quote: S::u64s,
    pub(super) slash: S::u64s,
    pub(super) space: S::u64s,
    /// Bytes that may need decoding or normalizing: `&`, CR and NUL.
    pub(super) special: S::u64s,
}

impl<S: Simd> ByteClasses<S> {
    #[inline(always)]
    pub(super) fn from_planes([a, b, c, d]: [S::u64s; PLANES]) -> Self {
        let name_byte = !(b | c | d);
        Self {
            name_byte,
            uppercase: a & name_byte,
            less: a & !b & d,
            equals: a & b & !d,
            greater: a & b & d,
            double_quote: b & !(a | c | d),
            single_quote: !a & b & d,
            slash: b & c,
            space: !b & c,
            special: !(a | b) & d,
        }
    }
}
