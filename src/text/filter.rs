//! Filters text by visibility, by selectors and by main content.

#[cfg(feature = "page")]
use super::whitespace::TextPiece;
use super::{renderer::TextRenderer, style::InlineStyle};
use crate::{
    elements::{
        AttributeCache, Driver,
        display::{DisplayFlags, Separator},
    },
    html::element::{Element, Namespace},
    main_content::{Favor, MainContent, OutlineBuilder},
    select::{FilterMatcher, FilterSelectors, Selectors},
    tokenizer::{
        error::Error,
        event::{StartTag, TextKind},
        options::Options,
    },
};

/// Selects which of a page's readable text to keep. By default all of it is kept.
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
    favor: Favor,
}

impl TextFilter {
    /// Creates a filter that keeps all readable text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether to keep only the text that a browser shows without style sheets.
    ///
    /// This obeys the `hidden` and `popover` attributes, and `display`, `visibility`, `float` and
    /// `position` in a `style` attribute. It leaves out the content of `textarea`, `canvas`,
    /// `meter` and `progress`, of a closed `dialog`, and of a closed `details` apart from its
    /// `summary`.
    pub fn visible(mut self, visible: bool) -> Self {
        self.visible = visible;
        self
    }

    /// Leaves out the matching elements and their descendants. An [ending](Selectors) such as
    /// `::text` is ignored, here and in [`only`](Self::only).
    ///
    /// If a selector of either method looks ahead, as `:has()` does, the text is produced at the
    /// end of the page, and the whole page counts against the [size
    /// limit](crate::Options::size_limit).
    pub fn skip(mut self, selectors: Selectors) -> Self {
        self.skip = Some(FilterSelectors::new(selectors));
        self
    }

    /// Keeps only the text of the matching elements, and starts a new line for each. The page's
    /// title is left out unless it matches too.
    pub fn only(mut self, selectors: Selectors) -> Self {
        self.only = Some(FilterSelectors::new(selectors));
        self
    }

    /// Sets whether to keep only the main content, such as an article without the menus and banners
    /// around it. The result is a subset of the lines that the other options keep, in their order
    /// and without the title.
    ///
    /// Choosing the main content needs the whole page, so the text is produced at its end. If the
    /// [size limit](crate::Options::size_limit) is reached first, the choice is made from the part
    /// before it. A wrong encoding label is [repaired](crate::Options::repair) unless the options
    /// turn that off.
    pub fn main(mut self, main: bool) -> Self {
        self.main = main;
        self
    }

    /// Sets whether to keep or drop the lines that may or may not be main content. This has no
    /// effect unless [`main`](Self::main) is set.
    pub fn favor(mut self, favor: Favor) -> Self {
        self.favor = favor;
        self
    }

    #[cfg(feature = "page")]
    pub(crate) fn is_main(&self) -> bool {
        self.main
    }

    /// Returns the driver for a page that is read through this filter.
    pub(crate) fn driver(&self, options: Options) -> Driver {
        let looks_ahead = self.skip.iter().chain(&self.only).any(FilterSelectors::looks_ahead);
        let options = if self.main { options.repair_by_default() } else { options };
        Driver::with_first_pass(options, looks_ahead)
    }
}

/// Applies a [`TextFilter`] to one page, and renders the text that remains.
#[derive(Debug)]
pub(crate) struct FilteredText {
    renderer: TextRenderer,
    visible: bool,
    skip: Option<FilterMatcher>,
    only: Option<FilterMatcher>,
    /// Buffers the text if only the main content is wanted.
    outline_builder: Option<Box<OutlineBuilder>>,
    favor: Favor,
}

impl FilteredText {
    pub(crate) fn new(filter: &TextFilter, with_title: bool, limit: usize) -> Self {
        let matcher = |selectors: &FilterSelectors| FilterMatcher::new(selectors, limit);
        let mut renderer = TextRenderer::default();
        renderer.hides_titles = !with_title;
        if filter.only.is_some() {
            renderer.current = DisplayFlags::NOT_SELECTED;
        }
        Self {
            renderer,
            visible: filter.visible,
            skip: filter.skip.as_ref().map(matcher),
            only: filter.only.as_ref().map(matcher),
            outline_builder: filter.main.then(|| Box::new(OutlineBuilder::new(limit))),
            favor: filter.favor,
        }
    }

    #[cfg(feature = "page")]
    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        self.renderer.reuse_buffers(old.renderer);
        if let (Some(new), Some(old)) = (&mut self.outline_builder, old.outline_builder) {
            new.reuse_buffers(*old);
        }
    }

    pub(crate) fn set_quirks_mode(&mut self) {
        self.skip.iter_mut().chain(&mut self.only).for_each(FilterMatcher::set_quirks_mode);
    }

    /// Runs the first pass over the whole `page`, for the selectors that look ahead.
    pub(crate) fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        self.skip.iter_mut().chain(&mut self.only).try_for_each(|it| it.first_pass(page, options))
    }

    #[inline(always)]
    pub(crate) fn open(
        &mut self,
        tag: &StartTag<'_>,
        attributes: &mut AttributeCache,
    ) -> Result<(), Error> {
        let mut display = self.renderer.display_for(tag);
        if self.visible && !display.has(DisplayFlags::NOT_RENDERED.with(DisplayFlags::DISPLAY_NONE))
        {
            display = self.apply_styles(display, tag);
        }
        if self.skip.is_some() || self.only.is_some() {
            display = self.apply_selectors(display, tag)?;
        }
        if let Some(outline_builder) = &mut self.outline_builder {
            outline_builder.open(tag, attributes, display);
        }
        self.renderer.open(display);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        if let Some(outline_builder) = &mut self.outline_builder {
            outline_builder.close(self.renderer.current);
        }
        self.renderer.close();
        if let Some(matcher) = &mut self.skip {
            matcher.close();
        }
        if let Some(matcher) = &mut self.only {
            matcher.close();
        }
    }

    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str, kind: TextKind, out: &mut String) {
        match &mut self.outline_builder {
            None => self.renderer.text(text, kind, out),
            Some(outline_builder) => {
                if !outline_builder.title_text(text) {
                    outline_builder.text(|buffered| self.renderer.text(text, kind, buffered));
                }
            }
        }
    }

    /// Like [`text`](Self::text), for ordinary text that has only white space.
    #[inline(always)]
    pub(crate) fn blank_text(&mut self, text: &str, out: &mut String) {
        if self.renderer.current.is_normal_text()
            && self.outline_builder.as_ref().is_none_or(|it| !it.is_in_title())
        {
            self.renderer.collapser.separate(Separator::SPACE);
        } else {
            self.text(text, TextKind::Data, out);
        }
    }

    /// Like [`text`](Self::text), for a piece of text that [is readable](Self::is_readable).
    #[cfg(feature = "page")]
    #[inline(always)]
    pub(crate) fn readable_text(&mut self, piece: TextPiece<'_>, out: &mut String) {
        let TextRenderer { collapser, current, .. } = &mut self.renderer;
        match (&mut self.outline_builder, piece) {
            _ if !current.is_visible() => {}
            (None, _) | (_, TextPiece::Space) => collapser.push(piece, out),
            (Some(builder), _) => builder.text(|buffered| collapser.push(piece, buffered)),
        }
    }

    /// Like [`text`](Self::text), for text that is not readable. Only the title is of any use.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn unreadable_text(&mut self, text: &str) {
        if let Some(outline_builder) = &mut self.outline_builder {
            outline_builder.title_text(text);
        }
    }

    /// Ends the page, and chooses its main content if only that is wanted.
    pub(crate) fn main_content(&mut self) -> Option<MainContent<'_>> {
        Some(MainContent::select(self.outline_builder.as_mut()?.finish(), self.favor))
    }

    /// Ends the page, and returns its outline if only the main content is wanted.
    #[cfg(feature = "internals")]
    pub(super) fn into_outline(self) -> Option<crate::main_content::Outline> {
        Some(std::mem::take(self.outline_builder?.finish()))
    }

    /// Whether a selector can leave out text.
    #[cfg(feature = "page")]
    pub(crate) fn has_selectors(&self) -> bool {
        self.skip.is_some() || self.only.is_some()
    }

    /// The display flags of the current element.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn display(&self) -> DisplayFlags {
        self.renderer.current
    }

    /// The display flags of the current element's parent.
    #[cfg(feature = "page")]
    pub(crate) fn parent_display(&self) -> DisplayFlags {
        self.renderer.parent()
    }

    /// The outline so far, if only the main content is wanted.
    #[cfg(feature = "page")]
    pub(crate) fn outline(&self) -> Option<&crate::main_content::Outline> {
        self.outline_builder.as_ref().map(|outline_builder| outline_builder.outline())
    }

    /// Whether the current element separates the words around it, regardless of the filter.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn separates_words(&self) -> bool {
        self.renderer.current.has(DisplayFlags::SEPARATES_BY_DEFAULT)
            && !self.renderer.current.has(DisplayFlags::NOT_RENDERED)
    }

    /// Whether text of this `kind` is readable at this point, regardless of the filter.
    #[cfg(feature = "page")]
    #[inline]
    pub(crate) fn is_readable(&self, kind: TextKind) -> bool {
        self.renderer.is_readable(kind)
    }

    fn apply_selectors(
        &mut self,
        mut display: DisplayFlags,
        tag: &StartTag<'_>,
    ) -> Result<DisplayFlags, Error> {
        if let Some(skip) = &mut self.skip
            && skip.open(tag)?
        {
            display = display.with(DisplayFlags::SKIPPED);
        }
        if let Some(only) = &mut self.only
            && only.open(tag)?
            && display.has(DisplayFlags::NOT_SELECTED)
        {
            display = display.without(DisplayFlags::NOT_SELECTED).with(DisplayFlags::BLOCK);
        }
        Ok(display)
    }

    /// Returns `display` adjusted for the browser's default style sheet and the attributes of
    /// `tag`.
    #[inline(always)]
    fn apply_styles(&mut self, mut display: DisplayFlags, tag: &StartTag<'_>) -> DisplayFlags {
        let [hidden, popover, style] = tag.find_attributes(["hidden", "popover", "style"]);
        let mut is_hidden = false;
        if tag.namespace() == Namespace::Html {
            is_hidden = hidden.is_some() || popover.is_some();
            match tag.element() {
                Element::TEXTAREA | Element::CANVAS | Element::METER | Element::PROGRESS => {
                    display = display.without(DisplayFlags::BLOCK).with(DisplayFlags::COLLAPSED);
                }
                Element::DIALOG => is_hidden |= tag.find_attribute("open").is_none(),
                Element::DETAILS
                    if !display.has(DisplayFlags::COLLAPSED)
                        && tag.find_attribute("open").is_none() =>
                {
                    display =
                        display.with(DisplayFlags::COLLAPSED).with(DisplayFlags::AWAITS_SUMMARY);
                }
                Element::SUMMARY if self.renderer.current.has(DisplayFlags::AWAITS_SUMMARY) => {
                    self.renderer.current =
                        self.renderer.current.without(DisplayFlags::AWAITS_SUMMARY);
                    display = display.without(DisplayFlags::COLLAPSED);
                }
                _ => {}
            }
        }
        if let Some(style) = style {
            let style = InlineStyle::parse(&tag.value(style));
            if let Some(declared) = style.display {
                let own = if tag.element() == Element::BR {
                    DisplayFlags::INLINE
                } else {
                    DisplayFlags::BLOCK
                };
                (display, is_hidden) = (display.without(own).with(declared), false);
            }
            display = match style.is_visible {
                Some(true) => display.without(DisplayFlags::INVISIBLE),
                Some(false) => display.with(DisplayFlags::INVISIBLE),
                None => display,
            };
            if style.is_out_of_flow() {
                display = display.with(DisplayFlags::BLOCK);
            }
        }
        if self.renderer.current.has(DisplayFlags::BLOCKIFIES_CHILDREN) {
            display = display.with(DisplayFlags::BLOCK);
        }
        if is_hidden { display.with(DisplayFlags::DISPLAY_NONE) } else { display }
    }
}
