//! Works out how much of a page must be buffered before a selector can be evaluated.

use crate::select::{
    parser_types::Component,
    query::{ChainPart, chain_parts, looks_ahead},
};

/// The part of the page around an element that a test depends on, from smallest to largest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Subtree,
    /// The element's siblings too, and their subtrees.
    Siblings,
    Page,
}

/// Whether `chain` can be evaluated as soon as the element that matches its first part closes.
pub(super) fn needs_only_subtree(chain: &[ChainPart]) -> bool {
    of_chain(chain) == Extent::Subtree
}

fn of_chain(chain: &[ChainPart]) -> Extent {
    let [first, later @ ..] = chain else { return Extent::Subtree };
    let reaches_siblings = later.first().is_some_and(|second| second.combinator.is_sibling());
    let start = if reaches_siblings { Extent::Siblings } else { Extent::Subtree };
    // Later parts matter only if they need the whole page. Their siblings already lie within the
    // extent of the first part.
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

/// Returns the extent of a selector inside `:is()`, `:where()` or `:not()`. The tested element
/// matches the last part of `chain`, so earlier parts can match any of its ancestors.
fn of_alternative(chain: &[ChainPart]) -> Extent {
    match chain {
        [only] => of_part(only),
        _ if chain.iter().any(ChainPart::looks_ahead) => Extent::Page,
        _ => Extent::Subtree,
    }
}
