//! Recognizes the name of the page's site.

use url::Url;

use super::{
    declared::{Declarations, Property},
    strings::{clean_declared, fold},
};

const MAX_NAME_LENGTH: usize = 200;

/// The names that a site goes by.
#[derive(Debug)]
pub(super) struct SiteNames {
    /// The declared name that is most likely the site's own.
    pub(super) declared: Option<String>,
    /// Each declared name, the host without `www`, and each of its labels but the last, folded.
    folded: Vec<String>,
}

impl SiteNames {
    pub(super) fn new(declarations: &Declarations, url: Option<&Url>) -> Self {
        let mut declared = Vec::from_iter(declarations.of(Property::Site).iter().take(8));
        declared.sort_by_key(|it| (it.source != "Open Graph", it.detail == "organization"));
        let is_name =
            |name: &String| (1..=MAX_NAME_LENGTH).contains(&name.len()) && !name.contains("://");
        let names =
            Vec::from_iter(declared.iter().map(|it| clean_declared(&it.value)).filter(is_name));
        let host = url.and_then(Url::domain).unwrap_or_default().trim_start_matches("www.");
        let labels = host.rsplit('.').skip(1).take(4).filter(|label| label.len() > 2);
        Self {
            folded: names
                .iter()
                .map(String::as_str)
                .chain([host])
                .chain(labels)
                .map(fold)
                .collect(),
            declared: names.into_iter().next(),
        }
    }

    /// Whether a folded text is a declared name or the host.
    pub(super) fn is_name(&self, folded: &str) -> bool {
        !folded.is_empty() && self.folded.iter().any(|name| name == folded)
    }

    /// Whether a folded text and a name contain one another, and are of similar length.
    pub(super) fn resembles(&self, folded: &str) -> bool {
        self.folded.iter().any(|name| {
            let (short, long) =
                if name.len() < folded.len() { (&**name, folded) } else { (folded, &**name) };
            short.len() >= 3 && long.len() <= short.len() + 16 && long.contains(short)
        })
    }
}
