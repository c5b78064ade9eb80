//! Selects the parts of the page record.

use crate::{
    document::TextNeeds,
    select::{Fields, Items},
    text::TextFilter,
};

/// Selects which parts of a page's record, a [`Page`](crate::Page), are built. By default these are
/// the text, the links and the metadata. A part that is off stays empty, and costs nothing.
///
/// Each part is the same whichever others are built, unless the [size
/// limit](crate::Options::size_limit) is reached.
///
/// ```
/// use tagsift::{Options, PageParts, PageReader, TextFilter};
///
/// let parts = PageParts::new().links(false).filter(TextFilter::new().visible(true));
/// let reader = PageReader::with_parts(Options::new(), None, &parts);
/// let page = reader.read(b"<a href=/>Home</a><p hidden>Offer")?;
/// assert_eq!((&*page.text, page.links.len()), ("Home", 0));
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PageParts {
    pub(super) text: bool,
    pub(super) markdown: bool,
    pub(super) markdown_urls: bool,
    pub(super) filter: TextFilter,
    pub(super) links: bool,
    pub(super) all_sources: bool,
    pub(crate) metadata: bool,
    pub(super) article: bool,
    pub(super) main_score: bool,
    pub(super) fields: Option<Fields>,
    pub(super) items: Option<Items>,
}

impl PageParts {
    /// Selects the text, the links and the metadata.
    pub fn new() -> Self {
        Self {
            text: true,
            markdown: false,
            markdown_urls: true,
            filter: TextFilter::new(),
            links: true,
            all_sources: false,
            metadata: true,
            article: false,
            main_score: false,
            fields: None,
            items: None,
        }
    }

    /// Sets whether the record has text.
    pub fn text(mut self, text: bool) -> Self {
        self.text = text;
        self
    }

    /// Sets whether the text is [Markdown](crate::MarkdownReader). The default is `false`.
    pub fn markdown(mut self, markdown: bool) -> Self {
        self.markdown = markdown;
        self
    }

    /// Sets whether the Markdown has the [URLs](crate::MarkdownReader::urls) of links and images.
    /// The default is `true`. The record's list of links is not affected.
    pub fn markdown_urls(mut self, urls: bool) -> Self {
        self.markdown_urls = urls;
        self
    }

    /// Sets the filter for the text. It affects no other part, not even the text of links.
    pub fn filter(mut self, filter: TextFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Sets whether the record has a [`main_score`](crate::Page::main_score). The default is
    /// `false`. There is a score only if the record has [text](Self::text) and the filter keeps
    /// only the [main content](TextFilter::main).
    ///
    /// ```
    /// use tagsift::{Options, PageParts, PageReader, TextFilter};
    ///
    /// let parts = PageParts::new().filter(TextFilter::new().main(true)).main_score(true);
    /// let reader = PageReader::with_parts(Options::new(), None, &parts);
    /// let page = reader.read(b"<li><a href=/>Home</a><li><a href=/shop>Shop</a>")?;
    /// assert_eq!(page.main_score, Some(0.0));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn main_score(mut self, main_score: bool) -> Self {
        self.main_score = main_score;
        self
    }

    /// Sets whether the record has links.
    pub fn links(mut self, links: bool) -> Self {
        self.links = links;
        self
    }

    /// Sets whether links are also taken from `data-src`, `data-srcset` and CSS, as with
    /// [`LinkExtractor::all_sources`](crate::LinkExtractor::all_sources). The default is `false`.
    pub fn all_sources(mut self, all: bool) -> Self {
        self.all_sources = all;
        self
    }

    /// Sets whether the record has the title, the language, the canonical URL, the `robots` rules,
    /// META tags and JSON-LD.
    pub fn metadata(mut self, metadata: bool) -> Self {
        self.metadata = metadata;
        self
    }

    /// Sets whether the record has an [`Article`](crate::Article), with the page's headline,
    /// authors and dates. The default is `false`. This method needs the feature `article`.
    ///
    /// ```
    /// use tagsift::{Options, PageParts, PageReader};
    ///
    /// let reader = PageReader::with_parts(Options::new(), None, &PageParts::new().article(true));
    /// let page = reader.read(b"<h1>Loans are up</h1><p class=byline>By Ann Example, 5 March 2024")?;
    /// let article = page.article.unwrap_or_default();
    /// assert_eq!(article.headline.as_deref(), Some("Loans are up"));
    /// assert_eq!(article.authors, ["Ann Example"]);
    /// assert_eq!(article.published.as_deref(), Some("2024-03-05"));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    #[cfg(feature = "article")]
    pub fn article(mut self, article: bool) -> Self {
        self.article = article;
        self
    }

    /// Adds the values of these `fields` to the record, as [`Page::fields`](crate::Page::fields).
    /// [`Fields`] has an example.
    pub fn fields(mut self, fields: Fields) -> Self {
        self.fields = Some(fields);
        self
    }

    /// Adds these `items` to the record, as [`Page::items`](crate::Page::items). Unless they are
    /// [named](Items::named), their fields are called `0`, `1` and so on.
    ///
    /// ```
    /// use tagsift::{Field, Items, Options, PageParts, PageReader};
    ///
    /// let parts = PageParts::new().items(Items::named("li", [("price", Field::First("i"))])?);
    /// let reader = PageReader::with_parts(Options::new(), None, &parts);
    /// let items = reader.read(b"<li>Tea<li>Cake <i>4.50</i>")?.items.unwrap_or_default();
    /// assert_eq!([items[0].first("price"), items[1].first("price")], [None, Some("4.50")]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn items(mut self, items: Items) -> Self {
        self.items = Some(items);
        self
    }

    /// Whether the article is collected. Main content needs its headline if it is Markdown.
    pub(super) fn needs_article(&self) -> bool {
        self.article || self.text && self.markdown && self.filter.is_main()
    }

    pub(super) fn text_needs(&self) -> TextNeeds {
        match self {
            Self { text: true, markdown: false, .. } => TextNeeds::Text,
            Self { article: true, .. } => TextNeeds::Display,
            Self { text: false, links: false, .. } => TextNeeds::Nothing,
            _ => TextNeeds::Display,
        }
    }
}

impl Default for PageParts {
    fn default() -> Self {
        Self::new()
    }
}
