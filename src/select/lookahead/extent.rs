//! How much of a page has to be seen before a selector can be answered.

use crate::select::{
    parser_types::Component,
    query::{ChainPart, chain_parts, looks_ahead},
};

/// What lies around an element, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Subtree,
    /// Its siblings too, and what is inside them.
    Siblings,
    Page,
}

/// Whether all is known about a `chain` once the element closes that its first link stands for.
pub(super) fn needs_only_subtree(chain: &[ChainPart]) -> bool {
    of_chain(chain) == Extent::Subtree
}

fn of_chain(chain: &[ChainPart]) -> Extent {
    let [first, later @ ..] = chain else { return Extent::Subtree };
    let reaches_siblings = later.first().is_some_and(|second| second.combinator.is_sibling());
    let start = if reaches_siblings { Extent::Siblings } else { Extent::Subtree };
    // The siblings of what the chain leads to lie within that already.
    let beyond = later.iter().map(of_part).filter(|&extent| extent == Extent::Page);
    beyond.fold(start.max(of_part(first)), Extent::max)
}

fn of_part(part: &ChainPart) -> Extent {
    part.compound.iter().map(of_test).fold(Extent::Subtree, Extent::max)
}

fn of_test(test: &Component) -> Extent {
    match test {
        _ if !looks_ahead(test) => Extent::Subtree,
        Component::Nth(_) => Extent::Siblings,
        Component::Has(list) => list
            .iter()
            .map(|it| of_chain(&chain_parts(&it.selector)))
            .fold(Extent::Subtree, Extent::max),
        Component::Is(list) | Component::Where(list) | Component::Negation(list) => list
            .slice()
            .iter()
            .map(|it| of_alternative(&chain_parts(it)))
            .fold(Extent::Subtree, Extent::max),
        _ => Extent::Subtree,
    }
}

/// The element stands at the end of this `chain`, whose start may be any of its ancestors.
fn of_alternative(chain: &[ChainPart]) -> Extent {
    match chain {
        [only] => of_part(only),
        _ if chain.iter().any(ChainPart::looks_ahead) => Extent::Page,
        _ => Extent::Subtree,
    }
}
