//! The names of the attributes that several jobs read.

use crate::util::swar;

/// An attribute's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AttributeName {
    /// Every name that is not listed here.
    Other,
    AriaHidden,
    Class,
    Content,
    DataTestid,
    Datetime,
    Hidden,
    Href,
    HttpEquiv,
    Id,
    Itemprop,
    Itemtype,
    Name,
    Property,
    Rel,
    Role,
    Style,
    Title,
    Type,
}

/// Each name with its spelling, in the order of the variants.
const NAMES: [(AttributeName, &str); AttributeName::COUNT] = [
    (AttributeName::Other, ""),
    (AttributeName::AriaHidden, "aria-hidden"),
    (AttributeName::Class, "class"),
    (AttributeName::Content, "content"),
    (AttributeName::DataTestid, "data-testid"),
    (AttributeName::Datetime, "datetime"),
    (AttributeName::Hidden, "hidden"),
    (AttributeName::Href, "href"),
    (AttributeName::HttpEquiv, "http-equiv"),
    (AttributeName::Id, "id"),
    (AttributeName::Itemprop, "itemprop"),
    (AttributeName::Itemtype, "itemtype"),
    (AttributeName::Name, "name"),
    (AttributeName::Property, "property"),
    (AttributeName::Rel, "rel"),
    (AttributeName::Role, "role"),
    (AttributeName::Style, "style"),
    (AttributeName::Title, "title"),
    (AttributeName::Type, "type"),
];

const SLOT_BITS: u32 = 6;

/// A perfect hash table of the names, and the key of each name.
static TABLES: ([AttributeName; 1 << SLOT_BITS], [u64; AttributeName::COUNT]) = {
    let (mut slots, mut keys, mut index) = ([AttributeName::Other; _], [0; _], 1);
    while index < NAMES.len() {
        let (name, spelling) = NAMES[index];
        keys[index] = swar::pack(spelling.as_bytes());
        assert!(name as usize == index, "the names are out of order");
        assert!(matches!(slots[slot(keys[index])], AttributeName::Other), "two names collide");
        slots[slot(keys[index])] = name;
        index += 1;
    }
    (slots, keys)
};

impl AttributeName {
    pub(crate) const COUNT: usize = Self::Type as usize + 1;

    /// Looks up a lower-case `name`, whose first eight bytes are [packed](swar::pack) in `key`.
    #[inline(always)]
    pub(crate) fn of(name: &[u8], key: u64) -> Self {
        let candidate = TABLES.0[slot(key)];
        if TABLES.1[candidate as usize] != key {
            return Self::Other;
        }
        if name.len() > swar::MAX_EXACT_LENGTH {
            candidate.verify_spelling(name)
        } else {
            candidate
        }
    }

    #[cold]
    fn verify_spelling(self, name: &[u8]) -> Self {
        if NAMES[self as usize].1.as_bytes() == name { self } else { Self::Other }
    }
}

/// The rotation was chosen so that no two names collide. The build fails if any do.
const fn slot(key: u64) -> usize {
    swar::fibonacci_hash(key.rotate_right(8), SLOT_BITS) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn look_up(name: &str) -> AttributeName {
        AttributeName::of(name.as_bytes(), swar::pack(name.as_bytes()))
    }

    #[test]
    fn a_name_is_found_only_by_its_whole_spelling() {
        for (name, spelling) in NAMES.into_iter().skip(1) {
            assert_eq!(look_up(spelling), name);
            assert_eq!(look_up(&format!("{spelling}s")), AttributeName::Other);
            assert_eq!(look_up(&spelling[..spelling.len() - 1]), AttributeName::Other);
        }
    }
}
