//! The public type of an article's metadata, which is built even without the code that finds it.

/// The headline, authors and dates of a page, and a few other facts about it. A value that the page
/// does not state is `None` or empty.
///
/// It is part of a [`Page`](crate::Page) if `PageParts::article` requested it, which needs the
/// feature `article`. The type itself needs only `page`, so that every build can open a stored page
/// that has one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Article {
    /// The headline, without the site's name.
    pub headline: Option<String>,
    /// The name of each author, without "By" or a job title.
    pub authors: Vec<String>,
    /// The day of publication in the page's own time zone, as `YYYY-MM-DD`. If the page states only
    /// when it was updated, this can be that day.
    pub published: Option<String>,
    /// The day of the last update, in the same form. It is never before `published`.
    pub modified: Option<String>,
    /// The name of the site or its publisher.
    pub site: Option<String>,
    /// The summary that the page declares.
    pub description: Option<String>,
    /// The URL of the image that the page declares, resolved if it can be.
    pub image: Option<String>,
    /// The declared language as a well-formed BCP 47 tag, such as `en-US`.
    pub language: Option<String>,
}

impl Article {
    /// The bytes that count against the size limit.
    #[cfg(feature = "article")]
    pub(crate) fn bytes(&self) -> usize {
        let Self { headline, authors, published, modified, site, description, image, language } =
            self;
        let values = [headline, published, modified, site, description, image, language];
        values.into_iter().flatten().chain(authors).map(String::len).sum()
    }
}
