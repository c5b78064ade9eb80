//! A value that a page declares for programs to read, and a list of them.

use crate::article::snapshot::MAX_VALUE_LENGTH;

/// The most declarations kept of one property. It is also the most authors of an article.
pub(in crate::article) const MAX_PER_PROPERTY: usize = 64;

/// The sources of the JSON-LD entities that certainly have an author and a date if they name one.
pub(super) const ARTICLE: &str = "JSON-LD article";
pub(super) const THREAD: &str = "JSON-LD thread";

/// What a declaration is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::article) enum Property {
    Headline,
    Author,
    Published,
    Modified,
    Site,
    Description,
    Image,
    Language,
    /// The kind of page. Only the declaration's `detail` matters.
    Kind,
}

/// A value from a META tag or from JSON-LD.
#[derive(Debug)]
pub(in crate::article) struct Declaration {
    /// The family of META keys, or the kind of JSON-LD entity.
    pub(in crate::article) source: &'static str,
    /// More about the source, such as the key in the entity.
    pub(in crate::article) detail: &'static str,
    /// The number of the JSON-LD entity, from 1. It is 0 for a META tag.
    pub(in crate::article) number: usize,
    /// The value as written.
    pub(in crate::article) value: String,
}

impl Declaration {
    pub(in crate::article) fn is_from_json_ld(&self) -> bool {
        self.number > 0
    }

    /// Whether the declaration is from a JSON-LD entity that is an article or a forum's thread.
    pub(in crate::article) fn describes_article(&self) -> bool {
        [ARTICLE, THREAD].contains(&self.source)
    }
}

/// The declarations of a page, by property. Each list starts with the most reliable source.
#[derive(Debug, Default)]
pub(in crate::article) struct Declarations([Vec<Declaration>; Property::Kind as usize + 1]);

impl Declarations {
    pub(in crate::article) fn of(&self, property: Property) -> &[Declaration] {
        &self.0[property as usize]
    }

    pub(super) fn add(
        &mut self,
        property: Property,
        (source, detail): (&'static str, &'static str),
        number: usize,
        value: &str,
    ) {
        let declarations = &mut self.0[property as usize];
        if declarations.len() < MAX_PER_PROPERTY && value.len() <= MAX_VALUE_LENGTH {
            declarations.push(Declaration { source, detail, number, value: value.into() });
        }
    }
}
