//! The serde form of a page record.
//!
//! Formats such as bincode and postcard store a struct's values by position, without keys or a
//! count. A page in such a format always has exactly the [`POSITIONAL_KEYS`], or else stored pages
//! would not open. The other keys are optional, and need a format that stores keys.

use std::{collections::BTreeMap, fmt};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{
        MapAccess, SeqAccess, Visitor,
        value::{MapAccessDeserializer, SeqAccessDeserializer},
    },
};

use super::record::{Page, PageLink};
use crate::{article_record::Article, select::FieldValues};

/// The keys that every page has. This list must never change.
const POSITIONAL_KEYS: &[&str] = &[
    "url",
    "encoding",
    "title",
    "language",
    "canonical",
    "robots",
    "metadata",
    "json_ld",
    "text",
    "links",
    "truncated",
    "notices",
];

/// The derived form of a [`Page`]. The compiler checks that the two have the same fields.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Page", rename = "Page", default = "Page::default")]
struct PageKeys {
    url: Option<String>,
    encoding: String,
    title: Option<String>,
    language: Option<String>,
    canonical: Option<String>,
    robots: Vec<String>,
    metadata: BTreeMap<String, Vec<String>>,
    json_ld: Vec<String>,
    text: String,
    links: Vec<PageLink>,
    truncated: bool,
    notices: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<FieldValues>,
    #[serde(skip_serializing_if = "Option::is_none")]
    items: Option<Vec<FieldValues>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    article: Option<Article>,
    #[serde(skip_serializing_if = "Option::is_none")]
    main_score: Option<f64>,
}

/// Serializes a page as a map of unknown length. A positional format refuses that, instead of
/// writing values that it could not read back.
#[derive(Serialize)]
struct PageAsMap<'a> {
    #[serde(flatten, with = "PageKeys")]
    page: &'a Page,
}

impl Serialize for Page {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let has_optional_keys = self.fields.is_some()
            || self.items.is_some()
            || self.article.is_some()
            || self.main_score.is_some();
        if serializer.is_human_readable() || !has_optional_keys {
            PageKeys::serialize(self, serializer)
        } else {
            PageAsMap { page: self }.serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Page {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            PageKeys::deserialize(deserializer)
        } else {
            deserializer.deserialize_struct("Page", POSITIONAL_KEYS, PageVisitor)
        }
    }
}

/// Reads a page from a binary format, which may be positional or have keys.
struct PageVisitor;

impl<'de> Visitor<'de> for PageVisitor {
    type Value = Page;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("struct Page")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, values: A) -> Result<Page, A::Error> {
        PageKeys::deserialize(SeqAccessDeserializer::new(values))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Page, A::Error> {
        PageKeys::deserialize(MapAccessDeserializer::new(entries))
    }
}

impl Serialize for FieldValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de> Deserialize<'de> for FieldValues {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(FieldValuesVisitor)
    }
}

/// Reads a map of fields, and keeps their order.
struct FieldValuesVisitor;

impl<'de> Visitor<'de> for FieldValuesVisitor {
    type Value = FieldValues;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<FieldValues, A::Error> {
        let mut fields = Vec::new();
        while let Some((name, value)) = entries.next_entry::<String, _>()? {
            fields.push((name.into(), value));
        }
        Ok(FieldValues(fields))
    }
}
