//! The shared state of one page.

use url::Url;

#[cfg(feature = "article")]
use crate::article::ArticleCollector;
use crate::{
    elements::AttributeCache,
    links::{BaseFinder, UrlTable},
    text::{FilteredText, TextFilter, TextPiece},
    tokenizer::{
        error::Error,
        event::{Event, StartTag},
        options::Options,
    },
    util::reuse::reuse_string,
};

/// How much the jobs need to know about the page's text. Each level includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextNeeds {
    Nothing,
    /// The display flags of each element.
    Display,
    /// The collapsed text that the filter keeps.
    Text,
}

/// What all jobs know about the page so far.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) urls: UrlTable,
    /// The attributes of the current start tag.
    pub(crate) attributes: AttributeCache,
    /// The display flags of the open elements. If only the main content is wanted, this also has
    /// the collapsed text, as an outline.
    pub(crate) filtered: FilteredText,
    /// The collapsed text, unless it goes to the outline. It stops growing once it exceeds `limit`.
    pub(crate) text: String,
    /// What the page states about its article, if a job needs that.
    #[cfg(feature = "article")]
    pub(crate) article: Option<Box<ArticleCollector>>,
    needs: TextNeeds,
    base: BaseFinder,
    depth: usize,
    limit: usize,
}

impl Document {
    pub(crate) fn new(
        options: &Options,
        url: Option<Url>,
        filter: &TextFilter,
        needs: TextNeeds,
        #[cfg_attr(not(feature = "article"), allow(unused_variables))] needs_article: bool,
    ) -> Self {
        let limit = options.lexer.limit;
        Self {
            #[cfg(feature = "article")]
            article: needs_article.then(|| Box::new(ArticleCollector::new(url.clone(), limit))),
            urls: UrlTable::new(url, options.encoding.default_choice().0),
            attributes: AttributeCache::default(),
            filtered: FilteredText::new(filter, false, limit),
            text: String::new(),
            // The main content is chosen from the collapsed text, whatever form it is written in.
            needs: if filter.is_main() { TextNeeds::Text } else { needs },
            base: BaseFinder::default(),
            depth: 0,
            limit,
        }
    }

    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        self.urls.reuse_buffers(old.urls);
        self.filtered.reuse_buffers(old.filtered);
        reuse_string(&mut self.text, old.text);
        #[cfg(feature = "article")]
        if let (Some(new), Some(old)) = (&mut self.article, old.article) {
            new.reuse_buffers(*old);
        }
    }

    /// Ends the page, and returns its article's headline if that was collected.
    pub(crate) fn headline(&mut self) -> Option<String> {
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            return article.headline();
        }
        None
    }

    /// Whether the lines in which the headline is sought reached the size limit.
    pub(crate) fn is_article_truncated(&self) -> bool {
        #[cfg(feature = "article")]
        if let Some(article) = &self.article {
            return article.is_truncated;
        }
        false
    }

    /// The number of open elements.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn open(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        self.attributes.clear();
        if self.needs != TextNeeds::Nothing {
            self.filtered.open(tag, &mut self.attributes)?;
        }
        if let Some(href) = self.base.open(tag, self.depth) {
            self.urls.set_base(&href);
        }
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            article.open(tag, &mut self.attributes);
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.depth -= 1;
        self.base.close_to(self.depth);
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            article.close();
        }
        if self.needs != TextNeeds::Nothing {
            self.filtered.close();
        }
    }

    /// Whether the document needs readable text [as written](Self::raw_text) at this point.
    #[inline(always)]
    pub(super) fn wants_raw_text(&self) -> bool {
        #[cfg(feature = "article")]
        if let Some(article) = &self.article {
            return article.is_capturing();
        }
        false
    }

    /// Receives all text as written, including that of scripts.
    #[inline(always)]
    pub(super) fn raw_text(&mut self, text: &str, is_readable: bool) {
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            article.text(text);
        }
        if !is_readable {
            self.filtered.unreadable_text(text);
        }
    }

    /// Whether the document itself needs the readable text at this point.
    #[inline(always)]
    pub(super) fn wants_readable_text(&self) -> bool {
        #[cfg(feature = "article")]
        if self.article.as_ref().is_some_and(|article| article.wants_readable_text()) {
            return true;
        }
        self.collapses_text()
    }

    #[inline(always)]
    fn collapses_text(&self) -> bool {
        self.needs == TextNeeds::Text && self.text.len() <= self.limit
    }

    #[inline(always)]
    pub(super) fn readable_text(&mut self, piece: TextPiece<'_>) {
        if self.collapses_text() {
            self.filtered.readable_text(piece, &mut self.text);
        }
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            article.readable_text(piece);
        }
    }

    pub(super) fn other_event(&mut self, event: Event<'_>) {
        self.attributes.clear();
        if let Event::Encoding(encoding) = event {
            self.urls.set_encoding(encoding.codec);
        }
        #[cfg(feature = "article")]
        if let Some(article) = &mut self.article {
            article.other_event(event);
        }
    }
}
