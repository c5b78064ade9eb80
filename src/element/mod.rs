//! Turns a tag name into a one-byte identity, in a few instructions.

mod table;

use table::ELEMENTS;
#[cfg(feature = "url")]
pub(crate) use table::LINKS;
pub(crate) use table::{
    ANY, BARS_FRAMESET, BLOCK, BREAKS_OUT, CLOSES_P, FORMATTING, HEADING, PREFORMATTED, SCOPE,
    SIBLING, SPECIAL, SWITCHES, TABLE_PART, Traits, UNSEEN, UNSTACKED,
};

use crate::word;

/// A row of the table of elements or, for any other name, one of 128 hash buckets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element(u8);

const FIRST_BUCKET: u8 = 128;
const SLOT_BITS: u32 = 10;
/// Any odd number that gives each row a slot of its own. The build fails if it does not.
const MULTIPLIER: u64 = 0x12D4_0507_71D7_B14F;

struct Tables {
    rows: [u8; 1 << SLOT_BITS],
    /// All ones, which no name has, where the key does not settle the name: for long names and for buckets.
    keys: [u64; 256],
    traits: [Traits; 256],
}

static TABLES: Tables = {
    let mut tables = Tables { rows: [0; _], keys: [u64::MAX; _], traits: [ANY; _] };
    let mut row = 0;
    while row < ELEMENTS.len() {
        let (name, traits) = ELEMENTS[row];
        let key = word::first(name.as_bytes());
        assert!(tables.rows[slot(key)] == 0, "two names share a slot: change MULTIPLIER");
        tables.rows[slot(key)] = row as u8;
        tables.keys[row] = if row > 0 && name.len() <= word::WHOLE { key } else { u64::MAX };
        tables.traits[row] |= traits;
        row += 1;
    }
    tables
};

#[inline]
const fn slot(key: u64) -> usize {
    (key.wrapping_mul(MULTIPLIER) >> (u64::BITS - SLOT_BITS)) as usize
}

impl Element {
    pub(crate) const INTEGRATION_POINT: Self = Self(0);
    pub(crate) const A: Self = Self::listed("a");
    pub(crate) const ADDRESS: Self = Self::listed("address");
    pub(crate) const BR: Self = Self::listed("br");
    pub(crate) const BUTTON: Self = Self::listed("button");
    pub(crate) const DD: Self = Self::listed("dd");
    pub(crate) const DIV: Self = Self::listed("div");
    pub(crate) const DT: Self = Self::listed("dt");
    pub(crate) const FONT: Self = Self::listed("font");
    pub(crate) const FRAME: Self = Self::listed("frame");
    pub(crate) const FRAMESET: Self = Self::listed("frameset");
    pub(crate) const HEAD: Self = Self::listed("head");
    pub(crate) const HTML: Self = Self::listed("html");
    pub(crate) const IFRAME: Self = Self::listed("iframe");
    pub(crate) const INPUT: Self = Self::listed("input");
    pub(crate) const LI: Self = Self::listed("li");
    pub(crate) const LISTING: Self = Self::listed("listing");
    pub(crate) const MATH: Self = Self::listed("math");
    pub(crate) const META: Self = Self::listed("meta");
    pub(crate) const NOEMBED: Self = Self::listed("noembed");
    pub(crate) const NOFRAMES: Self = Self::listed("noframes");
    pub(crate) const NOSCRIPT: Self = Self::listed("noscript");
    pub(crate) const OL: Self = Self::listed("ol");
    pub(crate) const OPTION: Self = Self::listed("option");
    pub(crate) const P: Self = Self::listed("p");
    pub(crate) const PLAINTEXT: Self = Self::listed("plaintext");
    pub(crate) const PRE: Self = Self::listed("pre");
    pub(crate) const SCRIPT: Self = Self::listed("script");
    pub(crate) const STYLE: Self = Self::listed("style");
    pub(crate) const SVG: Self = Self::listed("svg");
    pub(crate) const TABLE: Self = Self::listed("table");
    pub(crate) const TBODY: Self = Self::listed("tbody");
    pub(crate) const TD: Self = Self::listed("td");
    pub(crate) const TEMPLATE: Self = Self::listed("template");
    pub(crate) const TEXTAREA: Self = Self::listed("textarea");
    pub(crate) const TH: Self = Self::listed("th");
    pub(crate) const TITLE: Self = Self::listed("title");
    pub(crate) const TR: Self = Self::listed("tr");
    pub(crate) const UL: Self = Self::listed("ul");
    pub(crate) const XMP: Self = Self::listed("xmp");

    /// The element of a lower-case `name`.
    pub(crate) fn named(name: &str) -> Self {
        Self::with_key(name, word::first(name.as_bytes()))
    }

    /// The element of a lower-case `name` whose *key*, its first word, is known.
    #[inline(always)]
    pub(crate) fn with_key(name: &str, key: u64) -> Self {
        let slot = slot(key);
        let row = Self(TABLES.rows[slot]);
        if row.has_key(key) { row } else { row.confirm(name, slot) }
    }

    #[inline(always)]
    pub(crate) fn with_short_key(key: u64) -> Option<Self> {
        Some(Self(TABLES.rows[slot(key)])).filter(|row| row.has_key(key))
    }

    #[cold]
    fn confirm(self, name: &str, slot: usize) -> Self {
        if self.name() == name { self } else { Self(FIRST_BUCKET | (slot + name.len()) as u8) }
    }

    /// Whether this is a listed element with a short name, and `key` is that name's.
    #[inline]
    pub(crate) fn has_key(self, key: u64) -> bool {
        TABLES.keys[usize::from(self.0)] == key
    }

    #[inline]
    pub(crate) fn number(self) -> u8 {
        self.0
    }

    #[inline]
    pub(crate) fn numbered(number: u8) -> Self {
        Self(number)
    }

    const fn listed(name: &str) -> Self {
        let mut row = 0;
        while word::first(ELEMENTS[row].0.as_bytes()) != word::first(name.as_bytes()) {
            row += 1;
        }
        Self(row as u8)
    }

    /// The name, or an empty string for an element that is not in the table.
    pub(crate) fn name(self) -> &'static str {
        ELEMENTS.get(usize::from(self.0)).map_or("", |row| row.0)
    }

    /// Whether it has any of `traits`.
    #[inline]
    pub(crate) fn has(self, traits: Traits) -> bool {
        TABLES.traits[usize::from(self.0)] & traits != 0
    }
}

/// The elements that only matter for their links.
#[cfg(feature = "url")]
impl Element {
    pub(crate) const AREA: Self = Self::listed("area");
    pub(crate) const BASE: Self = Self::listed("base");
    pub(crate) const FORM: Self = Self::listed("form");
    pub(crate) const IMAGE: Self = Self::listed("image");
    pub(crate) const IMG: Self = Self::listed("img");
    pub(crate) const LINK: Self = Self::listed("link");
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
