//! Makes the article's metadata from the snapshot of a page that has ended.

use chrono::NaiveDate;

use super::{
    authors,
    collector::ArticleCollector,
    context::PageContext,
    dates::Dates,
    declared::{self, Property},
    headline::Headlines,
    model,
    position::{Placed, Position, describe_all},
    ranker::{Feature, Ranking},
    strings::clean_declared,
};
use crate::{article_record::Article, links::UrlTable};

/// The candidates for each value that is ranked, and what was found along with them.
#[derive(Debug)]
pub(super) struct Rankings {
    pub(super) headline: Ranking<String>,
    pub(super) authors: Ranking<Vec<String>>,
    pub(super) published: Ranking<NaiveDate>,
    modified: Vec<NaiveDate>,
    site_in_title: Option<String>,
}

impl Rankings {
    pub(super) fn new(page: &PageContext<'_>) -> Self {
        let Headlines { candidates: headlines, anchor, site } = Headlines::collect(page);
        let anchor = anchor.map(|node| Position::of_node(node, page));
        let anchor = anchor.as_ref();
        let (authors, dates) = (authors::collect(page, anchor), Dates::collect(page, anchor));
        let (author_lines, date_lines) = (lines(&authors), lines(&dates.candidates));

        let kind = page.features();
        let mut features: Vec<Feature> = kind.clone();
        for (lines, name) in [(&author_lines, "byline"), (&date_lines, "date")] {
            let is_near = anchor
                .is_some_and(|anchor| lines.iter().any(|line| line.abs_diff(anchor.line) <= 8));
            features.extend(is_near.then_some(("near the headline", name)));
        }
        Self {
            headline: Ranking::new(headlines, &kind),
            authors: Ranking::new(describe_all(authors, anchor, &date_lines, page), &features),
            published: Ranking::new(
                describe_all(dates.candidates, anchor, &author_lines, page),
                &features,
            ),
            modified: dates.modified,
            site_in_title: site,
        }
    }
}

/// Returns the lines of the candidates that are in the text, apart from the weakest.
fn lines<T>(candidates: &[Placed<T>]) -> Vec<usize> {
    let strong = candidates.iter().filter(|it| it.0.source != "plain line");
    strong.filter_map(|it| Some(it.1.as_ref()?.line)).collect()
}

impl ArticleCollector {
    /// Ends the page.
    pub(super) fn context(&mut self) -> PageContext<'_> {
        self.finish();
        let declarations = declared::read(&mut self.snapshot);
        PageContext::new(&self.snapshot, declarations, self.url.as_ref())
    }

    /// Ends the page, and returns only its headline.
    pub(crate) fn headline(&mut self) -> Option<String> {
        let page = self.context();
        Ranking::new(Headlines::collect(&page).candidates, &page.features()).best(&model::HEADLINE)
    }

    /// Ends the page, and returns its metadata.
    pub(crate) fn extract(&mut self, urls: &mut UrlTable) -> Article {
        let page = self.context();
        let rankings = Rankings::new(&page);
        let published = rankings.published.best(&model::PUBLISHED);
        let modified = rankings.modified.into_iter().find(|&date| Some(date) >= published);
        let image = preferred(&page, Property::Image).next();
        Article {
            headline: rankings.headline.best(&model::HEADLINE),
            authors: rankings.authors.best(&model::AUTHORS).unwrap_or_default(),
            published: published.map(|date| date.to_string()),
            modified: modified.map(|date| date.to_string()),
            site: page.site.declared.clone().or(rankings.site_in_title),
            description: preferred(&page, Property::Description)
                .map(clean_declared)
                .find(|it| !it.is_empty()),
            image: image.map(|raw| urls.resolve_now(raw).unwrap_or(raw).into()),
            language: page.language.clone(),
        }
    }
}

/// Returns the declared values of `property`: those of Open Graph, of other META tags, and then of
/// JSON-LD.
fn preferred<'a>(page: &'a PageContext<'_>, property: Property) -> impl Iterator<Item = &'a str> {
    let mut declared = Vec::from_iter(page.declarations.of(property));
    declared.sort_by_key(|it| (it.source != "Open Graph", it.source != "META"));
    declared.into_iter().map(|it| &*it.value)
}
