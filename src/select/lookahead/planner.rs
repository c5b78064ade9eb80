//! Splits selectors into what streams, which becomes steps, and what does not, which becomes rules.

use std::slice;

use memchr::memmem::Finder;
use selectors::parser::{AnPlusB, Combinator, NthSelectorData};

use super::{
    extent::stays_inside,
    plan::{EVERY, Mark, NOTHING, Path, Plan, Rule},
};
use crate::select::{
    error::Fault,
    parser_types::{Component, Contains, Selector},
    program::{Compiler, Gives, Program, UNSUPPORTED},
    query::{Link, Query, links, looks_ahead},
};

type Planned = Result<Mark, &'static str>;

pub(in crate::select) struct Planner {
    pub(in crate::select) compiler: Compiler,
    plan: Plan,
}

impl Planner {
    pub(in crate::select) fn new() -> Self {
        Self { compiler: Compiler::default(), plan: Plan::new() }
    }

    /// Adds one of the caller's selectors, whose matches are given.
    pub(in crate::select) fn list(&mut self, list: &[Query]) -> Result<(), Fault> {
        // The parts of a list can share a report, so either all have a verdict or none has.
        let waits = list.iter().any(Query::looks_ahead);
        for query in list {
            let report =
                self.compiler.query(query, Gives::Element).map_err(|cause| query.fault(cause))?;
            if waits {
                let verdicts = &mut self.plan.verdicts;
                verdicts.resize(verdicts.len().max(report + 1), None);
                let gives = if query.looks_ahead() { Gives::Hold } else { Gives::Mark };
                let others = verdicts[report].unwrap_or(NOTHING);
                self.plan.verdicts[report] = Some(self.either(others, query, gives)?);
            }
        }
        Ok(())
    }

    /// Adds the elements of `list` to the plan's subjects.
    pub(in crate::select) fn subjects(&mut self, list: &[Query]) -> Result<(), Fault> {
        for query in list {
            self.plan.subjects = self.either(self.plan.subjects, query, Gives::Hold)?;
        }
        Ok(())
    }

    /// Adds a `field` of the subjects, which are the `items`.
    pub(in crate::select) fn field(
        &mut self,
        items: &[Query],
        field: &[Query],
    ) -> Result<Vec<Path>, Fault> {
        let mut paths = Vec::new();
        for query in field {
            let fault = |cause| query.fault(cause);
            let mut report = 0;
            for item in items {
                report = self.compiler.query(&query.after(item), Gives::Text).map_err(fault)?;
            }
            for chain in query.chains() {
                self.plan.holds_page |= !stays_inside(chain);
                paths.push(Path { links: self.path(chain).map_err(fault)?, report });
            }
        }
        Ok(paths)
    }

    /// The steps, and the plan if there is anything to plan.
    pub(in crate::select) fn finish(self) -> (Program, Option<Plan>) {
        let is_needed = self.plan.rules.len() > NOTHING + 1;
        (self.compiler.finish(), is_needed.then_some(self.plan))
    }

    /// The elements of `query` and the `others`. If holding the first element that it looks ahead from
    /// is not enough to tell them, the whole page is held.
    fn either(
        &mut self,
        mut others: Mark,
        query: &Query,
        gives: fn(Mark) -> Gives,
    ) -> Result<Mark, Fault> {
        for chain in query.chains() {
            self.plan.holds_page |= !stays_inside(&chain[first_to_wait(chain)..]);
            let own = self.end_of(chain, gives).map_err(|cause| query.fault(cause))?;
            others = self.plan.add(Rule::Either(others, own));
        }
        Ok(others)
    }

    /// The elements at the end of `chain`. Up to the first link that looks ahead, it streams.
    fn end_of(&mut self, chain: &[Link], gives: fn(Mark) -> Gives) -> Planned {
        let (start, rest) = chain.split_at(first_to_wait(chain) + 1);
        let mut mark = self.seen(start, gives)?;
        mark = self.narrow(mark, &start[start.len() - 1])?;
        for link in rest {
            let (after, own) =
                (self.plan.add(Rule::After(mark, link.combinator)), self.link(link)?);
            mark = self.plan.add(Rule::Both(after, own));
        }
        Ok(mark)
    }

    fn path(&mut self, chain: &[Link]) -> Result<Vec<(Combinator, Mark)>, &'static str> {
        let mut links = Vec::new();
        for link in chain {
            links.push((link.combinator, self.link(link)?));
        }
        links[0].1 = self.plan.add(Rule::Both(self.plan.subjects, links[0].1));
        Ok(links)
    }

    /// The elements that the compound of `link` matches, wherever they stand.
    fn link(&mut self, link: &Link) -> Planned {
        let streams = |test| !looks_ahead(test) && *test != Component::ExplicitUniversalType;
        let mut mark = EVERY;
        if link.compound.iter().any(streams) {
            mark = self.seen(slice::from_ref(link), Gives::Mark)?;
        }
        self.narrow(mark, link)
    }

    /// The elements that `chain` matches as it streams, without its tests that look ahead.
    fn seen(&mut self, chain: &[Link], gives: fn(Mark) -> Gives) -> Planned {
        let mark = self.plan.add(Rule::Seen);
        self.compiler.mark(chain, gives(mark))?;
        Ok(mark)
    }

    /// The elements with `mark` that pass those tests of `link` which look ahead.
    fn narrow(&mut self, mut mark: Mark, link: &Link) -> Planned {
        for test in link.compound.iter().filter(|test| looks_ahead(test)) {
            let passed = self.test(test)?;
            mark = self.plan.add(Rule::Both(mark, passed));
        }
        Ok(mark)
    }

    fn test(&mut self, test: &Component) -> Planned {
        Ok(match test {
            Component::Empty => {
                let mark = self.plan.empty.unwrap_or_else(|| self.plan.add(Rule::Seen));
                *self.plan.empty.insert(mark)
            }
            Component::NonTSPseudoClass(Contains(text)) if text.is_empty() => EVERY,
            Component::NonTSPseudoClass(Contains(text)) => {
                let mark = self.plan.add(Rule::Seen);
                self.plan.needles.push((mark, Finder::new(&**text).into_owned()));
                mark
            }
            Component::Nth(nth) => self.counted_from_the_end(nth)?,
            Component::Has(list) => self.any(list.iter().map(|it| &it.selector), Self::has)?,
            Component::Is(list) | Component::Where(list) => self.any(list.slice(), Self::is)?,
            Component::Negation(list) => {
                let any = self.any(list.slice(), Self::is)?;
                self.plan.add(Rule::Not(any))
            }
            _ => return Err(UNSUPPORTED),
        })
    }

    fn counted_from_the_end(&mut self, nth: &NthSelectorData) -> Planned {
        let of_type = nth.ty.is_of_type();
        self.plan.needs_names |= of_type;
        let rule = if of_type { Rule::NthLastOfType } else { Rule::NthLastChild };
        if !nth.ty.is_only() {
            return Ok(self.plan.add(rule(nth.an_plus_b)));
        }
        let first = self.link(&Link::new(vec![Component::Nth(NthSelectorData::first(of_type))]))?;
        let last = self.plan.add(rule(AnPlusB(0, 1)));
        Ok(self.plan.add(Rule::Both(first, last)))
    }

    fn any<'s>(
        &mut self,
        list: impl IntoIterator<Item = &'s Selector>,
        plan: fn(&mut Self, &[Link]) -> Planned,
    ) -> Planned {
        list.into_iter().try_fold(NOTHING, |others, selector| {
            let own = plan(self, &links(selector))?;
            Ok(self.plan.add(Rule::Either(others, own)))
        })
    }

    fn is(&mut self, chain: &[Link]) -> Planned {
        match chain {
            [only] => self.link(only),
            _ => self.end_of(chain, Gives::Mark),
        }
    }

    /// Follows `chain` from its end back to its first link, which stands for the element itself.
    fn has(&mut self, chain: &[Link]) -> Planned {
        chain.iter().skip(1).rev().try_fold(EVERY, |leads_on, link| {
            let own = self.link(link)?;
            let both = self.plan.add(Rule::Both(own, leads_on));
            Ok(self.plan.add(Rule::Before(both, link.combinator)))
        })
    }
}

/// The first link of `chain` that looks ahead, or else its last.
fn first_to_wait(chain: &[Link]) -> usize {
    chain.iter().position(Link::looks_ahead).unwrap_or(chain.len() - 1)
}
