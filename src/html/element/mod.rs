//! Turns a tag name into a one-byte identity, in a few instructions.

mod names;
mod table;

use table::ELEMENTS;
pub(crate) use table::{
    APART, BARS_FRAMESET, BLOCK, BLOCK_END, BREAKS_OUT, CLOSES_P, FORMATTING, HEAD_CONTENT,
    HEADING, IMPLIED_END, KEEPS_CLOSED, MARKER, PREFORMATTED, SCOPE, SPECIAL, TABLE_PART, Traits,
    UNREAD, VOID,
};

#[cfg(feature = "select")]
pub(crate) use names::by_number;
#[cfg(feature = "url")]
pub(crate) use table::LINKS;

use crate::util::swar;

/// A row of the table of elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element(u8);

const SLOT_BITS: u32 = 11;
/// Any odd number that gives each row a slot of its own. The build fails if it does not.
const MULTIPLIER: u64 = 0xF9BD_DEA5_D129_82E5;

struct Tables {
    rows: [u8; 1 << SLOT_BITS],
    keys: [u64; 256],
    traits: [Traits; 256],
}

static TABLES: Tables = {
    let mut tables = Tables { rows: [0; _], keys: [u64::MAX; _], traits: [0; _] };
    let mut row = 1;
    while row < ELEMENTS.len() {
        let (name, traits) = ELEMENTS[row];
        let key = swar::pack(name.as_bytes());
        assert!(tables.rows[slot(key)] == 0, "two names share a slot: change MULTIPLIER");
        tables.rows[slot(key)] = row as u8;
        if name.len() <= swar::MAX_EXACT_LENGTH {
            tables.keys[row] = key;
        }
        tables.traits[row] = traits;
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
    pub(crate) fn named(name: &str) -> Self {
        Self::with_key(name, swar::pack(name.as_bytes()))
    }

    /// The element of a lower-case `name` whose *key*, its first word, is known.
    #[inline]
    pub(crate) fn with_key(name: &str, key: u64) -> Self {
        let row = Self(TABLES.rows[slot(key)]);
        if row.key() == key || row.name() == name { row } else { Self::OTHER }
    }

    /// The element whose name is so short that this `key` is all of it.
    #[inline]
    pub(crate) fn with_short_key(key: u64) -> Option<Self> {
        Some(Self(TABLES.rows[slot(key)])).filter(|row| row.key() == key)
    }

    /// The key of a short name. For any other it is all ones, as no name's first word is.
    #[inline]
    pub(crate) const fn key(self) -> u64 {
        TABLES.keys[self.0 as usize]
    }

    #[inline]
    pub(crate) const fn number(self) -> u8 {
        self.0
    }

    #[inline]
    pub(crate) const fn numbered(number: u8) -> Self {
        Self(number)
    }

    /// The name, or an empty string for an element that is not in the table.
    #[inline]
    pub(crate) fn name(self) -> &'static str {
        ELEMENTS.get(usize::from(self.0)).map_or("", |row| row.0)
    }

    /// Whether it has any of `traits`.
    #[inline]
    pub(crate) const fn has(self, traits: Traits) -> bool {
        TABLES.traits[self.0 as usize] & traits != 0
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
            assert_eq!(Element::named(name).name(), name);
            assert_eq!(Element::named(&format!("{name}x")).name(), "");
        }
        assert_eq!(Element::named("plaintex").name(), "");
        assert_eq!(Element::named("plaintest").name(), "");
    }
}
