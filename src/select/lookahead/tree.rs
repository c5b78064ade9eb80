//! Holds how the elements nest in a part of a page, and what was seen of each.

use std::{mem, sync::Arc};

use super::{
    contains::Search,
    plan::{Mark, Plan},
    sets::{Kin, Marks, NONE, Ordinal},
};
use crate::{
    select::{
        matcher::{Matcher, type_of},
        program::Gives,
        queue::ROOM,
    },
    tokenizer::event::StartTag,
};

pub(in crate::select) struct Skeleton {
    plan: Arc<Plan>,
    kin: Vec<Kin>,
    /// Each open element that is held, with the length of the text before it.
    open: Vec<(Ordinal, u64)>,
    /// The element that closed last, unless one has opened since.
    previous: Ordinal,
    seen: Vec<(u32, Ordinal)>,
    text_length: u64,
    /// One for each of the plan's needles.
    searches: Vec<Search>,
    marks: Marks,
}

impl Skeleton {
    pub(in crate::select) fn new(plan: Arc<Plan>) -> Self {
        let (kin, open, seen, marks) = Default::default();
        let searches = vec![Search::default(); plan.needles.len()];
        Self { plan, kin, open, previous: NONE, seen, text_length: 0, searches, marks }
    }

    /// Whether more of the page has to be seen before [`judge`](Self::judge) can be called.
    #[inline]
    pub(in crate::select) fn is_holding(&self) -> bool {
        self.plan.holds_page || !self.open.is_empty()
    }

    /// The memory that it holds, or will when it judges.
    pub(in crate::select) fn bytes(&self) -> usize {
        size_of_val(&*self.kin) + size_of_val(&*self.seen) + self.len() * self.plan.rules.len() / 8
    }

    pub(in crate::select) fn len(&self) -> usize {
        self.kin.len()
    }

    /// The innermost open element that is held.
    pub(in crate::select) fn current(&self) -> Ordinal {
        self.open.last().map_or(NONE, |open| open.0)
    }

    /// Follows the element of `tag`, which `matcher` has just opened.
    pub(in crate::select) fn open(&mut self, tag: &StartTag<'_>, matcher: &Matcher) {
        if !matcher.is_shown() {
            return;
        }
        let due = || matcher.due.iter().map(|&report| &matcher.program.reports[report].gives);
        if !self.is_holding() && !due().any(|gives| matches!(gives, Gives::Hold(_))) {
            return;
        }
        let element = self.len() as Ordinal;
        let name = if self.plan.needs_names { type_of(tag) } else { 0 };
        let previous = mem::replace(&mut self.previous, NONE);
        self.kin.push(Kin { parent: self.current(), previous, name });
        self.open.push((element, self.text_length));
        for gives in due() {
            if let &(Gives::Mark(mark) | Gives::Hold(mark)) = gives {
                self.seen.push((mark as u32, element));
            }
        }
    }

    /// Closes the element that `matcher` is about to close.
    pub(in crate::select) fn close(&mut self, matcher: &Matcher) {
        let Some((element, start)) = self.open.pop_if(|_| matcher.is_shown()) else { return };
        let is_empty = self.previous == NONE && start == self.text_length;
        self.seen.extend(self.plan.empty.filter(|_| is_empty).map(|mark| (mark as u32, element)));
        for (&(mark, _), search) in self.plan.needles.iter().zip(&self.searches) {
            if search.found >= Some(start) {
                self.seen.push((mark as u32, element));
            }
        }
        self.previous = element;
    }

    pub(in crate::select) fn wants_text(&self, matcher: &Matcher) -> bool {
        let has_use = self.plan.empty.is_some() || !self.searches.is_empty();
        has_use && !self.open.is_empty() && !matcher.is_inert()
    }

    pub(in crate::select) fn text(&mut self, text: &str) {
        for ((_, finder), search) in self.plan.needles.iter().zip(&mut self.searches) {
            search.push(finder, text.as_bytes(), self.text_length);
        }
        self.text_length += text.len() as u64;
    }

    /// Works out the marks of what is held.
    pub(in crate::select) fn judge(&mut self) {
        self.marks.fill(&self.plan.rules, &self.kin, &self.seen);
    }

    #[inline]
    pub(in crate::select) fn has(&self, mark: Mark, element: Ordinal) -> bool {
        self.marks.has(mark, element)
    }

    pub(in crate::select) fn is_subject(&self, element: Ordinal) -> bool {
        self.has(self.plan.subjects, element)
    }

    /// Those of the elements that are held which are the plan's subjects.
    pub(in crate::select) fn subjects(&self) -> impl Iterator<Item = Ordinal> {
        (0..self.len() as Ordinal).filter(|&element| self.is_subject(element))
    }

    /// Each element that is held, with its parent.
    pub(in crate::select) fn parents(&self) -> impl Iterator<Item = (Ordinal, Ordinal)> {
        (0..).zip(self.kin.iter().map(|kin| kin.parent))
    }

    /// Whether a candidate of this `report`, at that `element` or in its text, is a true match.
    pub(in crate::select) fn confirms(&self, report: usize, element: Ordinal) -> bool {
        let verdict = self.plan.verdicts.get(report).copied().flatten();
        // Only a part of the list that streams can have found what was not held.
        element == NONE || verdict.is_none_or(|mark| self.has(mark, element))
    }

    pub(in crate::select) fn clear(&mut self) {
        if self.bytes() > ROOM {
            (self.kin, self.seen, self.marks) = Default::default();
        }
        self.kin.clear();
        self.seen.clear();
        self.previous = NONE;
    }
}
