//! The serde forms of an archived page and its record.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::entry::{ArchivedPage, Record};
use crate::page::Page;

/// The derived form of an [`ArchivedPage`]. It is flattened, so it needs a format that stores keys.
#[derive(Serialize, Deserialize)]
#[serde(remote = "ArchivedPage", rename = "ArchivedPage", default = "ArchivedPage::default")]
struct ArchivedPageKeys {
    #[serde(flatten)]
    page: Page,
    #[serde(with = "RecordKeys")]
    record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    headers: Option<Vec<(String, String)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    html: Option<String>,
}

/// The derived form of a [`Record`].
#[derive(Serialize, Deserialize)]
#[serde(remote = "Record", rename = "Record", default = "Record::default")]
struct RecordKeys {
    id: Option<String>,
    date: Option<String>,
    uri: Option<String>,
    offset: u64,
    truncated: bool,
    digest: Option<String>,
}

/// The form of a [`Record`] on its own in a binary format, which may store values by position. The
/// list of stored values must never change, or else stored records would not open.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Record", rename = "Record", default = "Record::default")]
struct PositionalRecord {
    id: Option<String>,
    date: Option<String>,
    uri: Option<String>,
    offset: u64,
    truncated: bool,
    #[serde(skip)]
    digest: Option<String>,
}

impl Serialize for ArchivedPage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ArchivedPageKeys::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for ArchivedPage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ArchivedPageKeys::deserialize(deserializer)
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            RecordKeys::serialize(self, serializer)
        } else {
            PositionalRecord::serialize(self, serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            RecordKeys::deserialize(deserializer)
        } else {
            PositionalRecord::deserialize(deserializer)
        }
    }
}
