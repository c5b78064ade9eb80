//! What an element's tag and names suggest about its text.

use std::{ops::BitOr, sync::LazyLock};

use super::{keywords::KeywordMatcher, snapshot::Snapshot};
use crate::html::element::Element;

/// Each hint's name, the elements that have it, and the parts of names that give it.
const HINTS: [(&str, &[&str], &str); 30] = [
    ("author", &[], "author|autor|auteur|writer|creator|journalist|reporter|contributor|verfasser"),
    ("author property", &[], "@author|@creator|@dc:creator|@schema:author"),
    ("byline", &["address"], "byline|by-line|by_line|posted-by|postedby|posted_by|signature|vcard"),
    ("user", &[], "user|poster|nickname|member|profile"),
    ("published", &[], "publish|pubdate|pub-date|posted|created"),
    ("published property", &[], "@datepublished|@datecreated|@dc:date|@schema:datepublished"),
    ("modified", &[], "update|modif|edited|lastmod"),
    ("modified property", &[], "@datemodified|@schema:datemodified"),
    ("title", &[], "title|headline|heading|titel|titre|titulo"),
    ("headline property", &[], "@headline"),
    ("comment", &[], "comment|kommentar|respond|review|testimonial"),
    ("name", &[], "name"),
    ("name property", &[], "@name"),
    ("date", &["time"], "date|datum|time|fecha"),
    ("meta", &[], "meta|info|details"),
    ("reply", &[], "reply|replies|answer"),
    ("quote", &["blockquote", "cite"], "quote"),
    ("teaser", &[], "related|teaser|recommend|popular|recent|latest|card|trending|promo|carousel"),
    ("sidebar", &["aside"], "sidebar|widget"),
    ("menu", &["nav", "button"], "nav|menu|breadcrumb"),
    ("header", &["header"], "header|hero"),
    ("footer", &["footer"], "footer"),
    ("caption", &["figure", "figcaption"], "caption|credit|photo|copyright"),
    ("logo", &[], "logo|brand|site-title|site-name|sitename|sitetitle|blog-title|site-description"),
    ("article", &["article"], "article|post|entry|story"),
    ("subtitle", &[], "subtitle|sub-title|subhead|kicker|overline|topline|eyebrow|dachzeile|label"),
    ("biography", &[], "bio|description|role|job|position|about"),
    ("hidden", &["dialog"], "hidden|sr-only|screen-reader|modal|cookie|consent|popup"),
    ("link", &["a"], "permalink"),
    ("list", &["li", "table"], "list"),
];

/// A set of the rows of [`HINTS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Hints(u32);

impl Hints {
    pub(super) const AUTHOR: Self = Self(0b111);
    pub(super) const PUBLISHED: Self = Self(0b11 << 4);
    pub(super) const MODIFIED: Self = Self(0b11 << 6);
    pub(super) const MODIFIED_PROPERTY: Self = Self(1 << 7);
    pub(super) const TITLE: Self = Self(0b11 << 8);
    pub(super) const NAME_PROPERTY: Self = Self(1 << 12);
    pub(super) const DATE: Self = Self(1 << 13);
    pub(super) const LOGO: Self = Self(1 << 23);

    /// Returns the hints of one node, without those of its ancestors.
    pub(super) fn of(snapshot: &Snapshot, node: u32) -> Self {
        static BY_NAME: LazyLock<KeywordMatcher<Hints>> = LazyLock::new(|| {
            KeywordMatcher::new(HINTS.iter().zip(0..).map(|(row, bit)| (Hints(1 << bit), row.2)))
        });
        static BY_ELEMENT: LazyLock<[Hints; 256]> = LazyLock::new(|| {
            let mut table = [Hints::default(); 256];
            for (row, bit) in HINTS.iter().zip(0..) {
                for name in row.1 {
                    let element = Element::from_name(name);
                    table[usize::from(element.index())].0 |= 1 << bit;
                }
            }
            table
        });
        let own = BY_ELEMENT[usize::from(snapshot.node(node).element.index())];
        BY_NAME.find(snapshot.names_of(node).0).fold(own, Self::bitor)
    }

    /// Whether any of `hints` is in the set.
    pub(super) fn has(self, hints: Self) -> bool {
        self.0 & hints.0 != 0
    }

    pub(super) fn without(self, hints: Self) -> Self {
        Self(self.0 & !hints.0)
    }

    pub(super) fn names(self) -> impl Iterator<Item = &'static str> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let row = HINTS.get(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(row.0)
        })
    }
}

impl BitOr for Hints {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_constant_names_its_rows() {
        for (hints, names) in [
            (Hints::AUTHOR, &["author", "author property", "byline"][..]),
            (Hints::PUBLISHED, &["published", "published property"]),
            (Hints::MODIFIED, &["modified", "modified property"]),
            (Hints::MODIFIED_PROPERTY, &["modified property"]),
            (Hints::TITLE, &["title", "headline property"]),
            (Hints::NAME_PROPERTY, &["name property"]),
            (Hints::DATE, &["date"]),
            (Hints::LOGO, &["logo"]),
        ] {
            assert_eq!(Vec::from_iter(hints.names()), names);
        }
    }
}
