//! What the candidates for every value need to know about their page.

use std::{cell::Cell, sync::LazyLock};

use url::Url;

use super::{
    declared::{Declarations, Property},
    hints::Hints,
    keywords::KeywordMatcher,
    language::language_tag,
    ranker::{Feature, bucket},
    site::SiteNames,
    snapshot::Snapshot,
};

/// A page that has ended, with the facts that are worked out once.
#[derive(Debug)]
pub(super) struct PageContext<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) declarations: Declarations,
    /// The page's URL, or else its canonical URL.
    pub(super) url: Option<Url>,
    pub(super) language: Option<String>,
    pub(super) site: SiteNames,
    /// The hints of each node, once they have been asked for.
    hints: Vec<Cell<Option<Hints>>>,
}

impl<'a> PageContext<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        declarations: Declarations,
        url: Option<&Url>,
    ) -> Self {
        let url = url.cloned().or_else(|| Url::parse(snapshot.canonical.as_deref()?).ok());
        let declared = declarations.of(Property::Language);
        let headers = declared.iter().filter(|it| it.source == "header");
        let declared = headers.chain(declared).map(|it| &it.value);
        Self {
            language: snapshot.language.iter().chain(declared).find_map(|it| language_tag(it)),
            site: SiteNames::new(&declarations, url.as_ref()),
            hints: vec![Default::default(); snapshot.nodes.len()],
            snapshot,
            declarations,
            url,
        }
    }

    /// Returns the hints of `node`, without those of its ancestors.
    pub(super) fn hints(&self, node: u32) -> Hints {
        let cached = &self.hints[node as usize];
        let hints = cached.get().unwrap_or_else(|| Hints::of(self.snapshot, node));
        cached.set(Some(hints));
        hints
    }

    /// Returns the union of the hints of `nodes`.
    pub(super) fn hints_of_all(&self, nodes: impl Iterator<Item = u32>) -> Hints {
        nodes.fold(Hints::default(), |hints, node| hints | self.hints(node))
    }

    pub(super) fn path(&self) -> &str {
        self.url.as_ref().map_or("", Url::path)
    }

    /// Returns the features that show what kind of page this is.
    pub(super) fn features(&self) -> Vec<Feature> {
        static SECTIONS: LazyLock<KeywordMatcher<&str>> = LazyLock::new(|| {
            KeywordMatcher::new([
                ("article", "blog|news|article|/post|/story|/stories|/insights"),
                ("thread", "forum|thread|/topic|/t/|/question|/discussion|/comments"),
                ("product", "/product|/collection|/shop|/service|/categor"),
                ("manual", "/doc|/manual|/reference|/api|/wiki"),
            ])
        });
        let kinds = self.declarations.of(Property::Kind).iter().map(|it| ("page kind", it.detail));
        let sections = SECTIONS.find(self.path()).map(|section| ("URL section", section));
        let mut features = Vec::from_iter(kinds.chain(sections));
        features.push(("page paragraphs", bucket(self.snapshot.paragraphs_before(usize::MAX))));
        if self.url.is_some() && self.path() == "/" {
            features.push(("URL section", "front page"));
        }
        features.sort_unstable();
        features.dedup();
        features
    }
}
