//! Turns a tag name into a one-byte identity, in a few instructions.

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

/// A row of the table of elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element(u8);

const SLOT_BITS: u32 = 11;
/// Any odd number that gives each row a slot of its own. The build fails if it does not.
const MULTIPLIER: u64 = 0xF9BD_DEA5_D129_82E5;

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
    /// Stands for every name that is not in the table.
    pub(crate) const OTHER: Self = Self(0);
    pub(crate) const COUNT: usize = ELEMENTS.len();

    /// The element of a lower-case `name`.
    pub(crate) fn from_name(name: &str) -> Self {
        Self::from_name_and_key(name, swar::pack(name.as_bytes()))
    }

    /// The element of a lower-case `name` whose *key*, its first word, is known.
    #[inline]
    pub(crate) fn from_name_and_key(name: &str, key: u64) -> Self {
        let row = Self(TABLES.rows[slot(key)]);
        if row.key() == key || row.name() == name { row } else { Self::OTHER }
    }

    /// The element whose name is so short that this `key` is all of it.
    #[inline]
    pub(crate) fn from_short_key(key: u64) -> Option<Self> {
        Some(Self(TABLES.rows[slot(key)])).filter(|row| row.key() == key)
    }

    /// The key of a short name. For any other it is all ones, as no name's first word is.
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

    /// Whether it has any of `traits`.
    #[inline]
    pub(crate) const fn has(self, flags: ElementFlags) -> bool {
        TABLES.flags[self.0 as usize] & flags != 0
    }
}

/// The vocabulary that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// HTML.
    Html,
    /// SVG: `svg` and what lies in it, apart from the HTML in `foreignObject`, `desc` and `title`.
    Svg,
    /// MathML: `math` and what lies in it, apart from the HTML in its text elements.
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
