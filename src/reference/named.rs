//! Finds the named reference at the start of some bytes.

use super::table::{HTML4, HTML4_TEXTS, LEGACY, NAMES};
use crate::dialect::Dialect;

/// One more than the longest name has, so a run of this length is no name.
pub(crate) const LONGEST_RUN: usize = 32;
const LONGEST_LEGACY_NAME: usize = 6;
/// Up to this length a name fits its key whole, at seven bits a character.
const EXACT_KEY: usize = 9;

const SLOT_BITS: u32 = 13;
const SLOTS: usize = 1 << SLOT_BITS;
const EMPTY: u16 = u16::MAX;

/// The key of each row of `NAMES`.
static KEYS: [u64; NAMES.len()] = {
    let mut keys = [0; NAMES.len()];
    let mut row = 0;
    while row < keys.len() {
        keys[row] = key_of(NAMES[row].0.as_bytes());
        row += 1;
    }
    keys
};

/// A hash table of rows, with linear probing. It is a quarter full, so probes are short.
static ROWS: [u16; SLOTS] = {
    let mut rows = [EMPTY; SLOTS];
    let mut row = 0;
    while row < KEYS.len() {
        let mut slot = first_slot(KEYS[row]);
        while rows[slot] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        rows[slot] = row as u16;
        row += 1;
    }
    rows
};

#[inline]
const fn extend_key(key: u64, byte: u8) -> u64 {
    key.rotate_left(7) ^ byte as u64
}

const fn key_of(mut name: &[u8]) -> u64 {
    let mut key = 0;
    while let [byte, rest @ ..] = name {
        key = extend_key(key, *byte);
        name = rest;
    }
    key
}

#[inline]
const fn first_slot(key: u64) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize
}

/// The text and flags of `name`, whose key is `key`.
#[inline]
fn look_up(name: &[u8], key: u64) -> Option<(&'static str, u8)> {
    let mut slot = first_slot(key);
    loop {
        let row = usize::from(ROWS[slot]);
        let &(known, text, flags) = NAMES.get(row)?;
        if KEYS[row] == key
            && known.len() == name.len()
            && (name.len() <= EXACT_KEY || known.as_bytes() == name)
        {
            return Some((text, flags));
        }
        slot = (slot + 1) % SLOTS;
    }
}

/// The named character reference state. `bytes` start after the `&`.
///
/// Gives the length of the name, without any `;`, and its text. Where it gives nothing, the
/// ambiguous ampersand state applies: the characters stay as they are.
#[inline]
pub(super) fn find(
    bytes: &[u8],
    dialect: Dialect,
    in_attribute: bool,
) -> Option<(usize, &'static str)> {
    let (mut length, mut key) = (0, 0);
    for &byte in bytes.iter().take(LONGEST_RUN) {
        if !byte.is_ascii_alphanumeric() {
            break;
        }
        (length, key) = (length + 1, extend_key(key, byte));
    }
    let name = &bytes[..length];
    match (dialect, look_up(name, key)) {
        (Dialect::Whatwg, Some((text, _))) if bytes.get(length) == Some(&b';') => {
            Some((length, text))
        }
        (Dialect::Whatwg, _) => find_legacy(bytes, length, in_attribute),
        (Dialect::Html4, Some((text, flags))) if flags & HTML4 != 0 => {
            let older = HTML4_TEXTS.iter().find(|row| row.0.as_bytes() == name);
            Some((length, older.map_or(text, |row| row.1)))
        }
        (Dialect::Html4, _) => None,
    }
}

/// The longest name that needs no `;` among the first `run` bytes.
fn find_legacy(bytes: &[u8], run: usize, in_attribute: bool) -> Option<(usize, &'static str)> {
    // `?a=1&copy=2` is a query. In an attribute only the whole run counts, and not before `=`.
    if in_attribute && bytes.get(run) == Some(&b'=') {
        return None;
    }
    let shortest = if in_attribute { run } else { 2 };
    (shortest..=run.min(LONGEST_LEGACY_NAME)).rev().find_map(|length| {
        let name = &bytes[..length];
        let (text, flags) = look_up(name, key_of(name))?;
        (flags & LEGACY != 0).then_some((length, text))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_as_many_names_as_the_standards() {
        let with = |flag| NAMES.iter().filter(move |row| row.2 & flag != 0);
        assert_eq!(NAMES.len() + with(LEGACY).count(), 2231);
        assert_eq!(with(HTML4).count(), 252);
        assert_eq!(NAMES.iter().map(|row| row.0.len()).max(), Some(LONGEST_RUN - 1));
        assert_eq!(with(LEGACY).map(|row| row.0.len()).max(), Some(LONGEST_LEGACY_NAME));
    }

    #[test]
    fn every_name_is_found() {
        for (name, text, flags) in NAMES {
            let found = |bytes: &str, dialect| find(bytes.as_bytes(), dialect, true);
            assert_eq!(found(&format!("{name};"), Dialect::Whatwg), Some((name.len(), text)));
            assert_eq!(found(name, Dialect::Whatwg).is_some(), flags & LEGACY != 0, "{name}");
            assert_eq!(found(name, Dialect::Html4).is_some(), flags & HTML4 != 0, "{name}");
        }
    }
}
