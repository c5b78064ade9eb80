//! Compiles selectors that may look ahead, by splitting each one in two.
//!
//! The tests that can be answered at a start tag become steps of the streaming [`Program`]. The
//! rest become rules of the [`LookaheadPlan`]. Each rule computes one set of elements from earlier
//! sets. For `p:has(> b)`, the program fills one set with the `p` elements and another with the `b`
//! elements. One rule then finds the parents of the second set, and the next intersects those with
//! the first set.
//!
//! A *chain* is a selector as a list of *parts*, each a compound selector with the combinator
//! before it. An *output* of the program is one kind of result of one selector list, such as its
//! `::text`.

use std::slice;

use memchr::memmem::Finder;
use selectors::parser::{AnPlusB, Combinator, NthSelectorData};

use super::{
    extent::needs_only_subtree,
    plan::{ALL_ELEMENTS, FieldPath, LookaheadPlan, NO_ELEMENTS, SetId, SetRule},
};
use crate::select::{
    error::SyntaxError,
    parser_types::{Component, Contains, Selector},
    program::{Compiler, OutputKind, Program, UNSUPPORTED},
    query::{ChainPart, Query, chain_parts, looks_ahead},
};

/// The set that holds the result, or the reason why the selector cannot be compiled.
type PlanResult = Result<SetId, &'static str>;

/// Builds a program and a look-ahead plan together.
pub(in crate::select) struct Planner {
    pub(in crate::select) compiler: Compiler,
    plan: LookaheadPlan,
}

impl Planner {
    pub(in crate::select) fn new() -> Self {
        Self { compiler: Compiler::default(), plan: LookaheadPlan::new() }
    }

    /// Adds one of the caller's selector lists. If it looks ahead, the program only emits
    /// candidates, and each output gets a *result set* of the elements that really match.
    ///
    /// `kind` is the output of a selector without a pseudo-element.
    pub(in crate::select) fn add_selectors(
        &mut self,
        list: &[Query],
        kind: OutputKind,
    ) -> Result<(), SyntaxError> {
        // Selectors of one list with the same pseudo-element share an output. So if one of them
        // needs a result set, they all get one.
        let needs_lookahead = list.iter().any(Query::looks_ahead);
        for query in list {
            let output =
                self.compiler.add_query(query, kind.clone()).map_err(|cause| query.error(cause))?;
            if needs_lookahead {
                let result_sets = &mut self.plan.result_sets;
                result_sets.resize(result_sets.len().max(output + 1), None);
                let kind = if query.looks_ahead() {
                    OutputKind::AddToSetAndBuffer
                } else {
                    OutputKind::AddToSet
                };
                let others = result_sets[output].unwrap_or(NO_ELEMENTS);
                self.plan.result_sets[output] = Some(self.union_with(others, query, kind)?);
            }
        }
        Ok(())
    }

    /// Adds the elements that match `list` to the plan's *targets*. These are the elements that a
    /// text filter keeps or skips, or the *items*, which are the elements in which fields are
    /// searched for.
    pub(in crate::select) fn add_targets(&mut self, list: &[Query]) -> Result<(), SyntaxError> {
        for query in list {
            self.plan.targets =
                self.union_with(self.plan.targets, query, OutputKind::AddToSetAndBuffer)?;
        }
        Ok(())
    }

    /// Adds one `field` of the `items`, which must already be the plan's targets. A field is a
    /// selector list that is matched inside each item. Returns one path for each of its chains.
    pub(in crate::select) fn add_field(
        &mut self,
        items: &[Query],
        field: &[Query],
    ) -> Result<Vec<FieldPath>, SyntaxError> {
        let mut paths = Vec::new();
        for query in field {
            let error = |cause| query.error(cause);
            // Every query added here has the same pseudo-element, so each returns the same output.
            let mut output = 0;
            for item in items {
                output = self
                    .compiler
                    .add_query(&query.prefixed_with(item), OutputKind::Text)
                    .map_err(error)?;
            }
            for chain in query.chains() {
                self.plan.buffers_page |= !needs_only_subtree(chain);
                paths.push(FieldPath { parts: self.field_path(chain).map_err(error)?, output });
            }
        }
        Ok(paths)
    }

    /// Returns the program, and the plan if any selector needs one.
    pub(in crate::select) fn finish(self) -> (Program, Option<LookaheadPlan>) {
        // Every plan starts with the rules for `ALL_ELEMENTS` and `NO_ELEMENTS`.
        let is_needed = self.plan.rules.len() > NO_ELEMENTS + 1;
        (self.compiler.finish(), is_needed.then_some(self.plan))
    }

    /// Returns the union of the set `others` and the elements that match `query`. A query such as
    /// `p ::text` has two chains, one for the `p` and one for its descendants.
    ///
    /// Sets `buffers_page` if a chain depends on anything outside the subtree of the element that
    /// matches its first look-ahead part.
    fn union_with(
        &mut self,
        mut others: SetId,
        query: &Query,
        kind: fn(SetId) -> OutputKind,
    ) -> Result<SetId, SyntaxError> {
        for chain in query.chains() {
            self.plan.buffers_page |= !needs_only_subtree(&chain[first_lookahead_part(chain)..]);
            let own = self.set_for_chain(chain, kind).map_err(|cause| query.error(cause))?;
            others = self.plan.add(SetRule::Union(others, own));
        }
        Ok(others)
    }

    /// Returns the set of elements that match `chain`. The program matches the chain up to and
    /// including its first part that looks ahead, and rules match the rest.
    fn set_for_chain(&mut self, chain: &[ChainPart], kind: fn(SetId) -> OutputKind) -> PlanResult {
        let (start, rest) = chain.split_at(first_lookahead_part(chain) + 1);
        let mut set = self.streamed_set(start, kind)?;
        set = self.apply_lookahead_tests(set, &start[start.len() - 1])?;
        for part in rest {
            let (after, own) =
                (self.plan.add(SetRule::After(set, part.combinator)), self.set_for_part(part)?);
            set = self.plan.add(SetRule::Intersection(after, own));
        }
        Ok(set)
    }

    /// Returns the combinator and the set of matching elements for each part of `chain`. The first
    /// part matches only items.
    fn field_path(
        &mut self,
        chain: &[ChainPart],
    ) -> Result<Vec<(Combinator, SetId)>, &'static str> {
        let mut parts = Vec::new();
        for part in chain {
            parts.push((part.combinator, self.set_for_part(part)?));
        }
        parts[0].1 = self.plan.add(SetRule::Intersection(self.plan.targets, parts[0].1));
        Ok(parts)
    }

    /// Returns the set of elements that match the compound of `part`, ignoring its combinator.
    fn set_for_part(&mut self, part: &ChainPart) -> PlanResult {
        let streams = |test| !looks_ahead(test) && *test != Component::ExplicitUniversalType;
        let mut set = ALL_ELEMENTS;
        if part.compound.iter().any(streams) {
            set = self.streamed_set(slice::from_ref(part), OutputKind::AddToSet)?;
        }
        self.apply_lookahead_tests(set, part)
    }

    /// Returns a set that the program fills with the elements that match `chain`, ignoring any
    /// look-ahead tests in it.
    fn streamed_set(&mut self, chain: &[ChainPart], kind: fn(SetId) -> OutputKind) -> PlanResult {
        let set = self.plan.add(SetRule::Streamed);
        self.compiler.add_set_chain(chain, kind(set))?;
        Ok(set)
    }

    /// Returns the members of `set` that pass the look-ahead tests of `part`.
    fn apply_lookahead_tests(&mut self, mut set: SetId, part: &ChainPart) -> PlanResult {
        for test in part.compound.iter().filter(|test| looks_ahead(test)) {
            let passed = self.set_for_test(test)?;
            set = self.plan.add(SetRule::Intersection(set, passed));
        }
        Ok(set)
    }

    /// Returns the set of elements that pass one look-ahead test. The sets for `:empty` and
    /// `:contains()` are filled by the buffered tree as elements close.
    fn set_for_test(&mut self, test: &Component) -> PlanResult {
        Ok(match test {
            Component::Empty => {
                let set =
                    self.plan.childless_set.unwrap_or_else(|| self.plan.add(SetRule::Streamed));
                *self.plan.childless_set.insert(set)
            }
            Component::NonTSPseudoClass(Contains(text)) if text.is_empty() => ALL_ELEMENTS,
            Component::NonTSPseudoClass(Contains(text)) => {
                let set = self.plan.add(SetRule::Streamed);
                self.plan.needles.push((set, Finder::new(&**text).into_owned()));
                set
            }
            Component::Nth(nth) => self.set_for_nth_last(nth)?,
            Component::Has(list) => {
                self.union_of(list.iter().map(|it| &it.selector), Self::set_for_has)?
            }
            Component::Is(list) | Component::Where(list) => {
                self.union_of(list.slice(), Self::set_for_is)?
            }
            Component::Negation(list) => {
                let any = self.union_of(list.slice(), Self::set_for_is)?;
                self.plan.add(SetRule::Not(any))
            }
            _ => return Err(UNSUPPORTED),
        })
    }

    /// Returns the set for `:nth-last-child()` and its relatives. `:only-child` is both first and
    /// last.
    fn set_for_nth_last(&mut self, nth: &NthSelectorData) -> PlanResult {
        let of_type = nth.ty.is_of_type();
        self.plan.needs_names |= of_type;
        let rule = if of_type { SetRule::NthLastOfType } else { SetRule::NthLastChild };
        if !nth.ty.is_only() {
            return Ok(self.plan.add(rule(nth.an_plus_b)));
        }
        let first = self
            .set_for_part(&ChainPart::new(vec![Component::Nth(NthSelectorData::first(of_type))]))?;
        let last = self.plan.add(rule(AnPlusB(0, 1)));
        Ok(self.plan.add(SetRule::Intersection(first, last)))
    }

    fn union_of<'s>(
        &mut self,
        list: impl IntoIterator<Item = &'s Selector>,
        set_for: fn(&mut Self, &[ChainPart]) -> PlanResult,
    ) -> PlanResult {
        list.into_iter().try_fold(NO_ELEMENTS, |others, selector| {
            let own = set_for(self, &chain_parts(selector))?;
            Ok(self.plan.add(SetRule::Union(others, own)))
        })
    }

    fn set_for_is(&mut self, chain: &[ChainPart]) -> PlanResult {
        match chain {
            [only] => self.set_for_part(only),
            _ => self.set_for_chain(chain, OutputKind::AddToSet),
        }
    }

    /// Returns the set for one selector inside `:has()`. The first part of `chain` stands for the
    /// tested element, so the combinators are followed backwards from the last part to it.
    fn set_for_has(&mut self, chain: &[ChainPart]) -> PlanResult {
        chain.iter().skip(1).rev().try_fold(ALL_ELEMENTS, |rest_set, part| {
            let own = self.set_for_part(part)?;
            let both = self.plan.add(SetRule::Intersection(own, rest_set));
            Ok(self.plan.add(SetRule::Before(both, part.combinator)))
        })
    }
}

/// Returns the index of the first part of `chain` that looks ahead, or else of its last part.
fn first_lookahead_part(chain: &[ChainPart]) -> usize {
    chain.iter().position(ChainPart::looks_ahead).unwrap_or(chain.len() - 1)
}
