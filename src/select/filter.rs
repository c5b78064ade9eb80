//! Tells a filter, as each element opens, whether its selectors match it.
//!
//! A selector that looks ahead can only do that on a second reading of the page.

use std::{fmt, vec};

use super::{
    compiled::Compiled, lookahead::Skeleton, matcher::Matcher, parse::parse, program::Gives,
    query::Query, queue::ROOM, reader::Selectors,
};
use crate::{
    elements::{ElementSink, ElementStream, TagOrigin},
    tokenizer::{
        error::{Error, Halt},
        event::{Event, StartTag, TextKind},
        options::Options,
    },
};

/// Selectors that each stand for their element, whatever their ending.
#[derive(Clone)]
pub(crate) struct Choice(Compiled);

impl Choice {
    pub(crate) fn new(selectors: Selectors) -> Self {
        let given = selectors.compiled;
        let mut reports = given.program.reports.iter();
        if given.plan.is_none() && reports.all(|report| report.gives == Gives::Element) {
            return Self(given);
        }
        let compiled = Compiled::new(given.sources.clone(), |planner, _, source| {
            let mut list = parse(source)?;
            list.iter_mut().for_each(Query::drop_ending);
            if given.plan.is_some() { planner.subjects(&list) } else { planner.list(&list) }
        });
        // They compiled before, and have no more steps now.
        Self(compiled.unwrap_or(given))
    }

    pub(crate) fn looks_ahead(&self) -> bool {
        self.0.plan.is_some()
    }
}

impl fmt::Debug for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.sources.fmt(f)
    }
}

/// A choice on its way through one page.
#[derive(Debug)]
pub(crate) enum Chooser {
    Streams(Matcher),
    /// The answer for each element in turn, once the page has been [previewed](Self::preview).
    Waits(Choice, vec::IntoIter<bool>),
}

impl Chooser {
    pub(crate) fn new(choice: &Choice, limit: usize) -> Self {
        match choice.looks_ahead() {
            true => Self::Waits(choice.clone(), vec::IntoIter::default()),
            false => Self::Streams(matcher(choice, limit)),
        }
    }

    /// Reads the whole `page` for a first time, if it has to.
    pub(crate) fn preview(&mut self, page: &[u8], options: &Options) -> Result<(), Error> {
        let Self::Waits(choice, answers) = self else { return Ok(()) };
        let Some(plan) = &choice.0.plan else { return Ok(()) };
        let (limit, mut elements) = (options.lexer.limit, ElementStream::new(options.clone()));
        let (matcher, skeleton) = (matcher(choice, limit), Skeleton::new(plan.clone()));
        let mut preview = Preview { matcher, skeleton, are_held: Vec::new(), limit };
        elements.feed(page, &mut preview)?;
        elements.finish(&mut preview)?;
        *answers = preview.answers().into_iter();
        Ok(())
    }

    pub(crate) fn quirks(&mut self) {
        if let Self::Streams(matcher) = self {
            matcher.quirks = true;
        }
    }

    #[inline(always)]
    pub(crate) fn open(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        match self {
            Self::Streams(matcher) => matcher.open(tag),
            Self::Waits(_, answers) => Ok(answers.next() == Some(true)),
        }
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        if let Self::Streams(matcher) = self {
            matcher.close();
        }
    }
}

/// A filter reads the text of shadow roots too.
fn matcher(choice: &Choice, limit: usize) -> Matcher {
    let mut matcher = Matcher::new(choice.0.program.clone(), limit);
    matcher.enters_shadow_roots = true;
    matcher
}

struct Preview {
    matcher: Matcher,
    skeleton: Skeleton,
    /// For each element in turn, whether the skeleton holds it. No other can match.
    are_held: Vec<bool>,
    limit: usize,
}

impl Preview {
    fn answers(mut self) -> Vec<bool> {
        self.skeleton.judge();
        for (element, answer) in (0..).zip(self.are_held.iter_mut().filter(|is_held| **is_held)) {
            *answer = self.skeleton.is_subject(element);
        }
        self.are_held
    }
}

impl ElementSink for Preview {
    fn open(&mut self, tag: &StartTag<'_>, _origin: TagOrigin) -> Result<(), Halt> {
        let before = self.skeleton.len();
        self.matcher.open(tag)?;
        self.skeleton.open(tag, &self.matcher);
        self.are_held.push(self.skeleton.len() > before);
        if self.skeleton.bytes() + self.are_held.len() > self.limit.max(ROOM) {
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
        self.skeleton.close(&self.matcher);
        self.matcher.close();
        Ok(())
    }

    fn wants_text(&self) -> bool {
        self.skeleton.wants_text(&self.matcher)
    }

    fn text(&mut self, text: &str, _kind: TextKind) -> Result<(), Halt> {
        self.skeleton.text(text);
        Ok(())
    }

    fn other_event(&mut self, _event: Event<'_>) -> Result<(), Halt> {
        Ok(())
    }

    fn set_quirks_mode(&mut self) {
        self.matcher.quirks = true;
    }
}
