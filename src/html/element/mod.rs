//! Identifies elements by a one-byte index, found from the tag name with a perfect hash.

mod names;
mod table;

use table::ELEMENTS;
pub(crate) use table::{
    BLOCK, CLEARS_FRAMESET_OK, CLOSES_IN_SCOPE, CLOSES_P, EXITS_FOREIGN_CONTENT, ElementFlags,
    FORMATTING, HEAD_CONTENT, HEADING, IMPLIED_END, MARKER, NOT_RENDERED, PREFORMATTED,
    SCOPE_BOUNDARY, SEPARATES_WORDS, SKIPS_RECONSTRUCTION, SPECIAL, TABLE_PART, VOID,
};

#[cfg(feature = "select")]
pub(crate) use names::table_by_element;
#[cfg(feature = "url")]
pub(crate) use table::AFFECTS_LINKS;

use crate::util::swar;

/// An element name, stored as its index in [`ELEMENTS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element(u8);

const SLOT_BITS: u32 = 11;
/// The multiplier of the perfect hash. Any odd number works that maps each name to a different
/// slot. The build fails if two names collide.
const MULTIPLIER: u64 = 0xF9BD_DEA5_D129_82E5;

/// Tables built from [`ELEMENTS`] at compile time. `rows` maps a hash slot to an element's index.
/// `keys` and `flags` are indexed by element.
struct LookupTables {
    rows: [u8; 1 << SLOT_BITS],
    keys: [u64; 256],
    flags: [ElementFlags; 256],
}

static TABLES: LookupTables = {
    let mut tables = LookupTables { rows: [0; _], keys: [u64::MAX; _], flags: [0; _] };
    let mut row = 1;
    while row < ELEMENTS.len() {
        let (name, flags) = ELEMENTS[row];
        let key = swar::pack(name.as_bytes());
        assert!(tables.rows[slot(key)] == 0, "two names share a slot: change MULTIPLIER");
        tables.rows[slot(key)] = row as u8;
        if name.len() <= swar::MAX_EXACT_LENGTH {
            tables.keys[row] = key;
        }
        tables.flags[row] = flags;
        row += 1;
    }
    tables
};

#[inline]
const fn slot(key: u64) -> usize {
    (key.wrapping_mul(MULTIPLIER) >> (u64::BITS - SLOT_BITS)) as usize
}

impl Element {
    /// Represents every name that is not in the table.
    pub(crate) const OTHER: Self = Self(0);
    pub(crate) const COUNT: usize = ELEMENTS.len();

    /// Looks up a lower-case `name`.
    pub(crate) fn from_name(name: &str) -> Self {
        Self::from_name_and_key(name, swar::pack(name.as_bytes()))
    }

    /// Looks up a lower-case `name` whose key is already known. A name's *key* is its first eight
    /// bytes, packed by [`swar::pack`].
    #[inline]
    pub(crate) fn from_name_and_key(name: &str, key: u64) -> Self {
        let row = Self(TABLES.rows[slot(key)]);
        if row.key() == key || row.name() == name { row } else { Self::OTHER }
    }

    /// Looks up a name by its key alone. This finds only names of up to seven bytes.
    #[inline]
    pub(crate) fn from_short_key(key: u64) -> Option<Self> {
        Some(Self(TABLES.rows[slot(key)])).filter(|row| row.key() == key)
    }

    /// Returns the key of the element's name. For `OTHER` and for a name of more than seven bytes,
    /// returns `u64::MAX`, which is the key of no name.
    #[inline]
    pub(crate) const fn key(self) -> u64 {
        TABLES.keys[self.0 as usize]
    }

    #[inline]
    pub(crate) const fn index(self) -> u8 {
        self.0
    }

    #[inline]
    pub(crate) const fn from_index(index: u8) -> Self {
        Self(index)
    }

    /// The name, or an empty string for an element that is not in the table.
    #[inline]
    pub(crate) fn name(self) -> &'static str {
        ELEMENTS.get(usize::from(self.0)).map_or("", |row| row.0)
    }

    /// Whether the element has any of `flags`.
    #[inline]
    pub(crate) const fn has(self, flags: ElementFlags) -> bool {
        TABLES.flags[self.0 as usize] & flags != 0
    }
}

/// The namespace that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// HTML.
    Html,
    /// SVG: `svg` and its descendants, except for the HTML inside `foreignObject`, `desc` and
    /// `title`.
    Svg,
    /// MathML: `math` and its descendants, except for the HTML inside its text elements.
    MathMl,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_exact_name_finds_a_row() {
        for &(name, _) in ELEMENTS {
            assert_eq!(Element::from_name(name).name(), name);
            assert_eq!(Element::from_name(&format!("{name}x")).name(), "");
        }
        assert_eq!(Element::from_name("plaintex").name(), "");
        assert_eq!(Element::from_name("plaintest").name(), "");
    }
}
