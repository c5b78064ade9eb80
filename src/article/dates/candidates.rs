//! Collects the candidates for the day of publication, and the stated days of modification.

use chrono::{Datelike, NaiveDate};

use super::mentions::{self, Label, Mention};
use crate::article::{
    context::PageContext,
    hints::Hints,
    position::{Placed, Position},
    ranker::Candidate,
};

/// The most lines between the headline and a date whose label, such as "Updated", is trusted to be
/// about the page.
const MAX_LINES: usize = 12;

/// The dates of a page.
#[derive(Debug)]
pub(in crate::article) struct Dates {
    pub(in crate::article) candidates: Vec<Placed<NaiveDate>>,
    /// The stated days of modification, from the most reliable.
    pub(in crate::article) modified: Vec<NaiveDate>,
}

impl Dates {
    /// Collects the dates of `page`. `anchor` is the headline's position.
    pub(in crate::article) fn collect(page: &PageContext<'_>, anchor: Option<&Position>) -> Self {
        let mut mentions = mentions::find(page, anchor);
        let is_about_page = |position: &Position| {
            position.line.abs_diff(anchor.map_or(0, |anchor| anchor.line)) <= MAX_LINES
                || position.own_hints(page).has(Hints::MODIFIED_PROPERTY)
        };
        let labelled = |label| {
            let own = mentions.iter().filter(move |it| it.label == Some(label));
            own.filter(|it| it.position.as_ref().is_none_or(is_about_page)).map(|it| it.found.date)
        };
        let modified = Vec::from_iter(labelled(Label::Modified));
        let published = labelled(Label::Published).next();
        // An update stands in for the publication only if the page does not state the two apart.
        let stated = mentions.iter().find(|it| it.is_explicit).map(|it| it.found.date);
        let is_update = |it: &Mention| {
            it.label == Some(Label::Modified) && stated.is_some_and(|date| it.found.date > date)
        };
        mentions.retain(|mention| !is_update(mention));

        let month_in_url = year_and_month(page.path());
        let candidates = mentions.into_iter().map(|mention| {
            let (date, mut candidate) = (mention.found.date, candidate(&mention));
            let is_in_month = month_in_url.map(|month| month == (date.year(), date.month()));
            for (condition, name) in [
                (mention.found.swapped.is_some(), "is ambiguous"),
                (date.ordinal() == 1, "is the first of January"),
                (published.is_some_and(|it| date < it), "is before the labelled one"),
                (published.is_some_and(|it| date > it), "is after the labelled one"),
                (modified.first().is_some_and(|&it| date > it), "is after the modification"),
                (is_in_month == Some(true), "is in the month of the URL"),
                (is_in_month == Some(false), "is not in the month of the URL"),
            ] {
                candidate.add_if(condition, "date", name);
            }
            (candidate, mention.position)
        });
        Self { candidates: candidates.collect(), modified }
    }
}

/// Returns a candidate with the features of `mention` alone.
fn candidate(mention: &Mention) -> Candidate<NaiveDate> {
    let Mention { found, source, detail, label, position, is_explicit } = mention;
    let (source, label) = match label {
        Some(Label::Modified) if position.is_none() => ("declared as modified", "modified"),
        Some(Label::Modified) => (*source, "modified"),
        Some(Label::Published) => (*source, "published"),
        Some(Label::Unrelated) => (*source, "unrelated"),
        None => (*source, "none"),
    };
    let mut candidate = Candidate::new(found.date, found.date.num_days_from_ce() as u64, source);
    candidate.is_explicit = *is_explicit;
    candidate.add("label", label);
    candidate.add_if(!detail.is_empty(), "detail", detail);
    candidate.add_if(position.is_some(), "form", found.form);
    candidate
}

/// Returns the year and month in a path such as `/2024/03/loans`.
fn year_and_month(path: &str) -> Option<(i32, u32)> {
    path.split('/').zip(path.split('/').skip(1)).find_map(|(year, month)| {
        let year = year.parse().ok().filter(|year| (1995..2100).contains(year))?;
        Some((year, month.parse().ok().filter(|month| (1..=12).contains(month))?))
    })
}
