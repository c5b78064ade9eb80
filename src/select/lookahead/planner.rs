//! Splits selectors in two. The streamable parts become steps of the program, and the look-ahead
//! tests become rules of the plan.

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

/// A new set, or the reason why the selector cannot be compiled.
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

    /// Adds one of the caller's selector lists, whose matches are emitted.
    pub(in crate::select) fn add_selectors(&mut self, list: &[Query]) -> Result<(), SyntaxError> {
        // The selectors of a list can share an output, so either all of them get a result set or
        // none does.
        let needs_lookahead = list.iter().any(Query::looks_ahead);
        for query in list {
            let output = self
                .compiler
                .add_query(query, OutputKind::Element)
                .map_err(|cause| query.error(cause))?;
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

    /// Adds the elements that match `list` to the plan's targets.
    pub(in crate::select) fn add_targets(&mut self, list: &[Query]) -> Result<(), SyntaxError> {
        for query in list {
            self.plan.targets =
                self.union_with(self.plan.targets, query, OutputKind::AddToSetAndBuffer)?;
        }
        Ok(())
    }

    /// Adds one `field` of the `items`, which must already be the plan's targets.
    pub(in crate::select) fn add_field(
        &mut self,
        items: &[Query],
        field: &[Query],
    ) -> Result<Vec<FieldPath>, SyntaxError> {
        let mut paths = Vec::new();
        for query in field {
            let error = |cause| query.error(cause);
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
        let is_needed = self.plan.rules.len() > NO_ELEMENTS + 1;
        (self.compiler.finish(), is_needed.then_some(self.plan))
    }

    /// Returns the union of `others` and the elements that match `query`. If buffering the subtree
    /// of the first element with a look-ahead test is not enough, the plan buffers the whole page.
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

    /// Returns the set of elements that match `chain`. The chain is streamed up to its first part
    /// that looks ahead.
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

    /// Returns the set of elements that match `chain` while streaming, without its look-ahead
    /// tests.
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

    /// Returns the set for `:has()`, by following `chain` backwards to its first part, which is the
    /// tested element.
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
