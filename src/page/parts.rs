//! Selects the parts of the page record.

use crate::{document::TextNeeds, text::TextFilter};

/// Selects which parts of a [`Page`](crate::Page) are built. By default all are. A part that is off
/// stays empty, and costs nothing.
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
    pub(super) filter: TextFilter,
    pub(super) links: bool,
    pub(super) all_sources: bool,
    pub(crate) metadata: bool,
}

impl PageParts {
    /// Selects all parts.
    pub fn new() -> Self {
        Self {
            text: true,
            markdown: false,
            filter: TextFilter::new(),
            links: true,
            all_sources: false,
            metadata: true,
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

    /// Sets the filter for the text. The filter removes no links and no link text.
    pub fn filter(mut self, filter: TextFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Sets whether the record has links.
    pub fn links(mut self, links: bool) -> Self {
        self.links = links;
        self
    }

    /// Sets whether links come from [all sources](crate::LinkExtractor::all_sources). The default
    /// is `false`.
    pub fn all_sources(mut self, all: bool) -> Self {
        self.all_sources = all;
        self
    }

    /// Sets whether the record has the title, the language, the canonical URL, META tags and
    /// JSON-LD.
    pub fn metadata(mut self, metadata: bool) -> Self {
        self.metadata = metadata;
        self
    }

    pub(super) fn text_needs(&self) -> TextNeeds {
        match self {
            Self { text: true, markdown: false, .. } => TextNeeds::Text,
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
