//! Selectors as callers use them.

use std::{fmt, str::FromStr, sync::Arc};

use super::{
    collector::{Collecting, Collector},
    error::SelectorError,
    found::Match,
    matcher::Matcher,
    program::{Compiler, Program},
};
use crate::{
    error::Error,
    event::{Notice, NoticeHandler},
    options::Options,
    outcome::{Flow, Reply, Summary},
    structure::Structure,
};

/// CSS selectors that are compiled once, and matched together in one pass.
///
/// A clone is cheap, and threads can share one.
///
/// | | |
/// |---|---|
/// | Simple | `p`, `*`, `#id`, `.class`, `[name]`, and `=`, `~=`, `\|=`, `^=`, `$=`, `*=` with `i` or `s` |
/// | Combinators | A space, `>`, `+`, `~`, and `,` for a list |
/// | Pseudo-classes | `:not()`, `:is()`, `:where()`, `:root`, `:first-child`, `:nth-child()`, `:first-of-type`, `:nth-of-type()` |
/// | Endings | `::attr(name)`; `::text` for each of an element's own text nodes. After a space, they are for all that is inside it too. |
///
/// ```
/// use tagsift::{Options, Selectors};
///
/// let selectors = Selectors::new(["nav a", "img::attr(src)"])?;
/// let page = b"<nav><a href=/menu>Our <b>menu</b></nav><img src=tea.png>";
/// let found = selectors.select(page, Options::new())?;
/// assert_eq!((found[0].attribute("href"), found[0].text()), (Some("/menu"), "Our menu"));
/// assert_eq!((found[1].selector(), found[1].text()), (1, "tea.png"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Selectors {
    program: Arc<Program>,
    sources: Arc<[Box<str>]>,
}

impl Selectors {
    /// Compiles `selectors`. A [`Match`] tells by its number which one it is for.
    ///
    /// # Errors
    ///
    /// One is malformed, is not supported, or needs to look ahead, as `:last-child` and `:has()` do.
    pub fn new(
        selectors: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, SelectorError> {
        Self::compile(selectors.into_iter().map(|source| source.as_ref().into()).collect(), false)
    }

    fn compile(sources: Arc<[Box<str>]>, drops_endings: bool) -> Result<Self, SelectorError> {
        let mut compiler = Compiler::default();
        compiler.drops_endings = drops_endings;
        for (number, source) in sources.iter().enumerate() {
            compiler.add(number, source).map_err(|fault| fault.in_selector(number, source))?;
        }
        Ok(Self { program: Arc::new(compiler.finish()), sources })
    }

    /// The same selectors, each for its element whatever its ending.
    pub(crate) fn without_endings(self) -> Self {
        if self.program.reports.iter().all(|report| report.ending.is_none()) {
            return self;
        }
        // They compiled before, and have no more steps now.
        Self::compile(self.sources.clone(), true).unwrap_or(self)
    }

    /// All the matches in a page that is in memory. For chunks, use a [`SelectorReader`].
    ///
    /// # Errors
    ///
    /// Those of [`SelectorReader::feed`].
    pub fn select(&self, page: &[u8], options: Options) -> Result<Vec<Match>, Error> {
        let (mut reader, mut all) = (SelectorReader::new(self, options), Vec::new());
        reader.feed(page, |found| all.push(found.clone()))?;
        reader.finish(|found| all.push(found.clone()))?;
        Ok(all)
    }

    /// A matcher for whoever reads the text of shadow roots too.
    pub(crate) fn element_matcher(&self, limit: usize) -> Matcher {
        let mut matcher = Matcher::new(self.program.clone(), limit);
        matcher.enters_shadow_roots = true;
        matcher
    }
}

impl FromStr for Selectors {
    type Err = SelectorError;

    /// Compiles one selector, which may be a list.
    fn from_str(selector: &str) -> Result<Self, SelectorError> {
        Self::new([selector])
    }
}

impl fmt::Debug for Selectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Selectors").field(&self.sources).finish()
    }
}

/// Turns the chunks of one page into the matches of some [`Selectors`].
///
/// Matches come in the order of their start tags, each as soon as it and all before it have closed.
///
/// ```
/// use std::ops::ControlFlow;
/// use tagsift::{Options, SelectorReader, Selectors};
///
/// // Read the first price, and no further.
/// let selectors = Selectors::new([".price"])?;
/// let mut reader = SelectorReader::new(&selectors, Options::new());
/// let mut price = None;
/// for chunk in ["<ul><li class='pri", "ce new'>4.50<li", " class=price>3.20"] {
///     let flow = reader.feed(chunk.as_bytes(), |found| {
///         price = Some(found.text().to_owned());
///         ControlFlow::Break(())
///     })?;
///     if flow.is_break() {
///         break;
///     }
/// }
/// assert_eq!(price.as_deref(), Some("4.50"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SelectorReader {
    structure: Structure,
    collector: Collector,
}

impl SelectorReader {
    /// A reader at the start of a page.
    pub fn new(selectors: &Selectors, options: Options) -> Self {
        let limit = options.lex.limit;
        let collector = Collector::new(Matcher::new(selectors.program.clone(), limit), limit);
        Self { structure: Structure::new(options), collector }
    }

    /// Has `on_notice` called with each [`Notice`]. By default they are dropped.
    #[must_use]
    pub fn on_notice(mut self, on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        self.collector.notices = NoticeHandler::new(on_notice);
        self
    }

    /// Reads the next chunk, and calls `on_match` with each match that it completes.
    ///
    /// # Errors
    ///
    /// Those of [`Tokenizer::feed`](crate::Tokenizer::feed). A match, with its text and the matches
    /// inside it, also counts against the size limit.
    pub fn feed<R: Reply>(
        &mut self,
        chunk: &[u8],
        mut on_match: impl FnMut(&Match) -> R,
    ) -> Result<Flow, Error> {
        self.feed_to(chunk, &mut |found| !on_match(found).is_break())
    }

    /// Ends the page, and calls `on_match` with the matches that were still open.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
    pub fn finish<R: Reply>(self, mut on_match: impl FnMut(&Match) -> R) -> Result<Summary, Error> {
        self.finish_to(&mut |found| !on_match(found).is_break())
    }

    // These two are not generic, so that matching is compiled once, in this crate.
    fn feed_to(
        &mut self,
        chunk: &[u8],
        on_match: &mut dyn FnMut(&Match) -> bool,
    ) -> Result<Flow, Error> {
        self.structure.feed(chunk, &mut Collecting { collector: &mut self.collector, on_match })
    }

    fn finish_to(mut self, on_match: &mut dyn FnMut(&Match) -> bool) -> Result<Summary, Error> {
        self.structure.finish(&mut Collecting { collector: &mut self.collector, on_match })
    }
}

impl fmt::Debug for SelectorReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SelectorReader").field("structure", &self.structure).finish_non_exhaustive()
    }
}
