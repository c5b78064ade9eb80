//! Finds duplicates among hash keys, in linear time even if the keys are hostile.

use crate::util::swar;

/// The maximum number of slots probed for one key. A key that is not placed by then counts as
/// unique.
const MAX_PROBES: usize = 8;

/// Returns, for each of `keys`, the index of the first key that equals it.
pub(super) fn first_occurrences(keys: &[u32]) -> Vec<u32> {
    const EMPTY: u32 = u32::MAX;
    let mut slots = vec![EMPTY; (2 * keys.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    let first = |(index, &key): (u32, &u32)| {
        for step in 0..MAX_PROBES {
            let slot = &mut slots[(key as usize).wrapping_add(step) & mask];
            // This fills an empty slot without a branch, because any other has a lower index.
            *slot = index.min(*slot);
            if keys[*slot as usize] == key {
                return *slot;
            }
        }
        index
    };
    (0..).zip(keys).map(first).collect()
}

/// Combines two hashes into one.
pub(super) fn combine_hashes(first: u32, second: u32) -> u32 {
    swar::fibonacci_hash(u64::from(first) << 32 | u64::from(second), 32) as u32
}
