//! The shared state of one page.

use url::Url;

use crate::{
    links::{BaseFinder, UrlTable},
    text::{FilteredText, TextFilter, TextPiece},
    tokenizer::{error::Error, event::StartTag, options::Options},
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
    /// The display flags of the open elements. If only the main content is wanted, this also has
    /// the collapsed text, as an outline.
    pub(crate) filtered: FilteredText,
    /// The collapsed text, unless it goes to the outline. It stops growing once it exceeds `limit`.
    pub(crate) text: String,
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
    ) -> Self {
        let limit = options.lexer.limit;
        Self {
            urls: UrlTable::new(url, options.encoding.default_choice().0),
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
    }

    /// The number of open elements.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn open(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        if self.needs != TextNeeds::Nothing {
            self.filtered.open(tag)?;
        }
        if let Some(href) = self.base.open(tag, self.depth) {
            self.urls.set_base(&href);
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.depth -= 1;
        self.base.close_to(self.depth);
        if self.needs != TextNeeds::Nothing {
            self.filtered.close();
        }
    }

    /// Whether the document itself needs the readable text at this point.
    #[inline(always)]
    pub(super) fn wants_readable_text(&self) -> bool {
        self.needs == TextNeeds::Text && self.text.len() <= self.limit
    }

    #[inline(always)]
    pub(super) fn readable_text(&mut self, piece: TextPiece<'_>) {
        if self.wants_readable_text() {
            self.filtered.readable_text(piece, &mut self.text);
        }
    }
}
