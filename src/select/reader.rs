//! The public API for selectors.

use std::{fmt, str::FromStr};

use super::{
    collector::ReadyMatches, compiled::CompiledSelectors, error::SelectorError, parse::parse,
    program::OutputKind, selector_match::Match, stream::MatchStream,
};
use crate::tokenizer::{
    error::{Error, Halt},
    event::{Notice, NoticeHandler},
    options::Options,
    outcome::{Flow, Reply, Summary},
};

/// CSS selectors that are compiled once, and matched together in one pass.
///
/// Cloning is cheap, and threads can share one value.
///
/// | Kind | Supported syntax |
/// |---|---|
/// | Simple | `p`, `*`, `#id`, `.class`, `[name]`, and `=`, `~=`, `\|=`, `^=`, `$=`, `*=` with `i` or `s` |
/// | Combinators | A space, `>`, `+`, `~`, and `,` for a list |
/// | Pseudo-classes | `:not()`, `:is()`, `:where()`, `:root`, `:first-child`, `:nth-child()`, `:first-of-type`, `:nth-of-type()` |
/// | Looking ahead | `:has()`, `:empty`, `:contains("text")`, `:last-child`, `:only-child`, `:nth-last-child()` and their `-of-type` forms |
/// | Endings | `::attr(name)`, `::html`, `::inner-html`; `::text` for each of an element's own text nodes. After a space, an ending also applies to all descendants. |
///
/// A selector normally matches elements. An *ending* is a pseudo-element that makes it match values
/// instead: `a::attr(href)` gives the `href` of each `a`, and `p::html` the markup of each `p`.
///
/// To read several values from each entry of a list, such as each product's name and price, use
/// [`Items`](crate::Items).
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
    pub(super) compiled: CompiledSelectors,
}

impl Selectors {
    /// Compiles `selectors`. [`Match::selector`] is the index of the one that matched.
    ///
    /// # Errors
    ///
    /// A selector is malformed or unsupported.
    pub fn new(
        selectors: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, SelectorError> {
        let sources = selectors.into_iter().map(|source| source.as_ref().into()).collect();
        let compiled = CompiledSelectors::new(sources, |planner, _, source| {
            planner.add_selectors(&parse(source)?, OutputKind::Element)
        })?;
        Ok(Self { compiled })
    }

    /// Returns all the matches in a page that is in memory. For chunks, use a [`SelectorReader`].
    ///
    /// # Errors
    ///
    /// The same as for [`SelectorReader::feed`].
    pub fn select(&self, page: &[u8], options: Options) -> Result<Vec<Match>, Error> {
        let (mut reader, mut all) = (SelectorReader::new(self, options), Vec::new());
        reader.feed(page, |found| all.push(found.clone()))?;
        reader.finish(|found| all.push(found.clone()))?;
        Ok(all)
    }
}

impl FromStr for Selectors {
    type Err = SelectorError;

    /// Compiles one selector, which may be a comma-separated list such as `h1, h2`.
    fn from_str(selector: &str) -> Result<Self, SelectorError> {
        Self::new([selector])
    }
}

impl fmt::Debug for Selectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Selectors").field(&self.compiled.sources).finish()
    }
}

/// Turns the chunks of one page into the matches of some [`Selectors`].
///
/// Matches are emitted in the order of their start tags, each as soon as it and all earlier ones
/// have closed. A selector that looks inside an element, such as `p:has(b)`, delays matches until
/// that element closes. A selector that depends on later siblings, such as `p:last-child`, delays
/// all matches until the end of the page.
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
#[derive(Debug)]
pub struct SelectorReader {
    stream: MatchStream,
}

impl SelectorReader {
    /// Creates a reader for one page.
    pub fn new(selectors: &Selectors, options: Options) -> Self {
        Self { stream: MatchStream::new(&selectors.compiled, options) }
    }

    /// Sets a callback for each [`Notice`]. By default notices are dropped.
    #[must_use]
    pub fn on_notice(mut self, on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        self.stream.notices = NoticeHandler::new(on_notice);
        self
    }

    /// Reads the next chunk, and calls `on_match` with each match that it completes.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). A match, with its text and the
    /// matches inside it, also counts against the size limit. So does whatever is buffered for
    /// look-ahead.
    pub fn feed<R: Reply>(
        &mut self,
        chunk: &[u8],
        mut on_match: impl FnMut(&Match) -> R,
    ) -> Result<Flow, Error> {
        self.stream.feed(chunk, &mut |ready| emit_matches(ready, &mut on_match))
    }

    /// Ends the page, and calls `on_match` with the remaining matches.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish<R: Reply>(self, mut on_match: impl FnMut(&Match) -> R) -> Result<Summary, Error> {
        self.stream.finish(&mut |ready| emit_matches(ready, &mut on_match))
    }
}

/// Calls `on_match` with each entry of `ready` that is a true match.
fn emit_matches<R: Reply>(
    ready: ReadyMatches<'_>,
    on_match: &mut impl FnMut(&Match) -> R,
) -> Result<(), Halt> {
    for at in 0..ready.queue.entries.len() {
        if let Some(selector) = ready.matched_selector(at)
            && ready.queue.with_match(at, selector, &mut *on_match).is_break()
        {
            return Err(Halt::Break);
        }
    }
    Ok(())
}
