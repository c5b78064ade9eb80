//! Finds the equal ones among keys, in linear time whatever they are.

use crate::util::swar;

/// How many slots are tried for a key. One that finds none counts as new.
const MAX_PROBES: usize = 8;

/// For each of `keys`, the place of the first that equals it.
pub(super) fn first_occurrences(keys: &[u32]) -> Vec<u32> {
    const EMPTY: u32 = u32::MAX;
    let mut slots = vec![EMPTY; (2 * keys.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    let first = |(index, &key): (u32, &u32)| {
        for step in 0..MAX_PROBES {
            let slot = &mut slots[(key as usize).wrapping_add(step) & mask];
            if *slot == EMPTY {
                *slot = index;
            }
            if keys[*slot as usize] == key {
                return *slot;
            }
        }
        index
    };
    (0..).zip(keys).map(first).collect()
}

/// One key for a pair of them.
pub(super) fn combine_hashes(first: u32, second: u32) -> u32 {
    swar::fibonacci_hash(u64::from(first) << 32 | u64::from(second), 32) as u32
}
