//! Counts the entries of archives, for the summary that `warc` prints and for its output folder.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};
use tagsift::warc::{Entry, OtherKind, SkipKind};

/// Every kind of skipped record. The first stands in for a kind that a later release has stored.
const SKIP_KINDS: [SkipKind; 4] =
    [SkipKind::Damaged, SkipKind::TooLarge, SkipKind::RefusedEncoding, SkipKind::NotHtml];
/// Every kind of other record. The first stands in for a kind that a later release has stored.
const OTHER_KINDS: [OtherKind; 9] = [
    OtherKind::Unknown,
    OtherKind::Status,
    OtherKind::MediaType,
    OtherKind::Revisit,
    OtherKind::Continuation,
    OtherKind::Conversion,
    OtherKind::Metadata,
    OtherKind::Request,
    OtherKind::Info,
];

/// The number of pages, and of skipped and other records by kind.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredCounts", into = "StoredCounts")]
pub struct Counts {
    pub pages: u64,
    skipped: BTreeMap<SkipKind, u64>,
    others: BTreeMap<OtherKind, u64>,
}

/// The JSON form of [`Counts`], in which each kind has the name that messages use.
#[derive(Serialize, Deserialize)]
struct StoredCounts {
    pages: u64,
    skipped: BTreeMap<String, u64>,
    others: BTreeMap<String, u64>,
}

impl Counts {
    pub fn add<T>(&mut self, entry: &Entry<T>) {
        match entry {
            Entry::Page(_) => self.pages += 1,
            Entry::Skipped(skipped) => *self.skipped.entry(skipped.kind).or_default() += 1,
            Entry::Other(kind) => *self.others.entry(*kind).or_default() += 1,
            _ => {}
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn merge(&mut self, other: &Self) {
        self.pages = self.pages.saturating_add(other.pages);
        add_all(&mut self.skipped, other.skipped.clone());
        add_all(&mut self.others, other.others.clone());
    }

    /// Explains why an archive with these counts has no pages, if it is empty or looks like a WET
    /// or WAT file.
    pub fn why_no_pages(&self) -> Option<&'static str> {
        let has = |kind| self.others.contains_key(&kind);
        let responses = [OtherKind::Status, OtherKind::MediaType, OtherKind::Revisit];
        if self.is_empty() {
            Some("it is empty")
        } else if self.pages > 0 || !self.skipped.is_empty() || responses.into_iter().any(has) {
            None
        } else if has(OtherKind::Conversion) {
            Some(
                "it has only text that was taken from them, as a WET file does; read the crawl's WARC files instead",
            )
        } else if has(OtherKind::Metadata) {
            Some(
                "it has only metadata about them, as a WAT file does; read the crawl's WARC files instead",
            )
        } else {
            None
        }
    }
}

fn add_all<K: Ord>(total: &mut BTreeMap<K, u64>, counts: impl IntoIterator<Item = (K, u64)>) {
    for (kind, count) in counts {
        let sum = total.entry(kind).or_default();
        *sum = sum.saturating_add(count);
    }
}

impl From<Counts> for StoredCounts {
    fn from(Counts { pages, skipped, others }: Counts) -> Self {
        Self { pages, skipped: by_name(skipped), others: by_name(others) }
    }
}

impl From<StoredCounts> for Counts {
    fn from(StoredCounts { pages, skipped, others }: StoredCounts) -> Self {
        Self { pages, skipped: by_kind(skipped, SKIP_KINDS), others: by_kind(others, OTHER_KINDS) }
    }
}

fn by_name(counts: BTreeMap<impl fmt::Display, u64>) -> BTreeMap<String, u64> {
    counts.into_iter().map(|(kind, count)| (kind.to_string(), count)).collect()
}

fn by_kind<K: Copy + Ord + fmt::Display, const N: usize>(
    counts: BTreeMap<String, u64>,
    kinds: [K; N],
) -> BTreeMap<K, u64> {
    let kind =
        |name: String| kinds.into_iter().find(|it| it.to_string() == name).unwrap_or(kinds[0]);
    let mut total = BTreeMap::new();
    add_all(&mut total, counts.into_iter().map(|(name, count)| (kind(name), count)));
    total
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.pages {
            0 => f.write_str("no pages")?,
            1 => f.write_str("1 page")?,
            pages => write!(f, "{pages} pages")?,
        }
        list(f, "skipped", &self.skipped)?;
        list(f, "other records", &self.others)
    }
}

fn list(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    counts: &BTreeMap<impl fmt::Display, u64>,
) -> fmt::Result {
    let counts: Vec<_> = counts.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    if counts.is_empty() { Ok(()) } else { write!(f, "; {title}: {}", counts.join(", ")) }
}
