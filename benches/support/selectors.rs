//! The selectors that are timed.

use std::sync::LazyLock;

use tagsift::Selectors;

/// Typical selectors of a scraper, each with the attribute to read. `None` means to read the text.
pub const FIELDS: [(&str, Option<&str>); 8] = [
    ("title", None),
    ("a[href]", Some("href")),
    ("img[src]", Some("src")),
    ("meta[property^='og:'][content]", Some("content")),
    ("h2", None),
    ("nav a[href]", Some("href")),
    ("ul > li > a", None),
    (".title", None),
];

const MORE_SELECTORS: &str = "h1|h3|#content p|#footer a|#header img|.price|.date|.author|.byline a|.breadcrumb li|.nav-item > a|\
    .card-title|.product .name|.rating|.tags a|.pagination a|.summary|.comment|.active > a|.logo img|article h2 a|\
    article time|main > section > h2|table tr > th|td:first-child|dl > dt|dt + dd|h2 + p|h3 ~ ul > li|form input[name]|\
    select > option:first-child|link[rel=canonical]|link[rel~=alternate]|meta[name=description]|meta[name=robots]|\
    script[type='application/ld+json']|[itemprop=name]|[role=main] h1|a[href$='.pdf']|video source|figure > figcaption|\
    blockquote:not(.twitter-tweet)";

fn fields() -> impl Iterator<Item = String> {
    FIELDS.iter().map(|(css, attribute)| {
        attribute.map_or(format!("{css} ::text"), |name| format!("{css}::attr({name})"))
    })
}

pub static EIGHT: LazyLock<Selectors> =
    LazyLock::new(|| Selectors::new(fields()).expect("valid selectors"));
pub static FIFTY: LazyLock<Selectors> = LazyLock::new(|| {
    let all: Vec<_> = fields().chain(MORE_SELECTORS.split('|').map(String::from)).collect();
    assert_eq!(all.len(), 50);
    Selectors::new(all).expect("valid selectors")
});
