//! Looks up named character references.

use super::table::{HTML4, HTML4_TEXTS, LEGACY, NAMES};
use crate::{
    html::dialect::Dialect,
    util::{strings::run_length, swar},
};

/// One more than the length of the longest name. A run of this many letters and digits cannot be a
/// name, so scanning stops there.
pub(crate) const MAX_NAME_SCAN: usize = 32;
const MAX_LEGACY_NAME_LENGTH: usize = 6;

const SLOT_BITS: u32 = 13;
const SLOTS: usize = 1 << SLOT_BITS;
const EMPTY: u16 = u16::MAX;

/// The first eight bytes of each name in `NAMES`, packed.
static KEYS: [u64; NAMES.len()] = {
    let mut keys = [0; NAMES.len()];
    let mut row = 0;
    while row < keys.len() {
        keys[row] = swar::pack(NAMES[row].0.as_bytes());
        row += 1;
    }
    keys
};

/// A hash table of indices into `NAMES`, with linear probing. It is a quarter full, so probes are
/// short.
static ROWS: [u16; SLOTS] = {
    let mut rows = [EMPTY; SLOTS];
    let mut row = 0;
    while row < KEYS.len() {
        let mut slot = first_slot(KEYS[row], NAMES[row].0.len());
        while rows[slot] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        rows[slot] = row as u16;
        row += 1;
    }
    rows
};

#[inline]
const fn first_slot(key: u64, length: usize) -> usize {
    swar::fibonacci_hash(key ^ length as u64, SLOT_BITS) as usize
}

/// Returns the text and flags of `name`. `key` is the packed form of its first eight bytes.
#[inline(always)]
fn look_up(name: &[u8], key: u64) -> Option<(&'static str, u8)> {
    let mut slot = first_slot(key, name.len());
    loop {
        let row = usize::from(ROWS[slot]);
        let &(known, text, flags) = NAMES.get(row)?;
        if KEYS[row] == key
            && known.len() == name.len()
            && (name.len() <= swar::MAX_EXACT_LENGTH || known.as_bytes() == name)
        {
            return Some((text, flags));
        }
        slot = (slot + 1) % SLOTS;
    }
}

/// The named character reference state. `bytes` starts after the `&`.
///
/// Returns the length of the name, without any `;`, and its text. For `None` the ambiguous
/// ampersand state applies, and the characters stay as written.
#[inline(always)]
pub(super) fn find(
    bytes: &[u8],
    dialect: Dialect,
    in_attribute: bool,
) -> Option<(usize, &'static str)> {
    // Nearly every name is short and ends in `;`, so it can be found without a loop.
    if let (Dialect::Whatwg, Some(&head)) = (dialect, bytes.first_chunk())
        && let Some(length) = swar::find_byte(head, b';')
        && let Some((text, _)) = look_up(&head[..length], swar::pack_masked(head, length))
    {
        return Some((length, text));
    }
    find_general(bytes, dialect, in_attribute)
}

fn find_general(
    bytes: &[u8],
    dialect: Dialect,
    in_attribute: bool,
) -> Option<(usize, &'static str)> {
    let length =
        run_length(&bytes[..bytes.len().min(MAX_NAME_SCAN)], |byte| byte.is_ascii_alphanumeric());
    let name = &bytes[..length];
    match (dialect, look_up(name, swar::pack(name))) {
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

/// Finds the longest legacy name, which needs no `;`, within the first `run` bytes.
fn find_legacy(bytes: &[u8], run: usize, in_attribute: bool) -> Option<(usize, &'static str)> {
    // `?a=1&copy=2` is a URL query. So in an attribute a name must be the whole run of letters and
    // digits, and must not be followed by `=`.
    if in_attribute && bytes.get(run) == Some(&b'=') {
        return None;
    }
    let shortest = if in_attribute { run } else { 2 };
    (shortest..=run.min(MAX_LEGACY_NAME_LENGTH)).rev().find_map(|length| {
        let name = &bytes[..length];
        let (text, flags) = look_up(name, swar::pack(name))?;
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
        assert_eq!(NAMES.iter().map(|row| row.0.len()).max(), Some(MAX_NAME_SCAN - 1));
        assert_eq!(with(LEGACY).map(|row| row.0.len()).max(), Some(MAX_LEGACY_NAME_LENGTH));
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
