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

    /// Explains why the records counted since `before` had no pages, if they look like a WET or WAT
    /// file.
    pub fn why_no_pages_since(&self, before: &Self) -> Option<&'static str> {
        let has = |kind| self.others.get(&kind) != before.others.get(&kind);
        let responses = [OtherKind::Status, OtherKind::MediaType, OtherKind::Revisit];
        if self.pages > before.pages
            || self.skipped != before.skipped
            || responses.into_iter().any(has)
        {
            None
        } else if has(OtherKind::Conversion) {
            Some("it has only text that was taken from them, as a WET file does")
        } else {
            has(OtherKind::Metadata)
                .then_some("it has only metadata about them, as a WAT file does")
        }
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
