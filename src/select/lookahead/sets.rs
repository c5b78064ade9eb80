//! Applies a plan's rules to the elements that were held.

use std::collections::BTreeMap;

use selectors::parser::{AnPlusB, Combinator};

use super::plan::{Mark, Rule};
use crate::select::compound::is_nth;

/// An element that is held, by its number in the order of the start tags.
pub(in crate::select) type Ordinal = u32;

/// Stands for no element, and has no mark.
pub(in crate::select) const NONE: Ordinal = Ordinal::MAX;

#[derive(Clone, Copy)]
pub(super) struct Kin {
    pub(super) parent: Ordinal,
    pub(super) previous: Ordinal,
    /// The same for elements of the same type, if the plan needs it.
    pub(super) name: u64,
}

/// A row for each mark, with a bit for each element.
#[derive(Default)]
pub(super) struct Marks {
    elements: usize,
    words: Vec<u64>,
}

impl Marks {
    #[inline]
    pub(super) fn has(&self, mark: Mark, element: Ordinal) -> bool {
        (element as usize) < self.elements && has(&self.words[mark * self.width()..], element)
    }

    pub(super) fn fill(&mut self, rules: &[Rule], kin: &[Kin], seen: &[(u32, Ordinal)]) {
        self.elements = kin.len();
        let width = self.width();
        self.words.clear();
        self.words.resize(rules.len() * width, 0);
        for &(mark, element) in seen {
            set(&mut self.words[mark as usize * width..], element);
        }
        for (mark, &rule) in rules.iter().enumerate() {
            let (earlier, later) = self.words.split_at_mut(mark * width);
            apply(rule, kin, |mark| &earlier[mark * width..][..width], &mut later[..width]);
        }
    }

    #[inline]
    fn width(&self) -> usize {
        self.elements.div_ceil(64)
    }
}

fn apply<'a>(rule: Rule, kin: &[Kin], row: impl Fn(Mark) -> &'a [u64], own: &mut [u64]) {
    match rule {
        Rule::Seen => {}
        Rule::Every => own.fill(u64::MAX),
        Rule::Not(one) => combine(row(one), row(one), own, |one, _| !one),
        Rule::Both(one, other) => combine(row(one), row(other), own, |one, other| one & other),
        Rule::Either(one, other) => combine(row(one), row(other), own, |one, other| one | other),
        Rule::After(from, combinator) => {
            let (from, goes_on) = (row(from), goes_on(combinator));
            for (element, source) in sources(kin, combinator) {
                if has(from, source) || goes_on && has(own, source) {
                    set(own, element);
                }
            }
        }
        Rule::Before(to, combinator) => {
            let (to, goes_on) = (row(to), goes_on(combinator));
            for (element, source) in sources(kin, combinator).rev() {
                if has(to, element) || goes_on && has(own, element) {
                    set(own, source);
                }
            }
        }
        Rule::NthLastChild(pattern) => nth_last_child(pattern, kin, own),
        Rule::NthLastOfType(pattern) => nth_last_of_type(pattern, kin, own),
    }
}

fn combine(one: &[u64], other: &[u64], own: &mut [u64], operation: impl Fn(u64, u64) -> u64) {
    for ((own, &one), &other) in own.iter_mut().zip(one).zip(other) {
        *own = operation(one, other);
    }
}

/// Each element that `combinator` leads to, with the nearest that it leads from. That comes before it.
fn sources(
    kin: &[Kin],
    combinator: Combinator,
) -> impl DoubleEndedIterator<Item = (Ordinal, Ordinal)> {
    let source = move |kin: &Kin| if combinator.is_sibling() { kin.previous } else { kin.parent };
    numbered(kin).map(move |(element, kin)| (element, source(kin))).filter(|pair| pair.1 != NONE)
}

/// Whether `combinator` leads on past the nearest element.
fn goes_on(combinator: Combinator) -> bool {
    matches!(combinator, Combinator::Descendant | Combinator::LaterSibling)
}

fn nth_last_child(pattern: AnPlusB, kin: &[Kin], own: &mut [u64]) {
    let mut numbers = vec![1; kin.len()];
    for (element, kin) in numbered(kin).rev() {
        let number = numbers[element as usize];
        if is_nth(pattern, number) {
            set(own, element);
        }
        if let Some(previous) = numbers.get_mut(kin.previous as usize) {
            *previous = number + 1;
        }
    }
}

fn nth_last_of_type(pattern: AnPlusB, kin: &[Kin], own: &mut [u64]) {
    let mut counts = BTreeMap::<(Ordinal, u64), u32>::new();
    for (element, kin) in numbered(kin).rev() {
        // Its children come after it, and so have all been counted.
        while let Some(last) = counts.last_entry().filter(|last| last.key().0 == element + 1) {
            last.remove();
        }
        let count = counts.entry((kin.parent.wrapping_add(1), kin.name)).or_default();
        *count += 1;
        if is_nth(pattern, *count) {
            set(own, element);
        }
    }
}

/// The size limit lets too few be held to overflow the number.
fn numbered(kin: &[Kin]) -> impl DoubleEndedIterator<Item = (Ordinal, &Kin)> {
    kin.iter().enumerate().map(|(element, kin)| (element as Ordinal, kin))
}

#[inline]
fn has(row: &[u64], element: Ordinal) -> bool {
    row[element as usize / 64] >> (element % 64) & 1 == 1
}

#[inline]
fn set(row: &mut [u64], element: Ordinal) {
    row[element as usize / 64] |= 1 << (element % 64);
}
