//! Which parts of the record a caller wants.

use crate::text::TextFilter;

/// Which parts of a [`Page`](crate::Page) are made. By default all are. One that is off stays empty,
/// and costs nothing.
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
    /// All the parts.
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

    /// Sets whether there is text.
    pub fn text(mut self, text: bool) -> Self {
        self.text = text;
        self
    }

    /// Sets whether the text is [Markdown](crate::MarkdownReader). By default it is not.
    pub fn markdown(mut self, markdown: bool) -> Self {
        self.markdown = markdown;
        self
    }

    /// Chooses which of the text is kept. It leaves out no link, and no text of one.
    pub fn filter(mut self, filter: TextFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Sets whether there are links.
    pub fn links(mut self, links: bool) -> Self {
        self.links = links;
        self
    }

    /// Sets whether links come from [all sources](crate::LinkExtractor::all_sources). By default
    /// they do not.
    pub fn all_sources(mut self, all: bool) -> Self {
        self.all_sources = all;
        self
    }

    /// Sets whether there are the title, the language, the canonical URL, METAs and JSON-LD.
    pub fn metadata(mut self, metadata: bool) -> Self {
        self.metadata = metadata;
        self
    }
}

impl Default for PageParts {
    fn default() -> Self {
        Self::new()
    }
}
