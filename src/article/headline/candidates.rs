//! Collects the candidates for the headline: declared titles, their parts, and headings.

use super::{
    elements::{self, MAX_LENGTH},
    title::Title,
    words::WordSet,
};
use crate::{
    article::{
        context::PageContext,
        declared::Property,
        hints::Hints,
        ranker::{Candidate, Feature, bucket},
        strings::{clean_declared, fold, fold_hash, is_word_char},
    },
    util::strings::floor_char_boundary,
};

/// The most declared titles that become candidates, apart from the `title`.
const MAX_TITLES: usize = 8;

/// The candidates for a page's headline.
#[derive(Debug, Default)]
pub(in crate::article) struct Headlines {
    pub(in crate::article) candidates: Vec<Candidate<String>>,
    /// The element at which the article most likely starts. Bylines and dates are near it. Rules
    /// choose it, so that the features of bylines and dates never depend on the headline's weights.
    pub(in crate::article) anchor: Option<u32>,
    /// The site's name as a title spells it.
    pub(in crate::article) site: Option<String>,
}

impl Headlines {
    pub(in crate::article) fn collect(page: &PageContext<'_>) -> Self {
        let (mut headlines, mut comparer) = (Self::default(), Comparer::new(page));
        let declared = page.declarations.of(Property::Headline).iter().take(MAX_TITLES);
        let declared = declared.map(|it| (&it.value, it.source, it.detail));
        for (value, source, detail) in declared.chain([(&page.snapshot.title, "title", "")]) {
            let (text, first) = (clean_declared(value), headlines.candidates.len());
            if text.len() <= MAX_LENGTH && text.contains(is_word_char) {
                headlines.add_title(&text, source, detail, page);
                comparer.add_title(&headlines.candidates[first]);
            }
        }
        let mut best_rank = 0;
        for (candidate, node) in elements::find(page, &headlines.candidates) {
            let rank = anchor_rank(&candidate, node, comparer.compare(&candidate), page);
            if rank > best_rank {
                (headlines.anchor, best_rank) = (Some(node), rank);
            }
            let h1 = if candidate.source == "h1" { page.snapshot.text_of(node) } else { "" };
            headlines.candidates.push(candidate);
            headlines.candidates.extend(elements::parts_of_h1(h1));
        }
        for candidate in &mut headlines.candidates {
            let is_cut = candidate.value.ends_with("...") || candidate.value.ends_with('…');
            candidate.add_if(is_cut, "text", "ends with an ellipsis");
            candidate.add_if(candidate.value.contains('|'), "text", "has a bar");
            let comparison = comparer.compare(candidate);
            candidate.features.extend(comparison.features());
        }
        headlines
    }

    /// Adds the parts of a title, of which the first is the whole.
    fn add_title(
        &mut self,
        text: &str,
        source: &'static str,
        detail: &'static str,
        page: &PageContext<'_>,
    ) {
        let title = Title::new(text, &page.site);
        self.site = self.site.take().or(title.site.map(String::from));
        let resembles_site = |text: &str| page.site.resembles(&fold(text));
        for (part, name, rest) in title.parts() {
            let mut candidate = Candidate::new(part.to_owned(), fold_hash(part), source);
            candidate.add("part", name);
            candidate.add_if(!detail.is_empty(), "detail", detail);
            candidate.add_if(title.site.is_some(), "title", "had the site's name");
            if rest.is_empty() {
                candidate.add_if(
                    title.last_segment().is_some_and(resembles_site),
                    "title",
                    "ends like the site",
                );
            } else {
                candidate.add_if(rest.len() > part.len(), "rest", "is longer");
                candidate.add_if(resembles_site(rest), "rest", "resembles the site");
                candidate.add_count("words in the rest", rest.split(' ').count());
            }
            self.candidates.push(candidate);
        }
    }
}

/// Returns how likely an element is to start the article, from 1 up.
fn anchor_rank(
    candidate: &Candidate<String>,
    node: u32,
    comparison: Comparison,
    page: &PageContext<'_>,
) -> u8 {
    let (hints, is_in_title) = (elements::own_hints(node, page), comparison.quarters_in_title >= 3);
    let line = page.snapshot.line_of(node);
    match candidate.source {
        _ if comparison.is_site || hints.has(Hints::LOGO) => 1,
        "h1" if is_in_title => 6,
        "heading" if is_in_title && page.snapshot.paragraphs_before(line) < 3 => 5,
        "h1" => 4,
        _ if hints.has(Hints::TITLE) => 3,
        _ => 2,
    }
}

/// How a candidate compares with the site's name, the URL and the declared titles.
#[derive(Clone, Copy, Debug)]
struct Comparison {
    is_site: bool,
    resembles_site: bool,
    words: usize,
    quarters_in_url: usize,
    quarters_in_title: usize,
    quarters_of_title: usize,
}

impl Comparison {
    fn features(self) -> impl Iterator<Item = Feature> {
        let counts = [
            ("words", self.words),
            ("quarters in the URL", self.quarters_in_url),
            ("quarters in a title", self.quarters_in_title),
            ("quarters of a title", self.quarters_of_title),
        ];
        let site =
            [(self.is_site, "is the site's name"), (self.resembles_site, "resembles the site")];
        let site = site.into_iter().filter(|it| it.0).map(|it| ("text", it.1));
        counts.into_iter().map(|(group, count)| (group, bucket(count))).chain(site)
    }
}

/// Makes each [`Comparison`] once, because most candidates repeat an earlier one's value.
struct Comparer<'a> {
    page: &'a PageContext<'a>,
    path: WordSet,
    titles: Vec<(u64, WordSet)>,
    known: Vec<(u64, Comparison)>,
}

impl<'a> Comparer<'a> {
    fn new(page: &'a PageContext<'a>) -> Self {
        let path = WordSet::of(&page.path()[..floor_char_boundary(page.path(), MAX_LENGTH)]);
        Self { page, path, titles: Vec::new(), known: Vec::new() }
    }

    fn add_title(&mut self, title: &Candidate<String>) {
        if self.titles.iter().all(|known| known.0 != title.key) {
            self.titles.push((title.key, WordSet::of(&title.value)));
        }
    }

    fn compare(&mut self, candidate: &Candidate<String>) -> Comparison {
        if let Some(known) = self.known.iter().find(|known| known.0 == candidate.key) {
            return known.1;
        }
        let (folded, words) = (fold(&candidate.value), WordSet::of(&candidate.value));
        let overlaps = self.titles.iter().map(|title| words.overlap(&title.1));
        let most = overlaps.fold((0, 0), |most, it| (most.0.max(it.0), most.1.max(it.1)));
        let comparison = Comparison {
            is_site: self.page.site.is_name(&folded),
            resembles_site: self.page.site.resembles(&folded),
            words: words.len(),
            quarters_in_url: words.overlap(&self.path).0,
            quarters_in_title: most.0,
            quarters_of_title: most.1,
        };
        self.known.push((candidate.key, comparison));
        comparison
    }
}
