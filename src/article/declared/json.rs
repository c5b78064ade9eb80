//! Parses JSON into a tree that has only the keys that matter for an article.

use std::{borrow::Cow, fmt};

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::article::snapshot::MAX_VALUE_LENGTH;

/// A JSON value. Strings are borrowed where they can be.
#[derive(Debug)]
pub(super) enum Json<'a> {
    Text(Cow<'a, str>),
    List(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
    /// A number, a Boolean, null, or a string that is too long for a value. Hundreds of references
    /// can lead to one string, so this bounds the time of following them.
    Other,
}

/// Whether an object's `key` is kept. The values of other keys are skipped without allocating.
#[rustfmt::skip]
fn is_wanted(key: &str) -> bool {
    matches!(
        key,
        "@graph" | "@id" | "@type" | "@value" | "mainEntity" | "name" | "givenName" | "familyName"
            | "headline" | "author" | "creator" | "publisher" | "description" | "inLanguage"
            | "datePublished" | "dateCreated" | "uploadDate" | "dateModified" | "image" | "url"
    )
}

impl<'a> Json<'a> {
    /// Parses the content of a script. Anything around the value is ignored, such as the marks of a
    /// CDATA section or a semicolon.
    pub(super) fn parse(script: &'a str) -> Option<Self> {
        let script = script
            .split_once("<![CDATA[")
            .filter(|(before, _)| !before.contains('{'))
            .map_or(script, |it| it.1);
        let value = &script[script.find(['{', '['])?..];
        Self::deserialize(&mut serde_json::Deserializer::from_str(value)).ok()
    }

    /// Returns the entries of a list, or any other value alone.
    pub(super) fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Returns the values of an object's `key`.
    pub(super) fn get(&self, key: &str) -> &[Self] {
        let Self::Object(entries) = self else { return &[] };
        entries.iter().find(|entry| entry.0 == key).map_or(&[], |entry| entry.1.items())
    }

    /// Returns a string, or the string in a value object of JSON-LD, unless it is blank.
    pub(super) fn as_text(&self) -> Option<&str> {
        match self.get("@value").first().unwrap_or(self) {
            Self::Text(text) => Some(text.trim()).filter(|text| !text.is_empty()),
            _ => None,
        }
    }

    /// Returns the first value of `key`, if it is a string.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.get(key).first()?.as_text()
    }
}

impl<'de> Deserialize<'de> for Json<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Json<'de>, E> {
        Ok(if text.len() > MAX_VALUE_LENGTH { Json::Other } else { Json::Text(text.into()) })
    }

    fn visit_str<E>(self, text: &str) -> Result<Json<'de>, E> {
        Ok(if text.len() > MAX_VALUE_LENGTH {
            Json::Other
        } else {
            Json::Text(text.to_owned().into())
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json<'de>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element()? {
            items.push(item);
        }
        Ok(Json::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json<'de>, A::Error> {
        let mut entries: Vec<(Cow<'de, str>, _)> = Vec::new();
        while let Some(key) = access.next_key()? {
            match key {
                // Dropping repeated keys bounds the time of each lookup.
                Json::Text(key) if is_wanted(&key) && entries.iter().all(|it| it.0 != key) => {
                    entries.push((key, access.next_value()?));
                }
                _ => _ = access.next_value::<IgnoredAny>()?,
            }
        }
        Ok(Json::Object(entries))
    }

    fn visit_bool<E>(self, _: bool) -> Result<Json<'de>, E> {
        Ok(Json::Other)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Json<'de>, E> {
        Ok(Json::Other)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Json<'de>, E> {
        Ok(Json::Other)
    }

    fn visit_f64<E>(self, _: f64) -> Result<Json<'de>, E> {
        Ok(Json::Other)
    }

    fn visit_unit<E>(self) -> Result<Json<'de>, E> {
        Ok(Json::Other)
    }
}
