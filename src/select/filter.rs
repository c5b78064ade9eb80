//! Tells a text filter whether its selectors match each element, at the moment the element opens.
//!
//! A selector that looks ahead needs a first pass over the whole page to answer that early.

use std::{fmt, vec};

use super::{
    compiled::CompiledSelectors, lookahead::BufferedTree, matcher::Matcher, parse::parse,
    program::OutputKind, query::Query, queue::MAX_IDLE_BYTES, reader::Selectors,
};
use crate::{
    elements::{Driver, ElementSink, TagOrigin},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, StartTag, TextKind},
        options::Options,
    },
};

/// Selectors that match elements only. Pseudo-elements such as `::text` are removed.
#[derive(Clone)]
pub(crate) struct FilterSelectors(CompiledSelectors);

impl FilterSelectors {
    pub(crate) fn new(selectors: Selectors) -> Self {
        let given = selectors.compiled;
        let mut outputs = given.program.outputs.iter();
        if given.plan.is_none() && outputs.all(|output| output.kind == OutputKind::Element) {
            return Self(given);
        }
        let compiled = CompiledSelectors::new(given.sources.clone(), |planner, _, source| {
            let mut list = parse(source)?;
            list.iter_mut().for_each(Query::drop_pseudo_element);
            if given.plan.is_some() {
                planner.add_targets(&list)
            } else {
                planner.add_selectors(&list, OutputKind::Element)
            }
        });
        // This cannot fail: the selectors compiled before, and now have no more steps than they had
        // then.
        Self(compiled.unwrap_or(given))
    }

    pub(crate) fn looks_ahead(&self) -> bool {
        self.0.plan.is_some()
    }
}

impl fmt::Debug for FilterSelectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.sources.fmt(f)
    }
}

/// The state for matching a filter's selectors against one page.
#[derive(Debug)]
pub(crate) enum FilterMatcher {
    Streaming(Matcher),
    /// The result for each element in document order, filled in by the [first
    /// pass](Self::first_pass).
    TwoPass(FilterSelectors, vec::IntoIter<bool>),
}

impl FilterMatcher {
    pub(crate) fn new(selectors: &FilterSelectors, limit: usize) -> Self {
        match selectors.looks_ahead() {
            true => Self::TwoPass(selectors.clone(), vec::IntoIter::default()),
            false => Self::Streaming(new_matcher(selectors, limit)),
        }
    }

    /// Runs the first pass over the whole `page`, if the selectors look ahead.
    pub(crate) fn first_pass(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        let Self::TwoPass(selectors, results) = self else { return Ok(()) };
        let Some(plan) = &selectors.0.plan else { return Ok(()) };
        let limit = options.lexer.limit;
        let (matcher, tree) = (new_matcher(selectors, limit), BufferedTree::new(plan.clone()));
        let mut pass = FirstPass { matcher, tree, is_buffered: Vec::new(), limit };
        Driver::read(page, options.clone(), &mut pass)?;
        *results = pass.into_results().into_iter();
        Ok(())
    }

    pub(crate) fn set_quirks_mode(&mut self) {
        if let Self::Streaming(matcher) = self {
            matcher.quirks = true;
        }
    }

    #[inline(always)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        match self {
            Self::Streaming(matcher) => matcher.open(tag),
            Self::TwoPass(_, results) => Ok(results.next() == Some(true)),
        }
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        if let Self::Streaming(matcher) = self {
            matcher.close();
        }
    }
}

/// Creates a matcher that enters shadow roots, because their text is filtered too.
fn new_matcher(selectors: &FilterSelectors, limit: usize) -> Matcher {
    let mut matcher = Matcher::new(selectors.0.program.clone(), limit);
    matcher.enters_shadow_roots = true;
    matcher
}

/// The sink for the first pass, which buffers the elements that might match.
struct FirstPass {
    matcher: Matcher,
    tree: BufferedTree,
    /// Whether each element, in document order, is in the buffered tree. No other element can
    /// match.
    is_buffered: Vec<bool>,
    limit: usize,
}

impl FirstPass {
    fn into_results(mut self) -> Vec<bool> {
        self.tree.evaluate();
        for (element, result) in
            (0..).zip(self.is_buffered.iter_mut().filter(|is_buffered| **is_buffered))
        {
            *result = self.tree.is_target(element);
        }
        self.is_buffered
    }
}

impl ElementSink for FirstPass {
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        let before = self.tree.len();
        self.matcher.open(tag)?;
        self.tree.open(tag, &self.matcher);
        self.is_buffered.push(self.tree.len() > before);
        if self.tree.bytes() + self.is_buffered.len() > self.limit.max(MAX_IDLE_BYTES) {
            return Err(Error::size_limit(
                "skeleton of the page that a filter waits on",
                self.limit,
                0,
            )
            .into());
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), Halt> {
        self.tree.close(&self.matcher);
        self.matcher.close();
        Ok(())
    }

    fn wants_text(&self) -> bool {
        self.tree.wants_text(&self.matcher)
    }

    fn text(&mut self, text: &str, _kind: TextKind) -> Result<(), Halt> {
        self.tree.text(text);
        Ok(())
    }

    fn other_event(&mut self, _event: Event<'_>) -> Result<(), Halt> {
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.matcher.quirks = true;
    }
}
