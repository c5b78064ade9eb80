//! Exposes the candidates and their features to the training script, and the parsers to fuzzing.

use super::{
    authors::byline,
    collector::ArticleCollector,
    dates::parser::{self, DateLocale},
    extract::Rankings,
    ranker::{Feature, Ranking},
};

/// Whether any candidate for one value is explicit, and each candidate's value and features.
pub type Candidates = (bool, Vec<(Vec<String>, Vec<Feature>)>);

/// Returns the candidates for the headline, the authors and the day of publication.
pub(crate) fn candidates(collector: &mut ArticleCollector) -> [Candidates; 3] {
    fn flatten<T>(ranking: Ranking<T>, strings: fn(T) -> Vec<String>) -> Candidates {
        let (is_explicit, candidates) = (ranking.is_explicit(), ranking.candidates.into_iter());
        let flat =
            candidates.map(|it| (strings(it.value), [&*it.features, &ranking.shared].concat()));
        (is_explicit, flat.collect())
    }
    let Rankings { headline, authors, published, .. } = Rankings::new(&collector.context());
    [
        flatten(headline, |text| vec![text]),
        flatten(authors, |names| names),
        flatten(published, |date| vec![date.to_string()]),
    ]
}

/// Returns each date in `text` as `YYYY-MM-DD`, with the part of `text` that states it.
pub fn dates_in<'a>(text: &'a str, language: &str, is_month_first: bool) -> Vec<(String, &'a str)> {
    let dates = parser::find_dates(text, DateLocale { language, is_month_first });
    dates.map(|found| (found.date.to_string(), &text[found.range])).collect()
}

/// Returns the date in a declared value, and the date in the path of a URL.
pub fn date_of_value_and_path(text: &str) -> [Option<String>; 2] {
    let found = [parser::parse_value(text, DateLocale::default()), parser::parse_path(text)];
    found.map(|found| found.map(|found| found.date.to_string()))
}

/// Returns the names in a byline from the page's text, and those in the same declared value.
pub fn names_in(text: &str) -> [Vec<String>; 2] {
    [byline::parse(text).names, byline::parse_declared(text)]
}
