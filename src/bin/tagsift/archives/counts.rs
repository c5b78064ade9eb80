//! Counts the entries of archives, for the summary that `warc` prints.

use std::{collections::BTreeMap, fmt};

use tagsift::warc::{Entry, OtherKind, SkipKind};

/// The number of pages, and of skipped and other records by kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub pages: u64,
    skipped: BTreeMap<SkipKind, u64>,
    others: BTreeMap<OtherKind, u64>,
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
        merge(&mut self.skipped, &other.skipped);
        merge(&mut self.others, &other.others);
    }

    /// Explains why an archive with these counts has no pages, if it is empty or looks like a WET or
    /// WAT file.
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

fn merge<K: Copy + Ord>(total: &mut BTreeMap<K, u64>, other: &BTreeMap<K, u64>) {
    for (&kind, &count) in other {
        let sum = total.entry(kind).or_default();
        *sum = sum.saturating_add(count);
    }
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
