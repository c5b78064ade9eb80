//! Leaves out of the text what a browser does not show, or the caller does not want.

use super::{renderer::Prose, style::Style};
use crate::{
    elements::display::DisplayFlags,
    html::element::{Element, Namespace},
    main_content::{self, Outline, Outliner},
    select::{FilterMatcher, FilterSelectors, Selectors},
    tokenizer::{
        error::Error,
        event::{StartTag, TextKind},
        options::Options,
    },
};

/// Which of a page's readable text is wanted. By default all of it is.
///
/// ```
/// use tagsift::{Options, TextFilter, TextReader};
///
/// let filter = TextFilter::new().visible(true).only("main".parse()?);
/// let (mut reader, mut text) = (TextReader::new(Options::new(), &filter), String::new());
/// reader.feed(b"<nav>Home</nav><main><p>Tea<p hidden>Coffee</main>", &mut text)?;
/// reader.finish(&mut text)?;
/// assert_eq!(text, "Tea");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TextFilter {
    visible: bool,
    skip: Option<FilterSelectors>,
    only: Option<FilterSelectors>,
    main: bool,
}

impl TextFilter {
    /// A filter that keeps all readable text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether only the words are kept that a browser shows with no style sheets.
    ///
    /// That obeys `hidden`, and `display`, `visibility`, `float` and `position` in a `style`
    /// attribute. It leaves out what is in a closed `details` or `dialog`, a `textarea` or a `canvas`.
    pub fn visible(mut self, visible: bool) -> Self {
        self.visible = visible;
        self
    }

    /// Leaves out the elements that match, with all inside them. An ending such as `::text` is
    /// passed over, here and in [`only`](Self::only).
    ///
    /// If a selector of either looks ahead, as `:has()` does, the text comes at the page's end, and
    /// the whole page counts against the [size limit](crate::Options::size_limit).
    pub fn skip(mut self, selectors: Selectors) -> Self {
        self.skip = Some(FilterSelectors::new(selectors));
        self
    }

    /// Keeps just the elements that match, each on lines of its own. That goes for the title too.
    pub fn only(mut self, selectors: Selectors) -> Self {
        self.only = Some(FilterSelectors::new(selectors));
        self
    }

    /// Sets whether only the main content is kept: whole lines of the text that the other options
    /// let through, in their order, and without the title.
    ///
    /// That takes the whole page, so the text comes at its end. If the
    /// [size limit](crate::Options::size_limit) is reached first, it is chosen from what came before.
    pub fn main(mut self, main: bool) -> Self {
        self.main = main;
        self
    }

    pub(crate) fn looks_ahead(&self) -> bool {
        self.skip.iter().chain(&self.only).any(FilterSelectors::looks_ahead)
    }
}

/// The text of one page, as a filter lets it through.
#[derive(Debug)]
pub(crate) struct Filtered {
    prose: Prose,
    visible: bool,
    skip: Option<FilterMatcher>,
    only: Option<FilterMatcher>,
    /// Holds the text back, if only its main content is wanted.
    outliner: Option<Box<Outliner>>,
}

impl Filtered {
    pub(crate) fn new(filter: &TextFilter, with_title: bool, limit: usize) -> Self {
        let chooser = |choice: &FilterSelectors| FilterMatcher::new(choice, limit);
        let mut prose = Prose::default();
        prose.hides_titles = !with_title;
        if filter.only.is_some() {
            prose.current = DisplayFlags::NOT_SELECTED;
        }
        Self {
            prose,
            visible: filter.visible,
            skip: filter.skip.as_ref().map(chooser),
            only: filter.only.as_ref().map(chooser),
            outliner: filter.main.then(|| Box::new(Outliner::new(limit))),
        }
    }

    pub(crate) fn quirks(&mut self) {
        self.skip.iter_mut().chain(&mut self.only).for_each(FilterMatcher::set_quirks_mode);
    }

    /// Lets the selectors that look ahead see the whole `page`, before it is read.
    pub(crate) fn preview(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.skip.iter_mut().chain(&mut self.only).try_for_each(|it| it.first_pass(page, options))
    }

    #[inline(always)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        let mut look = self.prose.look(tag);
        if self.visible && !look.has(DisplayFlags::NOT_RENDERED.with(DisplayFlags::DISPLAY_NONE)) {
            look = self.styled(look, tag);
        }
        if self.skip.is_some() || self.only.is_some() {
            look = self.selected(look, tag)?;
        }
        if let Some(outliner) = &mut self.outliner {
            outliner.open(tag, look);
        }
        self.prose.open(look);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        if let Some(outliner) = &mut self.outliner {
            outliner.close(self.prose.current);
        }
        self.prose.close();
        if let Some(chooser) = &mut self.skip {
            chooser.close();
        }
        if let Some(chooser) = &mut self.only {
            chooser.close();
        }
    }

    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        match &mut self.outliner {
            None => self.prose.text(text, kind, out),
            Some(outliner) => outliner.text(text, |held| self.prose.text(text, kind, held)),
        }
    }

    /// Appends the main text to `out`, if that is what is wanted. Says whether the size limit cut the
    /// page short.
    pub(crate) fn finish(self, out: &mut String) -> bool {
        self.outline().is_some_and(|outline| {
            main_content::write(&outline, out);
            outline.is_cut
        })
    }

    /// What was held back.
    pub(crate) fn outline(self) -> Option<Outline> {
        self.outliner.map(|outliner| outliner.finish())
    }

    /// The look of the current element.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn look(&self) -> DisplayFlags {
        self.prose.current
    }

    /// How many lines are held back, if only the main content is wanted.
    #[cfg(feature = "page")]
    pub(crate) fn held_lines(&self) -> Option<usize> {
        self.outliner.as_ref().map(|outliner| outliner.lines())
    }

    /// Whether the current element parts the words around it.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn parts_words(&self) -> bool {
        self.prose.current.has(DisplayFlags::BLOCK)
            && !self.prose.current.has(DisplayFlags::NOT_RENDERED)
    }

    /// Whether text of this `kind` can be read here, whatever the filter says.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn is_readable(&self, kind: TextKind) -> bool {
        self.prose.is_readable(kind)
    }

    fn selected(
        &mut self,
        mut look: DisplayFlags,
        tag: &StartTag<'_>,
    ) -> Result<DisplayFlags, Error> {
        if let Some(skip) = &mut self.skip
            && skip.open(tag)?
        {
            look = look.with(DisplayFlags::SKIPPED);
        }
        if let Some(only) = &mut self.only
            && only.open(tag)?
            && look.has(DisplayFlags::NOT_SELECTED)
        {
            look = look.without(DisplayFlags::NOT_SELECTED).with(DisplayFlags::BLOCK);
        }
        Ok(look)
    }

    /// `look` as a browser's own style sheet and the attributes of `tag` change it.
    #[inline(always)]
    fn styled(&mut self, mut look: DisplayFlags, tag: &StartTag<'_>) -> DisplayFlags {
        let [hidden, popover, style] = tag.find_attributes(["hidden", "popover", "style"]);
        let mut is_hidden = false;
        if tag.namespace() == Namespace::Html {
            is_hidden = hidden.is_some() || popover.is_some();
            match tag.element() {
                Element::TEXTAREA | Element::CANVAS | Element::METER | Element::PROGRESS => {
                    look = look.without(DisplayFlags::BLOCK).with(DisplayFlags::COLLAPSED);
                }
                Element::DIALOG => is_hidden |= tag.find_attribute("open").is_none(),
                Element::DETAILS
                    if !look.has(DisplayFlags::COLLAPSED)
                        && tag.find_attribute("open").is_none() =>
                {
                    look = look.with(DisplayFlags::COLLAPSED).with(DisplayFlags::AWAITS_SUMMARY);
                }
                Element::SUMMARY if self.prose.current.has(DisplayFlags::AWAITS_SUMMARY) => {
                    self.prose.current = self.prose.current.without(DisplayFlags::AWAITS_SUMMARY);
                    look = look.without(DisplayFlags::COLLAPSED);
                }
                _ => {}
            }
        }
        if let Some(style) = style {
            let style = Style::parse(&tag.value(style));
            if let Some(display) = style.display {
                let own = if tag.element() == Element::BR {
                    DisplayFlags::INLINE
                } else {
                    DisplayFlags::BLOCK
                };
                (look, is_hidden) = (look.without(own).with(display), false);
            }
            look = match style.is_visible {
                Some(true) => look.without(DisplayFlags::INVISIBLE),
                Some(false) => look.with(DisplayFlags::INVISIBLE),
                None => look,
            };
            if style.is_out_of_flow() {
                look = look.with(DisplayFlags::BLOCK);
            }
        }
        if self.prose.current.has(DisplayFlags::BLOCKIFIES_CHILDREN) {
            look = look.with(DisplayFlags::BLOCK);
        }
        if is_hidden { look.with(DisplayFlags::DISPLAY_NONE) } else { look }
    }
}
