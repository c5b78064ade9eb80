//! Reads the declarations of META tags.

use super::declaration::{Declarations, Property};
use crate::article::snapshot::Snapshot;

/// Adds the declarations of the page's META tags.
pub(super) fn read(snapshot: &Snapshot, declarations: &mut Declarations) {
    let metas =
        snapshot.metas.iter().map(|it| (snapshot.string(&it.key), snapshot.string(&it.content)));
    let mut is_author_label = false;
    for (key, content) in metas {
        // A Twitter card can have pairs of a label and its data.
        if key.starts_with("twitter:label") {
            is_author_label = ["by", "von", "par", "por", "door", "da"]
                .contains(&content.rsplit(' ').next().unwrap_or(""));
        } else if key.starts_with("twitter:data") && is_author_label {
            declarations.add(Property::Author, ("Twitter card", ""), 0, content);
        } else if key == "og:type" {
            declarations.add(Property::Kind, ("Open Graph", open_graph_kind(content)), 0, "");
        } else if let Some((property, source)) = classify(key) {
            declarations.add(property, (source, ""), 0, content);
        }
    }
}

fn open_graph_kind(content: &str) -> &'static str {
    match &*content.to_ascii_lowercase() {
        "article" | "news" | "blog" => "Open Graph article",
        kind if kind.contains("product") => "Open Graph product",
        _ => "Open Graph site",
    }
}

/// Returns what a META `key` declares, and the name of its family of keys.
fn classify(key: &str) -> Option<(Property, &'static str)> {
    use Property::{Author, Description, Headline, Image, Language, Modified, Published, Site};

    Some(match key {
        "og:title" => (Headline, "Open Graph"),
        "twitter:title" => (Headline, "Twitter card"),
        "title" => (Headline, "META"),
        "author" => (Author, "META"),
        "article:author" | "og:article:author" | "og:author" => (Author, "Open Graph"),
        "citation_author" => (Author, "citation"),
        "article:published_time" | "og:article:published_time" => (Published, "Open Graph"),
        "article:modified_time" | "og:article:modified_time" => (Modified, "Open Graph"),
        "date" => (Published, "META"),
        "og:site_name" => (Site, "Open Graph"),
        "application-name" | "citation_journal_title" => (Site, "META"),
        "og:description" => (Description, "Open Graph"),
        "description" | "twitter:description" => (Description, "META"),
        "og:image" | "og:image:url" | "og:image:secure_url" => (Image, "Open Graph"),
        "twitter:image" | "twitter:image:src" | "image" => (Image, "META"),
        "content-language" => (Language, "header"),
        "og:locale" | "language" | "dc.language" => (Language, "META"),
        // These name an account, or an app's maker.
        _ if key.starts_with("twitter:") || key.starts_with("fediverse:") => return None,
        _ if key.starts_with("smartbanner:") || key.starts_with("apple-") => return None,
        _ => (classify_by_ending(key)?, "other META"),
    })
}

/// Dublin Core, analytics services and publishing systems each have their own prefix and
/// punctuation for the same few keys.
fn classify_by_ending(key: &str) -> Option<Property> {
    const ENDINGS: [(Property, &[&str]); 4] = [
        (
            Property::Modified,
            &[
                "modified",
                "modifiedtime",
                "modifieddate",
                "modifiedat",
                "updated",
                "updatedtime",
                "updatedat",
                "update",
                "updatedate",
                "lastmod",
                "revised",
            ],
        ),
        (
            Property::Published,
            &[
                "date",
                "published",
                "publishedtime",
                "publishtime",
                "publishedat",
                "pubtime",
                "issued",
                "created",
                "createdat",
                "releasetime",
            ],
        ),
        (Property::Author, &["author", "authors", "authorname", "creator", "byline", "byl"]),
        (
            Property::Headline,
            &[
                "headline",
                "dctitle",
                "dctermstitle",
                "citationtitle",
                "parselytitle",
                "sailthrutitle",
            ],
        ),
    ];
    let (mut buffer, mut start) = ([0; 16], 16);
    for letter in key.bytes().rev().filter(u8::is_ascii_lowercase).take(buffer.len()) {
        start -= 1;
        buffer[start] = letter;
    }
    let matches = |ending: &&str| buffer[start..].ends_with(ending.as_bytes());
    let property = ENDINGS.iter().find(|row| row.1.iter().any(matches))?.0;
    let is_other_date = || {
        ["expir", "valid", "event", "start", "end_", "current"].iter().any(|it| key.contains(it))
    };
    Some(property).filter(|_| !is_other_date())
}
