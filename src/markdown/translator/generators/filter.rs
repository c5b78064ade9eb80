//! Rejects nearly all names that are not in the table, so that the table is rarely searched.

use super::{Marker, Scope, table::RULES};
use crate::util::swar::fibonacci_hash;

const HASH_BITS: u32 = 10;

/// The markers of all rules.
pub(super) static ALL_MARKERS: NameFilter = NameFilter::new(true);
/// The markers that apply to a `div` or a `span` outside code.
pub(super) static COMMON_MARKERS: NameFilter = NameFilter::new(false);

/// A Bloom filter of classes and names. For each hash of a name's start, it has one bit for each
/// length that such a name can have.
pub(super) struct NameFilter([u32; 1 << HASH_BITS]);

impl NameFilter {
    const fn new(has_all_rules: bool) -> Self {
        let (mut lengths, mut row) = ([0; _], 0);
        while row < RULES.len() {
            let rule = &RULES[row];
            let (name, bits) = match rule.marker {
                Marker::ClassPrefix(prefix) => (prefix, u32::MAX),
                Marker::Class(name)
                | Marker::Name(name)
                | Marker::Attribute(name)
                | Marker::AttributeWith(name, _) => (name, length_bit(name.as_bytes())),
            };
            let is_common = matches!(rule.scope, Scope::Anywhere)
                && !matches!(rule.element.as_bytes(), b"a" | b"img");
            if has_all_rules || is_common {
                lengths[hash(name.as_bytes())] |= bits;
            }
            row += 1;
        }
        Self(lengths)
    }

    #[inline(always)]
    pub(super) fn may_contain(&self, name: &[u8]) -> bool {
        self.0[hash(name)] & length_bit(name) != 0
    }
}

#[inline(always)]
const fn length_bit(name: &[u8]) -> u32 {
    1u32.wrapping_shl(name.len() as u32)
}

/// Hashes the first four bytes of `name`. All shorter names have the same hash.
#[inline(always)]
const fn hash(name: &[u8]) -> usize {
    let start = match name.first_chunk() {
        Some(&start) => u32::from_le_bytes(start),
        None => 0,
    };
    fibonacci_hash(start as u64, HASH_BITS) as usize
}
